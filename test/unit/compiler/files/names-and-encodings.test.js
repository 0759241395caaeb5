import fs from "node:fs"
import { buildCss, transform } from "tailfold"
import { beforeAll, describe, expect, test } from "vitest"
import { errorsOf, project } from "../../../support/fixtures.js"
import { createProject, ENTRY, IMPORT } from "../../../support/project.js"

const CLEAN = {
  "package.json": '{\n  "name": "café",\n  "tailfold": {\n    "keep": ["é-*"]\n  }\n}\n',
  "app.css": `${ENTRY}@import "./theme.css";\n`,
  "theme.css":
    "@theme {\n  --font-menu: Café,\n    serif;\n  --animate-in: in 1s;\n  @keyframes in {\n  to { top: 0 }\n  }\n}\n",
  "lists.js": `${IMPORT}// 🎉\nexport const own = cx(\`é-1 p-1\n  font-menu animate-in content-['é🎉']\`)\n`,
  // This file has no macro, and still decides that `low` replaces the lists of `Top`.
  "page.jsx":
    'import { low } from "./low.js"\nimport { Top } from "./top.jsx"\nexport default <Top className={low} />\n',
  "low.js": `${IMPORT}const look = variants("m-1")\nexport const low = look()\n`,
  "top.jsx": `${IMPORT}export const Top = ({ className }) => <p className={cx(tw\`m-2\`, "m-3", className)} />\n`,
}
const mapFiles = (files, save) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text, name)]))

async function resultOf(app) {
  const { css } = await buildCss({ root: app.root })
  const { code } = transform(app.read("lists.js"), { filename: app.path("lists.js") })
  return { css: css.replaceAll("\t", "  "), classes: /"(tf.*)"/.exec(code)[1] }
}

describe("files give the clean result", () => {
  let expected
  beforeAll(async () => {
    const app = createProject(CLEAN)
    expected = await resultOf(app)
    return app.remove
  })

  const shebang = (text, name) => (/\.jsx?$/.test(name) ? `#!/usr/bin/env node\n${text}` : text)
  test.each([
    ["a BOM", (text) => `\uFEFF${text}`],
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["tabs", (text) => text.replaceAll("  ", "\t")],
    ["no last newline", (text) => text.trimEnd()],
    ["a shebang", shebang],
    ["a BOM and a shebang", (text, name) => `\uFEFF${shebang(text, name)}`],
  ])("with %s", async (_, save) => {
    expect(await resultOf(project(mapFiles(CLEAN, save)))).toEqual(expected)
  })

  test.each(["my app (copy)", "[a]/{b,c}/é 🎉", "100% #1"])("in the folder %s", async (folder) => {
    expect(await resultOf(project(CLEAN, { folder }))).toEqual(expected)
  })

  test.each([
    '\uFEFFimport { low } from "./low.js"; import { Top } from "./top.jsx"; <Top className={low} />',
    'import{low}from"./low.js";import{Top}from"./top.jsx";<Top className = {low}/>',
    'import { low } from "./low.js"\nimport { Top } from "./top.jsx"\nconst mine = low;<Top className={`${a} ${mine}`} />',
    'const { low } = require("./low.js"), { Top } = require("./top.jsx");<Top className={low} />',
  ])("however a file without macros hands a class on: %s", async (page) => {
    expect(await resultOf(project({ ...CLEAN, "page.jsx": page }))).toEqual(expected)
  })

  test("and that file does bear on the result", async () => {
    expect((await resultOf(project({ ...CLEAN, "page.jsx": null }))).css).not.toBe(expected.css)
  })
})

test.each([
  [
    "a.ts",
    "@Component({}) export class A { @Input() a = §; constructor(@Inject(B) private b: B) {} }",
  ],
  ["a.js", "export @logged class A { @tracked accessor a = § }"],
  ["a.js", "@connect(a)[0] class A { a = § }"],
  [
    "a.ts",
    "const a = <string>§, f = <T>(x: T) => x; enum E { a }; namespace N { export type T = 1 }",
  ],
  ["a.tsx", "const a = { b: § } as const satisfies object, f = <T,>(x: T) => <p>{x!}</p>"],
  [
    "a.js",
    "// @flow\nimport typeof B from 'b'; opaque type T = {| +a?: ?string |}; const a = (§: string), b = f<T>(1)",
  ],
  ["a.js", "export default () => <><a.b c:d='&amp;' className={§} /></>"],
  ["a.mjs", "import a from 'a' with { type: 'json' }; await using b = await f(§, 1_0n, /[a--b]/v)"],
  ["a.cjs", "if (a) return; module.exports = §"],
  ["C:\\My App\\src\\[id]\\a.tsx", "const a: string = §"],
])("only the macro changes in %s: %s", (filename, text) => {
  const compiled = transform(IMPORT + text.replace("§", "tw`.own`"), { filename })
  expect(compiled.code.trim()).toBe(text.replace("§", '"own"'))
})

const utf16 = (text) => Buffer.from(text, "utf16le")
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (sign) => sign.codePointAt(0)).buffer)
const ENCODINGS = [
  ["UTF-16", (text) => utf16(`\uFEFF${text}`)],
  ["UTF-16", (text) => utf16(`\uFEFF${text}`).swap16()],
  ["UTF-16", utf16],
  ["UTF-32", (text) => utf32(`\uFEFF${text}`)],
  ["UTF-32", (text) => utf32(`\uFEFF${text}`).swap32()],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
]

test.each(ENCODINGS)(
  "a file that matters is refused in %s, by that name (%#)",
  async (name, save) => {
    const files = { ...CLEAN, "app.css": `${CLEAN["app.css"]}/* é */` }
    for (const file of ["lists.js", "app.css", "theme.css", "package.json"]) {
      const app = project({ ...files, [file]: save(files[file]) })
      const [error] = await errorsOf(app)
      expect(error).toMatchObject({ file: app.path(file), message: expect.stringContaining(name) })
    }
  },
)

test("a stylesheet whose lines end in CR alone gets the remedy", async () => {
  const [error] = await errorsOf({ "app.css": (ENTRY + CLEAN["theme.css"]).replaceAll("\n", "\r") })
  expect(error.hint).toMatch(/LF or CRLF/)
})

test("Windows separators in options, and extensions in capitals, work", async () => {
  const tailfold = {
    css: "styles\\main.css",
    include: ["..\\shared"],
    exclude: ["src\\old\\**", "src\\\\[id\\]"],
  }
  const { root } = project({
    "package.json": { tailfold },
    "styles/main.css": `${ENTRY}@utility card { top: 1px }`,
    "../shared/A.TSX": `${IMPORT}const a: unknown = <p className={tw\`card\`} />`,
    "src/old/a.js": `${IMPORT}tw\`flexx\``,
    "src/[id]/a.js": `${IMPORT}tw\`flexx\``,
  })
  expect((await buildCss({ root })).css).toContain("top: 1px")
})

test("a file without macros is copied byte for byte, in any encoding", () => {
  const files = ENCODINGS.map(([, save], index) => [`src/${index}.js`, save("export default 'é'")])
  const app = project(Object.fromEntries(files))
  app.cli(["build", "src"])
  for (const [name, bytes] of files)
    expect(fs.readFileSync(app.path(name.replace("src", "dist")))).toEqual(bytes)
})

test.each([
  ['{ "tailfold": { "hashlength": 9 } }', /Did you mean `hashLength`/],
  ['{ "tailfold": { "keep": "card" } }', /`keep` must be an array/],
  ['{\n  "name": "a",\n}', /not valid JSON/],
  ["", /not valid JSON/],
])("the package.json %j gets a message", async (text, message) => {
  const [error] = await errorsOf({ "package.json": text })
  expect(error.message).toMatch(message)
})

test("`tailfold build` refuses a legacy code page in a file that has only aliased calls", () => {
  const greeting = Buffer.from([0xcf, 0xf0, 0xe8, 0xe2, 0xe5, 0xf2])
  const save = (code) => Buffer.concat([Buffer.from(`${code} // `), greeting])
  const app = project({
    "package.json": { name: "app", tailfold: { aliases: { clsx: { clsx: "cx" } } } },
    "src/a.js": save('import { clsx } from "clsx"\nexport const box = clsx("p-4")'),
  })
  const { status, output } = app.cli(["build", "src", "--out-dir", "out"])
  expect(output).toMatch(/src\/a\.js.*saved in a legacy code page.*\n.*Save it as UTF-8/)
  expect([status, app.exists("out/a.js")]).toEqual([1, false])
  const untouched = save('import { clsx } from "clsx"\nexport const join = clsx')
  app.write({ "src/a.js": untouched })
  expect(app.cli(["build", "src", "--out-dir", "out"]).status).toBe(0)
  expect(fs.readFileSync(app.path("out/a.js"))).toEqual(untouched)
})
