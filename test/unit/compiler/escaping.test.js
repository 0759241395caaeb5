import { parse } from "@babel/parser"
import postcss from "postcss"
import { buildCss } from "tailfold"
import { expect, test } from "vitest"
import { errorsOf, project } from "../../support/fixtures.js"
import { IMPORT } from "../../support/project.js"
import { compile, execute } from "../../support/snippet.js"

const TEXTS = [
  '"',
  "'",
  "`",
  "${a}",
  "*/",
  "/*",
  "//",
  "}{",
  "\\",
  "</script>",
  "<!--",
  "\u2028",
  "\n",
  "$&",
  "$tailfold0",
]

test.each(TEXTS)("%j is safe in the names of variants, options and slots", (text) => {
  const [name, kept] = [text, `.k${text.replace("\n", "")}`].map((each) => JSON.stringify(each))
  const config = `variants: { ${name}: { ${name}: ${kept}, b: "" } }, defaultVariants: { ${name}: ${name} }`
  const code = compile(`export const box = variants({ ${config} }), folded = box()
    export const card = variants({ ${config}, slots: { ${name}: ${kept} }, responsive: { ${name}: ["md"] } })`)
  expect(code).not.toMatch(/<\/script|<!--|\u2028/)
  parse(code, { sourceType: "module", plugins: ["typescript"] })
  const { box, card, folded } = execute(code)
  const expected = JSON.parse(kept).slice(1)
  expect([box({}), folded, card().base(), card()[text]()]).toEqual(Array(4).fill(expected))
  expect([box({ [text]: "b" }), box.options]).toEqual(["", { [text]: [text, "b"] }])
})

test("quoted values and file names cannot leave the CSS or its map", () => {
  const texts = ['"', "`", "${a}", "*/", "/*", "}{", ";", "</style>", "<!--", "\u2028"]
  const calls = texts.map((text, index) => `cx(${JSON.stringify(`[--v${index}:'${text}']`)})`)
  const app = project({ "src/a *`'\".js": `${IMPORT}export default [${calls}]` })
  expect(app.cli(["build", "src", "--source-maps"]).stderr).toBe("")
  const css = app.read("dist/tailfold.css")
  expect(css).not.toMatch(/<\/style|<!--/)
  const values = []
  postcss.parse(css, { map: false }).walkDecls(({ prop, value }) => {
    values[prop.slice("--v".length)] = value.slice(1, -1).replace("<\\", "<")
  })
  expect(values).toEqual(texts)
  expect(JSON.parse(app.read("dist/tailfold.css.map")).sources).toEqual(["../src/a *`'\".js"])
})

test("a value that would swallow the rules after it, or that can match nothing, is refused", async () => {
  const tokens = [
    "w-(--{)",
    "w-[1px/*]",
    "[&var(--a)]:flex",
    "content-['\0']",
    "content-['\ud800']",
  ]
  const errors = await errorsOf(tokens.map((token) => `cx(${JSON.stringify(token)})`).join("\n"))
  expect(errors.map(({ line }) => line - 2)).toEqual([...tokens.keys()])
})

test("no source is run at build time", async () => {
  const effect = 'require("node:fs").writeFileSync(`${__dirname}/ran`, "")'
  const app = project({
    "lists.cjs": `${effect}; exports.list = "p-1"`,
    "index.js": `${IMPORT}import { list } from "./lists.cjs"\n${effect}
      const config = { get base() { ${effect} } }
      cx(list, ${effect}); variants(config); variants((() => ${effect})())`,
  })
  await expect(buildCss({ root: app.root })).rejects.toThrow(/known at build time/)
  expect(app.exists("ran")).toBe(false)
})
