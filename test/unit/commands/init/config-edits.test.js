import fs from "node:fs"
import { describe, expect, test } from "vitest"
import { init } from "../../../../dist/src/commands/init/init.js"
import { project } from "../../../support/fixtures.js"
import { REPOSITORY } from "../../../support/project.js"

const SETTINGS = ".vscode/settings.json"
const manifest = (...names) => ({
  "package.json": { name: "app", dependencies: Object.fromEntries(names.map((n) => [n, "*"])) },
})

/** Runs init twice on a file in which «…» marks what must be added and ‹…› what must go. */
async function expectEdit(name, marked, others = {}) {
  const before = marked.replace(/«[^»]*»|[‹›]/g, "")
  const after = marked.replace(/‹[^›]*›|[«»]/g, "")
  const app = project({ ...others, [name]: before })
  await init(app.root)
  expect(app.read(name)).toBe(after)
  const { outcomes } = await init(app.root)
  expect(outcomes.find(({ task }) => task.file === app.path(name)).kind).toBe("unchanged")
}

const NEXT = 'import { withTailfold } from "tailfold/next"'
const VITE = 'import tailfold from "tailfold/vite"'

describe("edits", () => {
  test.each([
    [
      "next.config.ts",
      `import type { NextConfig } from "next";«\n${NEXT};»\n\nconst config: NextConfig = {};\n\nexport default «withTailfold(»config«)»;\n`,
    ],
    [
      "next.config.mjs",
      `// @ts-check\n«${NEXT}\n\n»/** @type {import('next').NextConfig} */\nconst config = {}\nexport default «withTailfold(»withMdx(config)«)»\n`,
    ],
    [
      "next.config.js",
      `\uFEFF'use strict';\r\nconst path = require('path'); // why«\r\nconst { withTailfold } = require('tailfold/next');»\r\nmodule.exports = «withTailfold(»async (phase) => ({})«)»;\r\n`,
    ],
    [
      "next.config.js",
      `«const { withTailfold } = require("tailfold/next")\n\n»module.exports = {}\nconst { wrap } = require("wizard")\nmodule.exports = «withTailfold(»wrap(module.exports)«)»\n`,
    ],
    [
      "next.config.mjs",
      `\uFEFF«${NEXT}\n\n»‹export default ›async function config() {}«\n\nexport default withTailfold(config)»\n`,
    ],
    ["next.config.ts", `«${NEXT}\n\n»export default «withTailfold(»{} satisfies Config«)»`],
    ["next.config.mjs", `${NEXT}\nexport default other(withTailfold({}))`],
    ["next.config.mjs", `${NEXT}\nexport default «withTailfold(»{}«)»`],
    ["next.config.mjs", `// ${NEXT}\n«${NEXT}\n\n»export default «withTailfold(»{}«)»`],
    [
      "vite.config.ts",
      `import react from 'react'«\nimport tailfold from 'tailfold/vite'»\n\nexport default defineConfig({\n  plugins: [react()«, tailfold()»],\n})\n`,
    ],
    [
      "vite.config.js",
      `import a from "a";«\r\n${VITE};»\r\nexport default defineConfig(({ mode }) => ({\r\n\tplugins: [\r\n\t\ta(), // first«\r\n\t\ttailfold(),»\r\n\t],\r\n}));\r\n`,
    ],
    [
      "vite.config.mts",
      `«${VITE}\n\n»export default {\n    plugins: [\n        (a() as any)«,» // last«\n        tailfold()»\n    ].filter(Boolean)\n}`,
    ],
    [
      "vite.config.js",
      `«${VITE}\n\n»export default defineConfig(async ({ command }) => {\n  const other = () => { return 1 }\n  if (command) return { base: "/"«, plugins: [tailfold()]» }\n  return {«\n    plugins: [tailfold()],\n  »}\n})`,
    ],
    [
      "vite.config.js",
      `«${VITE}\n\n»const plugins = [a()«, tailfold()»]\nconst config = ci ? { plugins } : { ...base, plugins }\nexport { config as default }`,
    ],
    ["vite.config.js", `«${VITE}\n\n»export default { plugins: «[»make()«, tailfold()]» }`],
    [
      "vite.config.js",
      `import { plugins } from "./x"«\n${VITE}»\nexport default { «plugins: [»plugins«, tailfold()]» }`,
    ],
    [
      "vite.config.js",
      `«import tailfold2 from "tailfold/vite"\n\n»const tailfold = 1\nexport default { plugins: [«tailfold2()»] }`,
    ],
    [
      "vite.config.cjs",
      `«const tailfold = require("tailfold/vite")\n\n»module.exports = { plugins: [«tailfold()»] }`,
    ],
    [
      "vitest.config.js",
      `«${VITE}\n\n»export default mergeConfig(base, { test: {}«, plugins: [tailfold()]» })`,
    ],
    ["vitest.config.js", `import vite from "./vite.config"\nexport default mergeConfig(vite, {})`],
    [
      "astro.config.mjs",
      `import { defineConfig } from "astro/config"«\n${VITE}»\nexport default defineConfig({ vite: { plugins: [tailwindcss()«, tailfold()»] } })`,
    ],
    [
      "astro.config.ts",
      `«${VITE}\n\n»export default defineConfig({ site: "/"«, vite: { plugins: [tailfold()] }» })`,
    ],
    [
      "nuxt.config.ts",
      `«${VITE}\n\n»export default defineNuxtConfig({\n  vite: {\n    server: {},«\n    plugins: [tailfold()],»\n  },\n})`,
    ],
    [
      "vitest.config.js",
      `import { getViteConfig } from "astro/config"\nexport default getViteConfig({})`,
    ],
    [".babelrc", `// JSON5\n{\n  presets: ['react']«,\n  'plugins': ['tailfold/babel']»\n} // end`],
    ["babel.config.json", `{ "plugins": [["a", {}]«, "tailfold/babel"»] }`],
    ["babel.config.json", `{ "plugins": ["macros"] }`],
    ["babel.config.json", `{ "presets": ["react-app"] }`],
    [
      "babel.config.json",
      `{ "env": { "test": { "plugins": ["macros"] } }«, "plugins": ["tailfold/babel"]» }`,
    ],
    [
      "babel.config.js",
      `module.exports = function (api) {\n  api.cache(true)\n  return { plugins: [«"tailfold/babel"»] }\n}`,
    ],
    [
      "package.json",
      `{\n  "babel": { "plugins": [«"tailfold/babel"»] },\n  "postcss": { "plugins": { "@tailwindcss/postcss": {}«, "tailfold/postcss": {}» } }\n}`,
    ],
  ])("%s, case %#", (name, marked) => expectEdit(name, marked))

  test.each([
    [
      "postcss.config.mjs",
      `const config = {\n  plugins: {\n    "@tailwindcss/postcss": {},«\n    "tailfold/postcss": {},»\n    cssnano: {},\n  },\n};\nexport default config;`,
    ],
    [".postcssrc.json", `{ "plugins": ["@tailwindcss/postcss"«, "tailfold/postcss"», "cssnano"] }`],
    [
      "postcss.config.cjs",
      `module.exports = { plugins: [require('@tailwindcss/postcss')«, require('tailfold/postcss')»] }`,
    ],
    [
      "postcss.config.js",
      `import tw from "@tailwindcss/postcss"«\nimport tailfold from "tailfold/postcss"»\nexport default { plugins: [tw()«, tailfold()», nano()] }`,
    ],
  ])("%s", (name, marked) => expectEdit(name, marked, { ".babelrc": "{}" }))

  const FUNCTIONS = '"tailwindCSS.classFunctions": ["tw", "cx", "variants", "styled"]'
  // The manual gives the settings that were tried in the extension.
  const manual = fs.readFileSync(`${REPOSITORY}/docs/editor.md`, "utf8")
  const key = "tailwindCSS.experimental.classRegex"
  const patterns = JSON.parse(/```json\n(\{\s*"tailwindCSS.*?)\n```/s.exec(manual)[1])[key]
  const REGEX = `"${key}": ${JSON.stringify(patterns).replaceAll('",', '", ')}`
  test.each([
    `\uFEFF{\r\n\t// Mine\r\n\t"a": 1, // too«\r\n\t${FUNCTIONS},\r\n\t${REGEX},»\r\n}\r\n`,
    `{\n  "tailwindCSS.classFunctions": ["cva", "cx"«, "tw", "variants", "styled"»]«,\n  ${REGEX}»\n}`,
    `{\n  // Nothing yet«\n  ${FUNCTIONS},\n  ${REGEX}»\n}`,
    `// Nothing yet«\n{\n  ${FUNCTIONS},\n  ${REGEX}\n}\n»`,
  ])("the editor's settings, case %#", (marked) => expectEdit(SETTINGS, marked, manifest("next")))
})

test.each([
  [manifest("next", "vite"), ["next.config.mjs"]],
  [{ ...manifest("vite"), "index.html": "" }, ["vite.config.mjs"]],
  [manifest("@babel/core", "@tailwindcss/postcss"), ["babel.config.json", "postcss.config.mjs"]],
])("creates the configs that are missing, case %#", async (files, names) => {
  const app = project(files)
  const { outcomes } = await init(app.root)
  expect(outcomes.map(({ kind, task }) => [kind, task.file])).toEqual(
    [...names, SETTINGS].map((name) => ["created", app.path(name)]),
  )
  const again = await init(app.root)
  expect(new Set(again.outcomes.map(({ kind }) => kind))).toEqual(new Set(["unchanged"]))
})

test.each([
  ["vite.config.js", "export default { ...base }", "spread"],
  ["vite.config.js", "export default { plugins: [], ...base }", "spread"],
  ["vite.config.js", "export default makeConfig()", "not written out"],
  ["vite.config.js", "const c = {}\nc.plugins = []\nexport default c", "not written out"],
  ["vite.config.js", "const a = b, b = a\nexport default a", "not written out"],
  ["vite.config.js", "", "top level"],
  ["next.config.js", "if (a) module.exports = {}", "top level"],
  ["next.config.js", "module.exports = {}\nmodule.exports.webpack = f", "changed after"],
  ["next.config.js", "\nmodule.exports = {", "line 2 does not parse"],
  ["next.config.js", Buffer.from("\uFEFFmodule.exports = {}", "utf16le"), "UTF-16"],
])("leaves %s alone where an edit is not safe: %s", async (name, text, reason) => {
  const app = project({ [name]: text })
  const [outcome] = (await init(app.root)).outcomes
  expect(outcome.reason).toContain(reason)
  expect(fs.readFileSync(app.path(name))).toEqual(Buffer.from(text))
})

test("prints what it did, and the lines for what it could not do", () => {
  const { output, status } = project({ "vite.config.js": "export default make()" }).cli(["init"])
  expect(output).toContain("found Vite, and the Tailwind entry app.css.")
  expect(output).toMatch(/vite.config.js: not changed.*\n\n +import tailfold from "tailfold\/vite"/)
  expect(output).toContain(".vscode/settings.json: created")
  expect(status).toBe(1)
})

test("says what is not installed, for the project's package manager", async () => {
  const app = project({ ...manifest("next"), "pnpm-lock.yaml": "", "app.css": null })
  for (const link of ["node_modules/tailfold", "../node_modules"]) fs.unlinkSync(app.path(link))
  expect((await init(app.root)).missing).toEqual([
    expect.stringContaining("`pnpm add tailfold`"),
    expect.stringContaining("`pnpm add -D tailwindcss @tailwindcss/postcss`"),
    expect.stringContaining("No Tailwind entry was found"),
  ])
})

test("takes any of Tailwind's plugins, and says when Vite runs none", async () => {
  const next = project({
    ...manifest("next"),
    "node_modules/tailwindcss/package.json": { version: "4.3.0" },
    "node_modules/@tailwindcss/turbopack/package.json": {},
    "app.css": "@tailwind utilities;",
  })
  fs.unlinkSync(next.path("../node_modules"))
  expect((await init(next.root)).missing).toEqual([])

  const vite = project({ "vite.config.js": "export default {}" })
  expect((await init(vite.root)).missing).toEqual([
    expect.stringContaining("does not run Tailwind"),
  ])
  vite.write({
    "vite.config.js": 'import tw from "@tailwindcss/vite"\nexport default { plugins: [tw()] }',
  })
  expect((await init(vite.root)).missing).toEqual([])
})

test("changes nothing under Tailwind 3, or without a known host", async () => {
  const old = { "node_modules/tailwindcss/package.json": { version: "3.4.0" } }
  const app = project({ ...manifest("next"), ...old })
  await expect(init(app.root)).rejects.toThrow("Tailwind 3.4.0 is installed")
  expect(app.exists("next.config.mjs")).toBe(false)
  await expect(init(project({}).root)).rejects.toThrow("uses none of Next, Vite, Astro")
})

test("uses the editor's settings at the root of a monorepo, and keeps links", async () => {
  const app = project({
    ".git/HEAD": "",
    [SETTINGS]: "{}",
    "web/package.json": {},
    "shared.js": "export default {}",
  })
  app.link("web/vite.config.js", "shared.js")
  await init(app.path("web"))
  expect(app.read(SETTINGS)).toContain("classFunctions")
  expect(app.read("shared.js")).toContain("tailfold()")
})
