import fs from "node:fs"
import { describe, expect, test } from "vitest"
import { check } from "../../../../dist/src/commands/check/check.js"
import { applyDropIn, planDropIn } from "../../../../dist/src/commands/init/drop-in.js"
import { init } from "../../../../dist/src/commands/init/init.js"
import { findScanner } from "../../../../dist/src/compiler/tailwind/installation.js"
import { project } from "../../../support/fixtures.js"
import { ENTRY, IMPORT, REPOSITORY } from "../../../support/project.js"

const VITE = 'import tw from "@tailwindcss/vite"\nexport default { plugins: [tw()] }\n'
const call = (classes) => `import clsx from "clsx"\nexport const a = clsx("${classes}")\n`
const optionsOf = (app, file = "package.json") => JSON.parse(app.read(file)).tailfold
const dropIn = async ({ root }) => applyDropIn(root, await planDropIn(root))

describe("a config that is made elsewhere", () => {
  test.each([
    'import { defineConfig } from "@repo/vite"\nexport default defineConfig(async () => ({ application: {}, vite: {} }))',
    'import * as own from "@repo/vite"\nexport default own.mergeConfig(base, {})',
    'const { defineConfig } = require("@repo/vite")\nmodule.exports = defineConfig({})',
    'export { default } from "@repo/vite"',
    'export { web as default } from "@repo/vite"',
    'import { create } from "@repo/vite"\nconst config = create({})\nexport default config',
    'module.exports = require("@repo/vite").web',
  ])("is left alone, and its source is named: %s", async (text) => {
    const app = project({ "vite.config.js": text })
    const [outcome] = (await init(app.root)).outcomes
    expect(outcome.reason).toContain("comes from `@repo/vite`")
    expect(app.read("vite.config.js")).toBe(text)
  })

  test.each([
    ["manual", "const defineConfig = (own) => own.vite\nexport default defineConfig({ vite: {} })"],
    ["edited", 'import { defineConfig } from "vitest/config"\nexport default defineConfig({})'],
    ["edited", 'const vite = require("vite")\nmodule.exports = vite.defineConfig({})'],
  ])("is %s: %s", async (kind, text) => {
    expect((await init(project({ "vite.config.js": text }).root)).outcomes[0].kind).toBe(kind)
  })

  test("does not fail the command if it is only for the tests", () => {
    const files = {
      "vite.config.js": VITE,
      "vitest.config.js": 'export { default } from "@repo/testing"',
    }
    const { output, status } = project(files).cli(["init"])
    expect(output).toContain(
      "vitest.config.js: not changed, because its config comes from `@repo/testing`",
    )
    expect(status).toBe(0)
  })
})

describe("a package inside the project with a Tailwind entry of its own", () => {
  const FILES = {
    "vite.config.js": VITE,
    "a.js": call("flex"),
    "docs/package.json": { name: "docs" },
    "docs/site.css": `${ENTRY}@theme { --color-docs: red }`,
    "docs/page.js": call("text-docs"),
  }

  test("is left out of the drop-in and of its account", async () => {
    const app = project(FILES)
    expect((await init(app.root)).entry).toMatch(/app\.css$/)
    expect((await dropIn(app)).kept).toEqual([])
    expect(optionsOf(app).exclude).toEqual(["docs"])
    expect(optionsOf(app, "docs/package.json")).toBeUndefined()
    const { account, diagnostics } = await check({ root: app.root })
    expect([account.compiled.length, account.left, diagnostics]).toEqual([1, [], []])
  })

  test("stays in if the app imports from it", async () => {
    const app = project({ ...FILES, "b.js": 'export * from "./docs/page.js"' })
    await dropIn(app)
    expect(optionsOf(app).exclude).toBeUndefined()
  })
})

test("--css chooses among several entries, and is kept in package.json", () => {
  const app = project({ "vite.config.js": VITE, "src/site.css": ENTRY, "a.js": call("flex") })
  expect(app.cli(["init", "--css", "gone.css"]).output).toContain("There is no file gone.css")
  expect(app.read("vite.config.js")).toBe(VITE)
  const args = ["init", "..", "--drop-in", "--css", "site.css"]
  const { output, status } = app.cli(args, { cwd: app.path("src") })
  expect([output, status]).toEqual([expect.stringContaining("Compiled: 1 of 1"), 0])
  expect(optionsOf(app).css).toBe("src/site.css")
  expect(app.cli(["init", "--css", "app.css"]).output).toContain("which is another file")
})

test("finds Tailwind where only a workspace package depends on it", async () => {
  const app = project({
    "package.json": { dependencies: { next: "*", ui: "*" } },
    "app.css": null,
    "../ui/package.json": { name: "ui" },
    "../ui/globals.css": ENTRY,
    "../ui/node_modules/@tailwindcss/postcss/package.json": {},
    "../ui/node_modules/@tailwindcss/oxide/package.json": {},
  })
  fs.unlinkSync(app.path("../node_modules"))
  app.link("node_modules/ui", "../ui")
  for (const name of ["tailwindcss", "@tailwindcss/node"])
    app.link(`../ui/node_modules/${name}`, `${REPOSITORY}/node_modules/${name}`)
  expect(await init(app.root)).toMatchObject({
    entry: expect.stringMatching(/globals\.css$/),
    missing: [],
  })
  expect(findScanner(app.root)).toBe(app.path("../ui/node_modules/@tailwindcss/oxide"))
})

test("asks for Tailwind's plugin in the release that the project has", async () => {
  const app = project({
    "package.json": { dependencies: { next: "*" } },
    "app.css": "@tailwind utilities;",
    "node_modules/tailwindcss/package.json": { version: "4.1.7" },
  })
  fs.unlinkSync(app.path("../node_modules"))
  expect((await init(app.root)).missing).toEqual([
    expect.stringContaining("`npm install -D @tailwindcss/postcss@4.1.7`"),
  ])
})

test("asks for the parser that Astro no longer brings", async () => {
  const app = project({
    "package.json": { dependencies: { astro: "*" } },
    "node_modules/astro/package.json": { name: "astro", version: "7.0.0" },
  })
  fs.unlinkSync(app.path("../node_modules"))
  const advice = expect.stringContaining("`npm install -D @astrojs/compiler`")
  expect((await init(app.root)).missing).toContainEqual(advice)
  app.write({ "node_modules/astro/node_modules/@astrojs/compiler/package.json": {} })
  expect((await init(app.root)).missing).not.toContainEqual(advice)
})

test("Next 14 with Turbopack is set up for aliases, and refused for macros", async () => {
  const manifest = { scripts: { dev: "next dev --turbo" }, dependencies: { next: "14.2.0" } }
  const app = project({ "package.json": manifest, "a.js": IMPORT })
  await expect(init(app.root)).rejects.toThrow(/a\.js uses the macros.*Next\.js 15 or later/)
  expect(app.exists("next.config.mjs")).toBe(false)
  app.write({ "a.js": call("flex") })
  expect((await init(app.root)).missing).toEqual([expect.stringContaining("as they are written")])
})

test("names a tsconfig.json whose encoding hides its paths", async () => {
  const paths = JSON.stringify({ compilerOptions: { paths: { "@/*": ["./*"] } } })
  const app = project({
    "tsconfig.json": Buffer.from(`\uFEFF${paths}`, "utf16le"),
    "a.js": 'import { cn } from "@/utils"\nexport const a = cn("flex")',
    "utils.js": "export const cn = (names) => names",
  })
  await expect(planDropIn(app.root)).rejects.toThrow(/Save .*tsconfig\.json as UTF-8/)
})

describe("formatting", () => {
  test("package.json keeps its byte-order mark and its line ends", async () => {
    const app = project({
      "package.json": '\uFEFF{\r\n  "name": "a"\r\n}\r\n',
      "a.js": call("flex mine"),
    })
    await dropIn(app)
    expect(app.read("package.json")).toMatch(/^\uFEFF(?:[^\r\n]+\r\n){9,}$/)
  })

  test.each(["  ", "\t"])("package.json stays as package managers write it", async (indent) => {
    const print = (json) => `${JSON.stringify(json, null, indent)}\n`
    const app = project({ "package.json": print({ name: "app" }), "a.js": call("flex mine ours") })
    await dropIn(app)
    expect(optionsOf(app).keep).toEqual(["mine", "ours"])
    expect(app.read("package.json")).toBe(print(JSON.parse(app.read("package.json"))))
  })

  const withBiome = (config) =>
    project({
      "package.json": { devDependencies: { "@biomejs/biome": "*" } },
      "biome.json": { formatter: { indentStyle: "tab" } },
      "vite.config.js": config,
    })
  const IMPORTS = [
    'import tw from "@tailwindcss/vite";\n',
    'import { defineConfig } from "vite";\n',
  ]
  const OURS = 'import tailfold from "tailfold/vite";\n'

  test("the project's formatter is run on what is new, and on what had passed it", async () => {
    const rest = (plugins) => `\nexport default defineConfig({ plugins: [${plugins}] });\n`
    const app = withBiome(IMPORTS.join("") + rest("tw()"))
    await init(app.root)
    expect(app.read("vite.config.js")).toBe(IMPORTS.join(OURS) + rest("tw(), tailfold()"))
    expect(app.read(".vscode/settings.json")).toMatch(/^\{\n\t"tailwindCSS/)
  })

  test("it is not run on a file that it would have changed anyway", async () => {
    const app = withBiome(`${IMPORTS.join("")}export   default { plugins: [] }`)
    await init(app.root)
    expect(app.read("vite.config.js")).toContain("export   default { plugins: [tailfold()] }")
  })
})
