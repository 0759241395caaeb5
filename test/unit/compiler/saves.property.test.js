import fc from "fast-check"
import { expect, test } from "vitest"
import { arrange } from "../../../dist/src/compiler/cascade/sheet.js"
import { printSheet } from "../../../dist/src/compiler/print/print.js"
import { Project } from "../../../dist/src/compiler/project.js"
import { project } from "../../support/fixtures.js"
import { IMPORT } from "../../support/project.js"
import { forAll, TIMEOUT } from "../../support/property.js"

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

test.each(["components", "utilities"])(
  "in %s, a save writes only the rules of the edited list's utilities",
  async (layer) => {
    const component = (index, size = index) =>
      `${IMPORT}export const a${index} = (more) => cx("flex order-${index} p-${size}", more)
     export const b${index} = cx("block m-${index}")`
    const app = project({
      "package.json": JSON.stringify({ tailfold: { layer } }),
      ...Object.fromEntries(times(30, (index) => [`c${index}.js`, component(index + 1)])),
    })
    const warm = new Project({ root: app.root })
    const rulesOf = ({ compiled }) => arrange(compiled.sheet).rules
    const before = new Set(rulesOf(await warm.build()))
    app.write({ "c7.js": `\n${component(8, 77)}` })
    const written = rulesOf(await warm.build([app.path("c7.js")])).filter(
      (rule) => !before.has(rule),
    )
    expect(before.size).toBeGreaterThan(90)
    expect(written.map(({ utility }) => utility.name).sort()).toEqual(["flex", "order-8", "p-77"])
  },
)

function resultOf({ compiled: { sheet }, diagnostics }) {
  const { ranks, overriddenBy } = sheet.ranking
  const printed = printSheet(sheet, { mapped: true })
  return { diagnostics, ranks, overriddenBy, css: printed.css, map: printed.sourceMap() }
}

test.each([
  [
    "its overrider rises",
    'export const a = cx("p-2"); export const b = cx("p-1 ms-1"); export const c = cx("ml-2")',
    'import { b, c } from "./old.js"; export const both = cx(c, b)',
  ],
  [
    "its overrider gets another anchor",
    'export const a = (on) => cx("p-2", on && "p-1")',
    'export const a = (on) => cx("m-2", on && "p-1")',
  ],
  [
    "a class replaces a part of it",
    'export const a = cx("shadow-lg/25", "z-1"); export const b = variants({ base: "shadow-lg/25 shadow-md" })',
    "export const c = tw`shadow-md`",
  ],
  [
    "a class replaces one that it reads",
    'export const a = cx("border-b"); export const b = cx("[.border-b]:p-6")',
    "export const c = tw`border-b-2`",
  ],
])("the rule of a list in another file changes when %s", async (_, old, saved) => {
  const app = project({
    "old.js": IMPORT + old,
    "saved.js": "",
    "user.js": `${IMPORT}import { a, b } from "./old.js"; export default cx(a, b)`,
  })
  const options = { root: app.root, anchored: true }
  const warm = new Project(options)
  const exclusionsIn = ({ css }) => css.match(/:not\([^)]*\)/g)
  const before = resultOf(await warm.build())
  app.write({ "saved.js": IMPORT + saved })
  const after = resultOf(await warm.build([app.path("saved.js")]))
  expect(after).toEqual(resultOf(await new Project(options).build()))
  expect(exclusionsIn(after)).not.toEqual(exclusionsIn(before))
})

// Lists that many files share and put in any order, so that ranks rise, and cycles and contradictions come and go.

const [OWNERS, LISTS, USERS] = [3, 6, 4]
const LIST = fc
  .array(
    fc.constantFrom(
      ..."p-1 p-2 px-3 ps-4 pl-5 text-lg leading-6 border-b [.border-b]:p-6".split(" "),
    ),
    { minLength: 1, maxLength: 2 },
  )
  .map((names) => names.join(" "))
const INDEX = fc.nat(LISTS - 1)
const USER = fc.record({
  orders: fc.array(fc.uniqueArray(INDEX, { minLength: 2, maxLength: 3 }), { maxLength: 2 }),
  own: LIST,
  kind: fc.constantFrom("cx", "cx", "cx", "chain", "responsive", "deleted"),
  blankLines: fc.nat(2),
})
const STATE = fc.record({
  lists: fc.array(LIST, { minLength: LISTS, maxLength: LISTS }),
  users: fc.array(USER, { minLength: USERS, maxLength: USERS }),
  layer: fc.constantFrom("components", "utilities"),
})
const EDIT = fc.oneof(
  fc.tuple(INDEX, LIST).map((edit) => (state) => ({ ...state, lists: state.lists.with(...edit) })),
  fc
    .tuple(
      fc.nat(USERS - 1),
      fc.oneof(USER, fc.record({ own: LIST }), fc.record({ blankLines: fc.nat(5) })),
    )
    .map(([at, part]) => (state) => ({
      ...state,
      users: state.users.with(at, { ...state.users[at], ...part }),
    })),
)

function userSource({ orders, own, kind, blankLines }) {
  if (kind === "deleted") return null
  const imports = times(LISTS, (at) => `import { l${at} } from "./owner${at % OWNERS}.js"`)
  const steps = times(kind === "chain" ? 33 : 0, (at) => `on[${at}] && "z-${at}"`)
  const calls = orders.map((order) => `cx(${[...steps, ...order.map((at) => `l${at}`)]})`)
  const last =
    kind === "responsive"
      ? `variants({ base: "p-9", variants: { size: { a: "${own}", b: "p-8" } }, responsive: { size: ["md"] } })`
      : `cx("${own}", on && "p-7", l0)`
  return `${IMPORT}${imports.join("\n")}${"\n".repeat(blankLines)}
    export const all = (on) => [${calls}]
    export const last = (on) => ${last}`
}

function filesOf({ lists, users, layer }) {
  const owned = (owner) =>
    lists.flatMap((list, at) =>
      at % OWNERS === owner ? `export const l${at} = cx("${list}")` : [],
    )
  return Object.fromEntries([
    ["package.json", JSON.stringify({ name: "app", tailfold: { layer } })],
    ...times(OWNERS, (at) => [`owner${at}.js`, IMPORT + owned(at).join("\n")]),
    ...users.map((user, at) => [`user${at}.js`, userSource(user)]),
  ])
}

test("ranks, rules and messages after any saves equal those of a cold build", {
  timeout: TIMEOUT,
}, async () => {
  const app = project({})
  const seen = new Set()
  let shown = {}
  const edits = fc.array(EDIT, { minLength: 10, maxLength: 16 })
  await forAll(
    8,
    [STATE, edits, fc.boolean(), fc.boolean()],
    async (start, all, anchored, library) => {
      const options = { root: app.root, anchored, library: library && !anchored }
      const warm = new Project(options)
      let state = start
      for (const edit of [(same) => same, ...all]) {
        state = edit(state)
        const changes = Object.entries(filesOf(state)).filter(
          ([name, text]) => text !== (shown[name] ?? null),
        )
        app.write(Object.fromEntries(changes))
        shown = filesOf(state)
        const build = await warm.build(changes.map(([name]) => app.path(name)))
        const result = resultOf(build)
        expect(result).toEqual(resultOf(await new Project(options).build()))

        const rises = [...result.ranks.values()].map((rank) => rank % 1e9)
        if (rises.some((rise) => rise > 0 && rise < 3)) seen.add("rise")
        if (rises.some((rise) => rise > 30)) seen.add("chain")
        if (result.overriddenBy.size > 0) seen.add("exclusion")
        if (build.compiled.sheet.classes.some(({ markers }) => markers)) seen.add("responsive")
        if (result.diagnostics.some(({ message }) => message.includes("opposite order")))
          seen.add("contradiction")
      }
    },
  )
  expect([...seen].sort()).toEqual(["chain", "contradiction", "exclusion", "responsive", "rise"])
})
