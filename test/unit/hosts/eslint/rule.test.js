import { spawnSync } from "node:child_process"
import path from "node:path"
import { pathToFileURL } from "node:url"
import { ESLint } from "eslint"
import tailfold from "tailfold/eslint"
import { describe, expect, test } from "vitest"
import { BlockingWorker } from "../../../../dist/src/hosts/eslint/blocking-worker.js"
import { project } from "../../../support/fixtures.js"
import { ENTRY, IMPORT, REPOSITORY } from "../../../support/project.js"

const JSX = {
  files: ["**/*.{js,jsx}"],
  languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } },
}
const BUTTON = `${IMPORT}export const Button = ({ className }) =>
  <button className={cx("bg-sky-600 hover:bg-sky-700", className)} />`
const PAGE = `import { Button } from "./button.jsx"
export const Page = () => <Button className="bg-red-500" />
`

/** Lints a text as an editor does, by default the one on disk. */
async function lint(app, name, { text = app.read(name), fix } = {}) {
  const overrideConfig = [JSX, tailfold.configs.recommended]
  const eslint = new ESLint({ cwd: app.root, overrideConfigFile: true, overrideConfig, fix })
  const [result] = await eslint.lintText(text, { filePath: app.path(name) })
  return result
}

const messagesOf = async (...args) => (await lint(...args)).messages

test("reports what check does, at the same places", async () => {
  const app = project({
    "button.jsx": BUTTON,
    "page.jsx": `\uFEFF${PAGE}${IMPORT}export const a = tw\`p-1 p-2\`, b = tw\`flexx\``.replaceAll(
      "\n",
      "\r\n",
    ),
  })
  const { diagnostics } = JSON.parse(app.cli(["check", "--json"]).stdout)
  expect(diagnostics.map(({ severity }) => severity)).toEqual(["warning", "warning", "error"])
  expect(await messagesOf(app, "page.jsx")).toMatchObject(
    diagnostics.map(({ severity, message, hint, line, column }) => ({
      ruleId: `tailfold/${severity}s`,
      severity: severity === "error" ? 2 : 1,
      // Paths in messages start at the working directory, which is another for the command.
      message: expect.stringContaining(`${message} ${hint}`.split("button.jsx").at(-1)),
      line,
      column,
    })),
  )
  expect(await messagesOf(app, "button.jsx")).toEqual([])
})

test.each(["saved.js", "new/never-saved.js"])(
  "checks the unsaved text of %s, and suggests the nearest utility",
  async (name) => {
    const app = project({ "saved.js": `${IMPORT}export default tw\`flex\`` })
    const text = `${IMPORT}export default tw\`p-1 hover:itmes-center\``
    const [message, ...rest] = await messagesOf(app, name, { text })
    expect(rest).toEqual([])
    expect(message).toMatchObject({ line: 2, column: 23, endLine: 2, endColumn: 41 })
    expect(message.fix).toBeUndefined()
    const [{ fix }] = message.suggestions
    expect([text.slice(...fix.range), fix.text]).toEqual([
      "hover:itmes-center",
      "hover:items-center",
    ])
    expect(await messagesOf(app, "saved.js")).toEqual([])
  },
)

test("suggests nothing that would replace more than the token", async () => {
  const app = project('export default cx("p-1 fle\\x78x")')
  const [{ message, suggestions }] = await messagesOf(app, "index.jsx")
  expect([message, suggestions]).toEqual([expect.stringContaining("`flex`?"), undefined])
})

test("fixes as check does", async () => {
  const more = Array.from({ length: 12 }, (_, at) => `<Button id="${at}" className="bg-white" />`)
  const page = `\uFEFF${PAGE}export const More = () => <>${more.join("\n")}</>`
  const app = project({ "button.jsx": BUTTON, "page.jsx": page })
  const { output, messages } = await lint(app, "page.jsx", { fix: true })
  expect(messages).toEqual([])
  app.cli(["check", "--fix"])
  expect(output).toBe(app.read("page.jsx"))
})

test("follows the theme, and shows a broken set-up only in files with macros", async () => {
  const app = project({ "a.js": `${IMPORT}export default tw\`text-moss\``, "b.js": "export {}" })
  expect(await messagesOf(app, "a.js")).toHaveLength(1)
  app.write({ "app.css": `${ENTRY}@theme { --color-moss: green }` })
  expect(await messagesOf(app, "a.js")).toEqual([])
  for (const [name, text] of [
    ["app.css", `${ENTRY}@plugin "./missing.js";`],
    ["package.json", { tailfold: { layer: 1 } }],
  ]) {
    app.write({ [name]: text })
    expect(await messagesOf(app, "a.js")).toMatchObject([
      { severity: 2, line: 1, message: expect.stringContaining(name) },
    ])
    expect(await messagesOf(app, "b.js")).toEqual([])
  }
})

test("a run loads Tailwind once, prints only its report, and exits", () => {
  const app = project({
    "eslint.config.js": `import tailfold from "tailfold/eslint"
      // Gives the plugin's banner the time to arrive from the worker.
      process.once("beforeExit", () => setTimeout(() => {}, 500))
      export default [tailfold.configs.recommended]`,
    "app.css": `${ENTRY}@plugin "./plugin.js";`,
    "plugin.js": `import fs from "node:fs"
      console.log("A plugin's banner")
      export default () => fs.appendFileSync("loads.txt", "x")`,
    "src/a.js": `${IMPORT}export default tw\`flexx\``,
    "src/b.js": `${IMPORT}export default tw\`gridd\``,
  })
  app.cli(["check"])
  const oneLoad = app.read("loads.txt")
  app.write({ "loads.txt": null })
  const eslint = path.join(REPOSITORY, "node_modules/eslint/bin/eslint.js")
  const options = { cwd: app.root, encoding: "utf8", timeout: 50_000 }
  const { status, stdout } = spawnSync(process.execPath, [eslint, "src", "-f", "json"], options)
  expect(status).toBe(1)
  expect(JSON.parse(stdout).map(({ errorCount }) => errorCount)).toEqual([1, 1])
  expect(app.read("loads.txt")).toBe(oneLoad)
})

describe("the worker", () => {
  const workerFor = (code, timeoutMs = 30_000) =>
    new BlockingWorker(pathToFileURL(project({ "job.js": code }).path("job.js")), timeoutMs)

  test.each([
    ["cannot be loaded", 'import "./missing.js"', "missing.js"],
    ["exits", "export default () => process.exit(0)", "was ended"],
    [
      "crashes",
      'export default () => new Promise(() => setTimeout(() => { throw new Error("late") }))',
      "late",
    ],
    ["never answers", "export default () => { for (;;); }", "no answer within 0.5 seconds", 500],
  ])("fails and does not hang if it %s", (_, code, message, timeoutMs) => {
    const worker = workerFor(code, timeoutMs)
    expect(() => worker.call()).toThrow(message)
    expect(() => worker.call()).toThrow(message)
  })

  test("keeps its state after a call that throws", () => {
    const worker = workerFor("let calls = 0; export default (given) => ++calls + given.length")
    expect(() => worker.call(null)).toThrow("TypeError")
    expect(worker.call("")).toBe(2)
  })
})
