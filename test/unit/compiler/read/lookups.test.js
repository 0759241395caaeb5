import { transformSync } from "esbuild"
import { describe, expect, test } from "vitest"
import { packageOfFile } from "../../../../dist/src/compiler/config/package.js"
import { followModules } from "../../../../dist/src/compiler/flow/analysis.js"
import { Modules } from "../../../../dist/src/compiler/flow/modules.js"
import { ALL_COMPILED } from "../../../../dist/src/compiler/read/aliased/file-verdict.js"
import { namingOf } from "../../../../dist/src/compiler/read/lists/name.js"
import { listsOf } from "../../../../dist/src/compiler/read/macro.js"
import { readProgram } from "../../../../dist/src/compiler/read/read-program.js"
import { parseSource } from "../../../../dist/src/compiler/read/syntax/parse.js"
import { createImportResolver } from "../../../../dist/src/compiler/scan/resolve.js"
import { transformForHost } from "../../../../dist/src/compiler/transform.js"
import { aliasedFiles } from "../../../support/aliases.js"
import { evaluate } from "../../../support/compile.js"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"

const HEAD = `import cn from "clsx"
  const PAD = { sm: "p-2", lg: "p-6", wide: "p-6", none: "", 1: "p-1", true: ["p-3", null, ["m-3"]] }
  const LOOK = { sm: { root: "m-1", top: "mt-1" }, lg: { root: "m-2" } }\n`

/** A function of `key` as written and compiled, with the utilities of each class in braces. */
function loadBoth(body) {
  const file = project(aliasedFiles()).path("src/a.js")
  const source = { file, text: `${HEAD}export function look(key) { ${body} }` }
  const { macros } = readProgram(parseSource(source), source, namingOf(packageOfFile(file)))
  const lists = new Map(macros.flatMap(listsOf).map(({ name, utilities }) => [name, utilities]))
  const result = transformForHost(source.text, { filename: file }, { verdict: ALL_COMPILED })
  const [original, compiled] = [source.text, result?.code ?? source.text].map((text) => {
    const { look } = evaluate(transformSync(text, { format: "cjs" }).code)
    return (key) => {
      try {
        return look(key).replace(/tf\w+/g, (name) => `{${lists.get(name).join(" ")}}`)
      } catch (error) {
        return `throws ${error.name}`
      }
    }
  })
  return { original, compiled }
}

const KEYS = ["sm", "lg", "wide", "none", "other", "constructor", "length", 0, 1, "1", true, null]

function expectSameClasses({ original, compiled }) {
  const namesIn = (classes) => classes.match(/[^\s{}]+/g)?.sort()
  for (const key of [...KEYS, undefined])
    expect(namesIn(compiled(key)), String(key)).toEqual(namesIn(original(key)))
}

test.each([
  'return cn(PAD[key], key && "p-4")',
  "return cn(LOOK[key].root)",
  'return cn(LOOK[key]?.root, LOOK?.[key]?.["top"])',
  'return cn(LOOK.sm[key === "sm" ? "root" : "top"])',
  'return cn(PAD[key] ?? PAD.sm, PAD[key] || "m-9")',
  "return cn((LOOK[key] ?? LOOK.sm).top)",
  'return cn(["p-1", "p-2"][key] || null)',
  'return cn({ sm: "p-1", ...LOOK.lg }[key])',
  'const own = Object.freeze({ ...PAD, sm: ["p-7", "m-7"].join(" ") }); return cn(own[key])',
  "const row = LOOK[key]; { const key = 0; return cn(row.root, row.top) }",
  "const { root, top: edge } = LOOK[key]; return cn(edge, root)",
  'const pad = key ? "p-6" : "p-2", more = key === 1 && PAD[key]; return cn(pad, more)',
  'const same = (table) => table, own = same({ sm: { a: "p-5" } }); return cn(own[key]?.a, own.sm.a)',
  'const own = { ["s".concat("m")]: { a: "p-5" }, ...(key && LOOK) }; return cn(own[key]?.a, own.lg?.root)',
  'const keys = [key, "lg"]; return cn(PAD[keys.shift()], PAD[keys.shift()], keys.length && "m-1")',
])("every row is compiled in: %s", (body) => {
  const both = loadBoth(body)
  expectSameClasses(both)
  for (const key of KEYS) expect(both.compiled(key).replace(/\{.*?\}/g, "")).not.toMatch(/-\d/)
})

test.each([
  ['PAD.sm = "p-9"; return cn(PAD[key], PAD.lg)', "p-9 p-6"],
  ['const row = LOOK[key]; row.root = "m-9"; return cn(row.root)', "m-9"],
  ['((table) => { table.sm = "p-9" })(PAD); return cn(PAD[key], PAD.sm, PAD.lg)', "p-9 p-9 {p-6}"],
  ['const own = { sm: `p-${key}`, lg: "p-6" }; return cn(own[key], own.lg)', "p-sm {p-6}"],
  ['const { edge = "m-9" } = LOOK[key] ?? {}; return cn(edge)', "m-9"],
  ['const own = { get sm() { return "p-9" }, lg: "p-6" }; return cn(own[key])', "p-9"],
])("what is not a constant passes through: %s", (body, classes) => {
  const both = loadBoth(body)
  expectSameClasses(both)
  expect(both.compiled("sm")).toBe(classes)
})

describe("aliased code means what clsx makes of it", () => {
  test.each([
    'return cn(".card . p-1", { ".on": key }, [".x"][key])',
    'const own = cn(".card p-1"), other = cn("..m"); return cn(own, other, own)',
    'return cn(`m-1 ${["p-1", "p-2"]} ${{ "p-3": true }}`)',
    'const pair = ["p-1", "p-2"]; return cn(`${pair} ${key ? pair.slice() : "m-1"} w-${key}`)',
    'return cn(`m-1 ${PAD[key] || "m-2"} ${PAD[key]}`)',
    'return cn({ "p-1": true, ["p-1"]: key }, "m-1")',
    'return cn({ "p-1": true, ...{ "p-1": key } })',
    'return cn({ ...{ "p-1": true }, "p-1": key })',
  ])("%s", (body) => expectSameClasses(loadBoth(body)))
})

test("a macro takes a table's row as a run-time value", () => {
  const filename = project(aliasedFiles()).path("src/a.js")
  const text = `${IMPORT}${HEAD}export const look = (key) => cx(PAD[key])`
  expect(transformForHost(text, { filename }, {}).code).toContain("_tf_join(PAD[key])")
})

describe("the flow analysis", () => {
  /** Whether one utility's list can stand before another's on an element. */
  function meets(body, earlier, later, utils = "export const sort = (table) => table") {
    const files = {
      "src/sort.js": utils,
      "src/a.jsx": `${HEAD}import { sort } from "./sort.js"
        const SORTED = sort({ sm: "p-7" })
        ${body}`,
    }
    const app = project({ ...aliasedFiles(), ...files })
    const modules = new Modules(false)
    modules.refresh(Object.keys(files).map(app.path))
    const textOf = (origin) => (origin.list ? `{${origin.list.utilities}}` : origin.text)
    const follow = (file) => modules.follow(file)
    const findings = followModules(modules.sources(), follow, createImportResolver())
    return findings
      .flatMap(({ joins }) => joins)
      .some(({ steps }) => {
        const [first, second] = [earlier, later].map((text) =>
          steps.findIndex((step) => step.some((origin) => textOf(origin) === text)),
        )
        return first !== -1 && first < second
      })
  }

  test("takes the row of a key that it knows, whatever its type", () => {
    const body = `const key = () => 1; export const a = cn(PAD[key()], "m-9")`
    expect(meets(body, "{p-1}", "{m-9}")).toBe(true)
    expect(meets(body, "{p-2}", "{m-9}")).toBe(false)
  })

  test("trusts an imported wrapper only if it returns its argument", () => {
    const body = `export const a = (key) => cn(SORTED[key], "m-9")`
    expect(meets(body, "{p-7}", "{m-9}")).toBe(true)
    expect(meets(body, "p-7", "{m-9}")).toBe(false)
    const changes = 'export const sort = (table) => ({ ...table, lg: "p-8" })'
    expect(meets(body, "p-8", "{m-9}", changes)).toBe(true)
  })
})
