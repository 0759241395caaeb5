import { buildCss, transform } from "tailfold"
import { expect, test } from "vitest"
import { errorsOf, project } from "../../../../support/fixtures.js"
import { migrateProject } from "../../../../support/migration.js"
import { IMPORT } from "../../../../support/project.js"
import { mask } from "../../../../support/snippet.js"

const compile = (name, text) => transform(text, { filename: `/project/${name}` })?.code
const CODE = `${IMPORT}const row = tw\`p-3\`\n`

test.each([
  [
    "a.vue",
    `<template><p :class="row">😀</p></template>\n<script setup>\n${CODE}</script>\n<style>p {}</style>`,
  ],
  [
    "a.vue",
    `<script setup lang="ts" generic="T extends Array<string>">\n${CODE}let a = <T>b\n</script>`,
  ],
  [
    "a.vue",
    `\uFEFF<!-- <script>{</script> -->\r\n<template />\r\n<script lang='tsx'>${CODE}</script >`,
  ],
  [
    "a.svelte",
    `<svelte:head><script>{</script></svelte:head><script>${CODE}$: a = b</script><p class={row} />`,
  ],
  [
    "a.svelte",
    `<script lang="ts">${CODE}const a: string = "<style>"</script><p><script type="application/ld+json">{"a": 1, "b": 2}</script></p>`,
  ],
  [
    "a.astro",
    `---\n${CODE}if (a) return b as C\n---\n<p class={row}>---</p><script>import type { A } from "tailfold/macro"</script>`,
  ],
])("both passes read the script of %s, and nothing else changes (%#)", async (name, text) => {
  const app = project({ [name]: text })
  const { code } = transform(text, { filename: app.path(name) })
  expect(mask(code)).toBe(text.replace(CODE, '\nconst row = "#"\n'))
  expect((await buildCss({ root: app.root })).css).toContain(`.${/tf\w+/.exec(code)[0]}`)
})

test("helpers go in the script that the other can see, and its constants are resolved", () => {
  const code = compile(
    "a.svelte",
    `<script>${IMPORT}const b = (c) => cx(tw\`\${pad}\`, c)</script><script module>import { cx as join } from "tailfold/macro"\nconst pad = "p-1", a = (c) => join("m-1", c)</script>`,
  )
  const [instance, module] = code.split("<script module>")
  expect(instance).not.toContain("function _tf")
  expect(mask(instance)).toContain('"#"')
  expect(module).toContain("function _tf")
})

test.each([
  ["a.astro", `<p />\n<script>import { tw } from "tailfold/macro"</script>`, "2:23", "`<script>`"],
  ["a.vue", `<template />\n<script setup>${IMPORT}tw\`flexx\`</script>`, "3:4", "`flexx`"],
  ["a.astro", `---\n${IMPORT}const = 1\n---`, "3:7", "Syntax error"],
])("an error in %s has its place (%#)", async (name, text, place, words) => {
  const errors = await errorsOf({ [name]: text })
  expect(errors.map(({ line, column }) => `${line}:${column}`)).toEqual([place])
  expect(errors[0].message).toContain(words)
})

test.each([
  [
    "a.vue",
    `<script setup>${CODE}</script><template><circle :cx="a.cx(1)" title="cx(1)" />cx("p-1")<!-- {{ tw\`a\` }} --></template>`,
  ],
  [
    "a.svelte",
    `<script>${CODE}</script><code>cx("p-1") {"tw(1)"} {myvariants(1)}</code><style>p { a: cx(1) }</style>`,
  ],
])("prose, strings and other names in the markup of %s are left alone", (name, text) => {
  expect(mask(compile(name, text))).toContain('const row = "#"')
})

test("an instance script may hide a name of the module script", () => {
  const code = compile(
    "a.svelte",
    `<script>let tw = b</script><script module>${CODE}</script>{tw\`p-1\`}`,
  )
  expect(mask(code)).toContain('row = "#"\n</script>{tw`p-1`}')
})

test("the CLI leaves no source-map comment in markup", () => {
  const app = project({ "src/a.svelte": `<script>${CODE}</script>` })
  expect(app.cli(["build", "src", "--source-maps", "--out-dir", "out"]).status).toBe(0)
  expect(app.read("out/a.svelte")).toMatch(/"tf\w+"\n<\/script>$/)
})

test("the migration leaves a component alone, since its markup may call what the script imports", async () => {
  const text = `<script setup>import { clsx } from "clsx"\nconst a = clsx("p-1", b)</script><template><p :class="clsx('m-1', a)" /></template>`
  const app = project({
    "a.vue": text,
    "b.js": 'import { clsx } from "clsx"\nclsx("p-1", window.b)',
  })
  await migrateProject(app)
  expect(app.read("a.vue")).toBe(text)
  expect(app.read("b.js")).toContain("tailfold/macro")
})
