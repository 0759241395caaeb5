import { expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { ENTRY, IMPORT } from "../support/project.js"
import { eventually } from "./support/dev-steps.js"
import { serve } from "./support/serve.js"
import { appFor, htmlFor, overlay, startDev, VITE } from "./support/vite.js"

const { newPage } = useBrowser()

const script = (list) => `${IMPORT}import type { VariantProps } from "tailfold/macro"
const button = variants({ base: "px-1", variants: { size: { sm: "h-2", lg: "h-9" } } })
const size: VariantProps<typeof button>["size"] = "lg"
const row = (more?: string) => cx("mt-1", more)
const box = tw\`${list}\`
`
const braces = '<p id="a" class={button({ size })}>a</p><p id="b" class={row(box)}>b</p>'
const configOf = (imports, plugin) => `import tailwindcss from "@tailwindcss/vite"
import tailfold from "tailfold/vite"
${imports}
export default { plugins: [${plugin}, tailwindcss(), tailfold()] }`
const CLIENT = {
  ...VITE,
  vue: "3.5.48",
  "@vitejs/plugin-vue": "6.1.2",
  svelte: "5.61.1",
  "@sveltejs/vite-plugin-svelte": "7.3.3",
}

const FRAMEWORKS = {
  Vue: {
    packages: CLIENT,
    file: "src/App.vue",
    source: (
      list,
    ) => `<template><p id="a" :class="button({ size })">a</p><p id="b" :class="row(box)">b</p></template>
<script setup lang="ts">\n${script(list)}</script>\n<style scoped>p { top: 1px }</style>`,
    files: {
      "index.html": htmlFor("/src/main.js"),
      "vite.config.js": configOf('import vue from "@vitejs/plugin-vue"', "vue()"),
      "src/main.js":
        'import "./app.css"\nimport { createApp } from "vue"\nimport App from "./App.vue"\ncreateApp(App).mount("#root")',
    },
  },
  Svelte: {
    packages: CLIENT,
    file: "src/App.svelte",
    source: (list) =>
      `<script lang="ts">\n${script(list)}</script>\n${braces}<style>p { top: 1px }</style>`,
    files: {
      "index.html": htmlFor("/src/main.js"),
      "vite.config.js": configOf(
        'import { svelte } from "@sveltejs/vite-plugin-svelte"',
        "svelte()",
      ),
      "src/main.js":
        'import "./app.css"\nimport { mount } from "svelte"\nimport App from "./App.svelte"\nmount(App, { target: document.body })',
    },
  },
  // This release brings Vite 6, the oldest that the plugin supports.
  Astro: {
    packages: { ...VITE, vite: "6.4.1", astro: "5.18.2" },
    command: "astro",
    file: "src/pages/index.astro",
    source: (list) =>
      `---\nimport "../app.css"\n${script(list)}---\n<html><head></head><body>${braces}</body></html>`,
    files: {
      "astro.config.js": `import tailwindcss from "@tailwindcss/vite"
        import tailfold from "tailfold/vite"
        export default { devToolbar: { enabled: false }, vite: { plugins: [tailwindcss(), tailfold()] } }`,
    },
  },
}

test.each(Object.keys(FRAMEWORKS))(
  "macros work in the scripts and markup of %s, built and in dev",
  async (name) => {
    const { packages, files, file, source, command = "vite" } = FRAMEWORKS[name]
    const app = await appFor(packages, { ...files, "src/app.css": ENTRY, [file]: source("mt-5") })
    const options = { env: { ASTRO_TELEMETRY_DISABLED: "1", ASTRO_DISABLE_UPDATE_CHECK: "true" } }
    const page = await newPage()
    // Astro reloads the page for each change.
    const styles = () => Promise.all([page.style("#a", "height"), page.style("#b", "margin-top")])

    expect((await app.run(command, ["build"], options)).output).not.toContain("[tailfold")
    await page.goto(await serve(app.path("dist")))
    await eventually(styles).toEqual(["36px", "20px"])

    await page.goto((await startDev(app, [command, "dev"], options)).url, { timeout: 120_000 })
    await eventually(styles).toEqual(["36px", "20px"])
    app.write({ [file]: source("mt-7") })
    await eventually(styles).toEqual(["36px", "28px"])
    app.write({ [file]: source("mt-7").replace("row(box)", "cx(tw`flexx`)") })
    await eventually(() => overlay(page)).toMatch(/no utility `?flexx/)
    app.write({ [file]: source("mt-9").replace("row(box)", "cx(box, tw`mt-8`)") })
    await eventually(styles).toEqual(["36px", "32px"])
  },
)

test("a Vue file may take its script and the Tailwind entry from other files", async () => {
  const { files } = FRAMEWORKS.Vue
  const app = await appFor(CLIENT, {
    ...files,
    "src/main.js": files["src/main.js"].replace('import "./app.css"', ""),
    "src/app.css": ENTRY,
    "src/script.js": `${IMPORT}export default { data: () => ({ box: tw\`mt-5\` }) }`,
    "src/App.vue":
      '<template><p :class="box" /></template><script src="./script.js" /><style src="./app.css" />',
  })
  await app.run("vite", ["build"])
  const page = await newPage()
  await page.goto(await serve(app.path("dist")))
  await eventually(() => page.style("p", "margin-top")).toBe("20px")
})
