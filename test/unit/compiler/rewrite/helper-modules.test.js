import { build } from "esbuild"
import { createElement } from "react"
import { renderToStaticMarkup } from "react-dom/server"
import { expect, test } from "vitest"
import {
  helperFolder,
  helperModules,
} from "../../../../dist/src/compiler/rewrite/helper-modules.js"
import { transformForHost } from "../../../../dist/src/compiler/transform.js"
import { aliasedFiles } from "../../../support/aliases.js"
import { evaluate } from "../../../support/compile.js"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"

const PART = `import { tv } from "tailwind-variants"
  import { cva } from "cva"
  ${IMPORT}
  const look = tv({ slots: { icon: "p-1" }, variants: { on: { true: { icon: "p-2" } } } })
  const wide = variants({ variants: { gap: { s: "gap-1", l: "gap-4" } }, responsive: { gap: ["md"] } })
  const child = cva({ composes: cva({ base: "flex" }), variants: { n: { 1: "m-1" } } })
  export const Box = styled("p", "p-3")
  export const classes = (more) =>
    [look({ on: true }).icon(), wide({ gap: { base: "s", md: "l" } }), child({ n: 1 }), cx("m-2", more)]`

async function bundle(app, host) {
  const virtual = helperModules("virtual")
  const setup = (bundler) => {
    bundler.onResolve({ filter: /^virtual\// }, ({ path }) => ({ path, namespace: "virtual" }))
    bundler.onLoad({ filter: /./, namespace: "virtual" }, ({ path }) => ({
      contents: virtual.get(path.slice("virtual/".length)),
    }))
    bundler.onLoad({ filter: /part\d\.js$/ }, ({ path: filename }) => ({
      contents: transformForHost(PART, { filename }, host).code,
    }))
  }
  const { outputFiles } = await build({
    entryPoints: [app.path("index.js")],
    bundle: true,
    write: false,
    format: "cjs",
    external: ["react"],
    plugins: [{ name: "compile", setup }],
  })
  const [{ text }] = outputFiles
  const { Box, classes } = evaluate(text, app.path("index.js"))
  const shown = [...classes(["x"]), renderToStaticMarkup(createElement(Box))]
  return { shown, copies: text.match(/tailfold: \{ config/g).length }
}

test.each([
  ["real files", helperFolder(), false],
  ["virtual modules, under a dev server", "virtual", true],
])("a bundle has one copy of each helper, from %s", async (_, helperModule, anchored) => {
  const app = project({
    ...aliasedFiles(),
    "part1.js": PART,
    "part2.js": PART,
    "index.js": 'export * from "./part1.js"; export * as other from "./part2.js"',
  })
  const verdict = { left: [], kept: [] }
  const inlined = await bundle(app, { anchored, verdict })
  expect(inlined.copies).toBe(2)
  expect(await bundle(app, { anchored, verdict, helperModule })).toEqual({ ...inlined, copies: 1 })
})

const compile = (name, text, options) =>
  transformForHost(text, { filename: `/project/${name}`, ...options }, { helperModule: "h" }).code

test("a file imports only the helpers that it calls, after its directive", () => {
  const code = compile("a.js", `"use client"\n${IMPORT}export const a = (b) => cx("p-1", b)`)
  expect(code).toMatch(/^"use client"\nimport \{ join as _tf_join \} from "h\/join.js";\s*export/)
})

test("a Vue file needs no second script for its imports", () => {
  const text = `<script setup>${IMPORT}</script><template><p :class="cx('p-1', $attrs.a)" /></template>`
  expect(compile("a.vue", text)).toMatch(/^<script setup>import \{ join.*<\/template>$/s)
})

test.each([
  ["a.js", 'const { cx } = require("tailfold/macro"); exports.a = (b) => cx("p-1", b)'],
  ["a.js", `${IMPORT}module.exports = (b) => cx("p-1", b)`],
  ["a.cts", `${IMPORT}export const a = (b) => cx("p-1", b)`],
  ["a.js", `${IMPORT}export const a = (b) => cx("p-1", b)`, { library: true }],
])("CommonJS and libraries keep their own helpers (%#)", (name, text, options) => {
  const code = compile(name, text, options)
  expect(code).toContain("function _tf_join")
  expect(code).not.toContain("import")
})
