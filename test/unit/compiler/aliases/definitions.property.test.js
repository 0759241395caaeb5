import { transformSync } from "esbuild"
import fc from "fast-check"
import { expect, test } from "vitest"
import { ALL_COMPILED } from "../../../../dist/src/compiler/read/aliased/file-verdict.js"
import { transformForHost } from "../../../../dist/src/compiler/transform.js"
import { aliasedFiles } from "../../../support/aliases.js"
import { evaluate } from "../../../support/compile.js"
import { project } from "../../../support/fixtures.js"
import { numbered, settings, TIMEOUT } from "../../../support/property.js"
import { LIBRARIES, props } from "../../../support/random-definitions.js"

const SETTINGS = settings(60)

/** The classes of each call in a file, as written and compiled. With `keep`, both have the same names. */
function loadBoth(app, text) {
  const filename = app.path("a.js")
  const code = transformForHost(text, { filename }, { verdict: ALL_COMPILED })?.code ?? text
  const [original, compiled] = [text, code].map((each) =>
    evaluate(transformSync(each, { format: "cjs" }).code).results.map((classes) =>
      [...new Set(classes?.match(/k-\w+/g))].sort().join(" "),
    ),
  )
  return { original, compiled, isCompiled: !code.includes("define(") }
}

function sourceOf(head, [a, b, child, heir], given) {
  const definitions = Object.entries({ a, b, child, heir }).filter(([, config]) => config)
  return numbered(
    `${head}
    ${definitions.map(([name, config]) => `const ${name} = define(${config})`).join("\n")}
    const given = [${given}]
    const open = (result, more) => typeof result === "object"
      ? Object.keys(result).sort().flatMap((slot) => [result[slot](), result[slot](more)])
      : [result]
    export const results = [${definitions.map(([name]) => name)}]
      .flatMap((look) => given.flatMap((each, at) => open(look(each), given.at(at - 1))))
      .concat(${given.slice(0, 3).map((each) => `open(a(${each})), open(${child ? "child" : "b"}(${each}))`)})
  `.replaceAll("@", "k-§"),
  )
}

const app = () => project(aliasedFiles({ keep: ["k-*"] }))

test.each(Object.entries(LIBRARIES))(
  "%s: any props select its classes",
  (_, library) => {
    const { head, root, child } = library
    const created = app()
    const children = child ? [fc.oneof(child("a"), child("[a, b]")), child("child")] : []
    const configs = fc.tuple(root, root, ...children)
    let compiledFiles = 0
    fc.assert(
      fc.property(configs, fc.array(props, { minLength: 10 }), (written, given) => {
        const { original, compiled, isCompiled } = loadBoth(created, sourceOf(head, written, given))
        expect(compiled).toEqual(original)
        if (isCompiled) compiledFiles++
      }),
      SETTINGS,
    )
    expect(compiledFiles).toBeGreaterThan(SETTINGS.numRuns / 2)
  },
  TIMEOUT,
)

test.each([
  [
    "cva 0.7",
    '"k-a", { variants: {}, compoundVariants: [{ n: 1, class: "k-b" }] }',
    '({ n: "1" })',
  ],
  ["cva 0.7", '"k-a", { compoundVariants: [{ n: 1, class: "k-b" }] }', "({ n: 1 })"],
  [
    "cva 1.0",
    '{ composes: define({ defaultVariants: { n: 1 } }), variants: { n: { 1: "k-a" } } }',
    "({ n: null })",
  ],
  [
    "tailwind-variants",
    '{ slots: { root: "" }, variants: { size: { lg: { root: "k-a" } } } }',
    '({ size: "lg" }).root({ size: null })',
  ],
])("%s: %s is compiled, and gives only `k-a` for %s", (library, config, call) => {
  const text = `${LIBRARIES[library].head}
    const look = define(${config})
    export const results = [look${call}, [look][0]${call}]`
  const classes = ["k-a", "k-a"]
  expect(loadBoth(app(), text)).toEqual({ original: classes, compiled: classes, isCompiled: true })
})

test("the rules of tailwind-variants are those of the installed release", () => {
  const created = app()
  const text = `import { tv } from "tailwind-variants"
    const parent = tv({ slots: { icon: "k-a" }, compoundSlots: [{ slots: ["icon"], class: "k-b" }] })
    const child = tv({ extend: parent, compoundVariants: [{ n: 1, class: { icon: "k-c" } }] })
    export const classes = child({ n: "1" }).icon()`
  const classesUnder = (version) => {
    created.write({ [`${version}/node_modules/tailwind-variants/package.json`]: { version } })
    const filename = created.path(`${version}/a.js`)
    const { code } = transformForHost(text, { filename }, { verdict: ALL_COMPILED })
    return evaluate(transformSync(code, { format: "cjs" }).code).classes
  }
  expect(["3.2.2", "4.0.1", "4.1.0"].map(classesUnder)).toEqual(["k-a", "k-a k-b", "k-a k-c k-b"])
})
