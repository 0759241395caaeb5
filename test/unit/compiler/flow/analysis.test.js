import { buildCss } from "tailfold"
import { describe, expect, test } from "vitest"
import { followModules } from "../../../../dist/src/compiler/flow/analysis.js"
import { Modules } from "../../../../dist/src/compiler/flow/modules.js"
import { Project } from "../../../../dist/src/compiler/project.js"
import { createImportResolver } from "../../../../dist/src/compiler/scan/resolve.js"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const lines = (count, make) => times(count, make).join("\n")

/** Returns a function that applies some changes to a project, and gives its joins. */
function analyser(files) {
  const app = project(files)
  const modules = new Modules({})
  const resolve = createImportResolver()
  return (changes = {}) => {
    app.write(changes)
    modules.refresh(Object.keys(files).map(app.path))
    expect(modules.sources().flatMap(({ diagnostics }) => diagnostics)).toEqual([])
    return followModules(modules.sources(), (file) => modules.follow(file), resolve).flatMap(
      ({ joins }) => joins,
    )
  }
}

const textOf = (origin) => origin.text ?? origin.list.utilities.join(" ")

/** Whether some join puts one list after another. */
const orders = (joins, earlier, later) =>
  joins.some(({ steps }) => {
    const [first, second] = [earlier, later].map((text) =>
      steps.findIndex((step) => step.some((origin) => textOf(origin) === text)),
    )
    return first !== -1 && second > first
  })

const FIELD = `${IMPORT}export const Field = ({ look }) => <p className={cx("p-6", look)} />\n`
const OVERRIDE = 'cx("p-2")'
const withField = (source) => ({ "index.jsx": FIELD + source })

describe("the analysis ends, and still finds the override, with", () => {
  test.each([
    [
      "recursion",
      withField(`const row = (node, look) => <li><Field look={look} />{node.kids.map((kid) => row(kid, look))}</li>
        export const Tree = ({ root }) => row(root, ${OVERRIDE})`),
    ],
    [
      "recursion from many places",
      withField(`const Node = (props) => <>${lines(30, () => "<Node {...props} />")}<Field look={props.look} /></>
        export default <Node look={${OVERRIDE}} />`),
    ],
    [
      "mutual recursion",
      withField(`const even = (n, look) => (n ? odd(n - 1, look) : look), odd = (n, look) => even(n - 1, look)
        export default ({ n }) => <Field look={odd(n, ${OVERRIDE})} />`),
    ],
    [
      "a function that is given itself",
      withField(`const loop = (self) => self((again) => self(again))
        export default <Field look={[loop(loop), ${OVERRIDE}]} />`),
    ],
    [
      "import cycles",
      {
        "field.jsx": FIELD,
        "a.js": 'export * from "./b.js"\nexport { lost } from "./b.js"',
        "b.js":
          'export * from "./a.js"\nexport * from "./field.jsx"\nexport { lost } from "./a.js"',
        "index.jsx": `${IMPORT}import { Field, lost, missing } from "./a.js"
          export default <Field look={[lost, missing, ${OVERRIDE}]} />`,
      },
    ],
    [
      "a named export that is loaded lazily",
      {
        "field.jsx": FIELD,
        "index.jsx": `${IMPORT}import { lazy } from "react"
          const Late = lazy(() => import("./field.jsx").then(({ Field }) => ({ default: Field })))
          export default <Late look={${OVERRIDE}} />`,
      },
    ],
    [
      "self-spreads",
      withField(`let o = { look: ${OVERRIDE} }; o = { ...o, a: 1 }
        var self = { ...self, ...o }, list = [...list, self.b]
        export default <Field {...self} list={list} />`),
    ],
    ...Object.entries({
      objects: [
        `{ look: ${OVERRIDE} }`,
        (x) => `{ ...${x}, ...(flag ? ${x} : {}), ...flag }`,
        "{...x40}",
      ],
      arrays: [`[${OVERRIDE}]`, (x) => `[...${x}, ...${x}].concat(${x})`, "look={x40}"],
      templates: [OVERRIDE, (x) => `\`\${${x}} \${${x}}\``, "look={x40}"],
      conditions: [OVERRIDE, (x) => `flag ? ${x} : ${x} || flag`, "look={x40}"],
    }).map(([kind, [first, step, props]]) => [
      `a diamond of ${kind}, 40 deep`,
      withField(`const x0 = ${first}
        ${lines(40, (at) => `const x${at + 1} = ${step(`x${at}`)}`)}
        export default <Field ${props} />`),
    ]),
    [
      "a diamond of components, 40 deep, before the one that matters",
      withField(`const X0 = (props) => <i {...props} />
        ${lines(40, (at) => `const X${at + 1} = (props) => <><X${at} {...props} /><X${at} {...props} /></>`)}
        const Page = (props) => <><X40 {...props} /><Field {...props} /></>
        export default <Page look={${OVERRIDE}} />`),
    ],
    [
      "a diamond of calls, 40 deep",
      withField(`const x0 = (a) => a
        ${lines(40, (at) => `const x${at + 1} = (a) => [x${at}(a), x${at}(a)]`)}
        export default <Field look={[x40("m-1"), ${OVERRIDE}]} />`),
    ],
    [
      "5,000 declarations that each use the next",
      withField(`export default () => <Field {...x0} look={[f0(), ${OVERRIDE}]} />
        ${lines(5000, (at) => `var x${at} = { ...x${at + 1} }; function f${at}() { return f${at + 1}() }`)}`),
    ],
    [
      "a huge array of data",
      withField(`const rows = [{ look: ${OVERRIDE} }, ${lines(20_000, (at) => `{ look: "row-${at}" },`)}]
        export default rows.map((row) => <Field {...row} />)`),
    ],
    [
      "a long sum",
      withField(
        `export default ({ a }) => <Field look={${times(1000, () => "a + ").join("")}${OVERRIDE}} />`,
      ),
    ],
  ])("%s", (_, files) => {
    expect(orders(analyser(files)(), "p-6", "p-2")).toBe(true)
  })
})

test.each(
  Object.entries({
    "a setter": "const [look, setLook] = React.useState(); setLook(§)",
    "an updater": "const [look, setLook] = React.useState(); setLook(() => §)",
    "a reducer": "const [{ look }] = React.useReducer((state) => ({ ...state, look: § }), {})",
    "a ref": "const ref = React.useRef(); ref.current = §; const look = ref.current",
    "a static member": "class Looks { static small = § }; const look = Looks.small",
    "a constructor": `class A { constructor() { this.state = { look: § } }
      render() { return <Field {...this.state} /> } }`,
    defaultProps: `class A { static defaultProps = { look: § }
      render() { return <Field {...this.props} /> } }`,
    "a filtered array": "const [look] = [false, §].filter(Boolean)",
    "the rest of an array": 'const [, ...rest] = ["m-1", §]; const look = rest[0]',
    "a push": 'const all = []; if (flag) all.push("m-1"); all.push(§); const look = all[0]',
    reduce: 'const look = ["m-1", §].reduce((all, each) => cx(all, each))',
    "Array.from": "const [look] = Array.from({ length: 3 }, () => §)",
    "Object.fromEntries": 'const { look } = Object.fromEntries([["look", §]])',
  }),
)("an override is followed through %s", (_, source) => {
  const files = withField(`import React from "react"
    export function App() { ${source.replace("§", OVERRIDE)}; return <Field look={look} /> }`)
  expect(orders(analyser(files)(), "p-6", "p-2")).toBe(true)
})

test("a chain of 1,000 wrappers is ordered from end to end", async () => {
  const source = lines(1000, (at) => {
    const tag = at === 999 ? "p" : `W${at + 1}`
    return `export const W${at} = ({ look }) => <${tag} ${at === 999 ? "className" : "look"}={cx("p-${at}", look)} />`
  })
  const { compiled, diagnostics } = await new Project({ root: project(source).root }).build()
  expect(diagnostics).toEqual([])
  const { ranks, overrides } = compiled.sheet.ranking
  const names = compiled.collection.lists.map(({ name }) => name)
  const replaces = (later, earlier) =>
    ranks.get(later) > ranks.get(earlier) ||
    (ranks.get(later) === ranks.get(earlier) && overrides.get(earlier)?.has(later))
  const unordered = names.filter(
    (name, at) => !names.slice(at + 1).every((inner) => replaces(name, inner)),
  )
  expect({ count: names.length, unordered }).toEqual({ count: 1000, unordered: [] })
})

test.each([
  ["a syntax error", "export const look = <<<"],
  ["nesting that is too deep", `export const look = ${"[".repeat(50_000)}${"]".repeat(50_000)}`],
  ["a long chain of members", `export const look = React${".a()".repeat(3000)}`],
  ["a long sum", `export const look = ${'"a " + React + '.repeat(30_000)}""`],
  ["a call with 150,000 arguments", `export const look = React.f(${"a,".repeat(150_000)})`],
  ["bytes that are not UTF-8", Buffer.from([0xff, 0xfe, 0x80])],
])("a file without macros that has %s does not fail a build", async (_, source) => {
  const app = project({
    "odd.js": Buffer.concat([Buffer.from('import React from "react"\n'), Buffer.from(source)]),
    ...withField('import { look } from "./odd.js"\nexport default <Field look={look} />'),
  })
  expect((await buildCss({ root: app.root })).css).toContain("padding")
})

describe("after a save", () => {
  const user = (from, list) => `${IMPORT}import { Field } from "./${from}"
    export default () => <Field look={cx("${list}")} />`
  const provider = (list) => `${IMPORT}import { Look } from "./context.js"
    export default () => <Look value={{ label: cx("${list}") }} />`
  const FILES = {
    "field.jsx": FIELD,
    "barrel.js": 'export * from "./field.jsx"',
    "other-field.jsx": FIELD.replace("p-6", "p-7"),
    "direct.jsx": user("field.jsx", "p-1"),
    "indirect.jsx": user("barrel.js", "p-2"),
    "other.jsx": user("other-field.jsx", "p-3"),
    "context.js": 'import { createContext } from "react"\nexport const Look = createContext()',
    "provider.jsx": provider("p-4"),
    "reader.jsx": `${IMPORT}import { use } from "react"\nimport { Look } from "./context.js"
      export default () => <p className={cx("p-8", use(Look).label)} />`,
  }
  const MORE = "\nexport const more = () => <Other />"
  const SAVES = [
    [{}, []],
    // Where lists go does not depend on what they say.
    [{ "direct.jsx": user("field.jsx", "p-10") }, []],
    [{ "field.jsx": `// Moved.\n${FIELD.replace("p-6", "p-0.5")}` }, []],
    [{ "provider.jsx": provider("p-9") }, []],
    [{ "direct.jsx": user("field.jsx", "p-10") + MORE }, ["direct.jsx"]],
    [{ "field.jsx": FIELD + MORE }, ["direct.jsx", "indirect.jsx"]],
    [{ "barrel.js": 'export * from "./other-field.jsx"' }, ["indirect.jsx"]],
    [{ "provider.jsx": provider("p-11") + MORE }, ["reader.jsx"]],
  ]

  test("only the files that lead into the saved one are followed again", () => {
    const analyse = analyser(FILES)
    // A file that is followed again gets new joins, and each of the users and the reader has one.
    const known = new Set(analyse())
    expect(known.size).toBe(4)
    for (const [changes, expected] of SAVES) {
      const fresh = analyse(changes).filter((join) => !known.has(join) && known.add(join))
      expect(fresh.map(({ start }) => start.source.file.split(/[\\/]/).at(-1))).toEqual(expected)
    }
  })

  test("a warm build equals a cold one", async () => {
    const app = project(FILES)
    const orderOf = ({ diagnostics, compiled }) => ({
      diagnostics,
      joins: compiled.collection.joins.map(({ steps }) => steps.map((step) => step.map(textOf))),
      ranks: compiled.sheet.ranking.ranks,
      overrides: new Map(
        Array.from(compiled.sheet.ranking.overrides, ([name, later]) => [
          name,
          new Set(later.keys()),
        ]),
      ),
    })
    const warm = new Project({ root: app.root })
    const others = [{ "provider.jsx": "" }, { "other-field.jsx": null }, FILES]
    for (const changes of [...SAVES.map(([changes]) => changes), ...others]) {
      app.write(changes)
      const built = await warm.build(Object.keys(changes).map(app.path))
      expect(orderOf(built)).toEqual(orderOf(await new Project({ root: app.root }).build()))
    }
  })
})

test("cva's `compose` orders its definitions, and then the caller's classes", () => {
  const joins = analyser({
    "index.jsx": `${IMPORT}import { compose } from "cva"
      const both = compose(variants({ base: "p-6" }), variants({ base: "p-4" }))
      export default both({ className: ${OVERRIDE} })`,
  })()
  expect([orders(joins, "p-6", "p-4"), orders(joins, "p-4", "p-2")]).toEqual([true, true])
  expect(orders(joins, "p-2", "p-4")).toBe(false)
})
