import { afterAll, beforeAll, expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { buildLibrary, libraryFiles } from "../support/libraries.js"
import { ENTRY } from "../support/project.js"
import { BUNDLERS } from "./support/bundlers.js"
import { serve } from "./support/serve.js"
import { appFor, builtText, htmlFor, startDev, VITE_REACT } from "./support/vite.js"

const { newPage, open } = useBrowser()

const CODE = "export const card = tw`bg-brand p-2 m-1! dark:underline dark:p-9`"
const THEME = "@theme { --color-brand: rgb(1, 2, 3); }"
const FILES = libraryFiles({ name: "@acme/ui" }, CODE, THEME)

const compiler = (name, setUp, rest) => `import tailfold from "tailfold/${name}"
${setUp}
bundle({ mode: "production", entry: "./src/index.js", output: { filename: "index.js" }, plugins: [tailfold()], ${rest} }, (error, stats) => {
  if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only"))
})`
const NATIVE_CSS =
  'experiments: { css: true }, module: { rules: [{ test: /\\.css$/, type: "css" }] }'

/** For each host, its packages and a script that builds src/index.js to dist/. */
const HOSTS = {
  Vite: (options) => [
    VITE_REACT,
    `import tailfold from "tailfold/vite"
import { build } from "vite"
await build({ plugins: [tailfold(${options})], build: { lib: { entry: "src/index.js", formats: ["es"], fileName: "index" } } })`,
  ],
  Rollup: (options) => [
    BUNDLERS,
    `import { rollup } from "rollup"
import styles from "rollup-plugin-postcss"
import tailfold from "tailfold/rollup"
const packages = { name: "packages", resolveId: (id) => id === "@acme/ui" ? new URL(import.meta.resolve(id)).pathname.replaceAll("%20", " ") : null }
const bundle = await rollup({ input: "src/index.js", plugins: [packages, styles({ extract: true }), tailfold(${options})] })
await bundle.write({ dir: "dist" })`,
  ],
  esbuild: (options) => [
    BUNDLERS,
    `import { build } from "esbuild"
import tailfold from "tailfold/esbuild"
await build({ entryPoints: ["src/index.js"], outdir: "dist", bundle: true, format: "esm", minify: true, plugins: [tailfold(${options})] })`,
  ],
  webpack: () => [BUNDLERS, compiler("webpack", 'import bundle from "webpack"', NATIVE_CSS)],
  Rspack: () => [
    BUNDLERS,
    compiler("rspack", 'import { rspack as bundle } from "@rspack/core"', NATIVE_CSS),
  ],
}

let reference
beforeAll(async () => {
  reference = await buildLibrary(FILES)
})
afterAll(() => reference?.remove())

test.each(["Vite", "Rollup", "esbuild"])(
  "%s builds the library that the CLI builds",
  async (name) => {
    const [packages, script] = HOSTS[name]('{ library: true, root: "src" }')
    const library = await appFor(packages, {
      ...FILES,
      "build.js": script,
      "demo/page.js": FILES["src/index.js"].replace("p-2", "p-3"),
    })
    expect((await library.run("node", ["build.js"])).output).not.toMatch(
      /warn|\[(?:plugin )?tailfold/i,
    )
    const manifest = library.read("dist/tailfold.manifest.json")
    expect(manifest).toBe(reference.read("dist/tailfold.manifest.json"))
    const [card] = Object.keys(JSON.parse(manifest).classes)
    expect(library.read("dist/index.js")).toContain(card)

    // A minifier must leave the order of the layers as it is.
    const app =
      "@layer theme, base, components, utilities; @layer base { p { padding: 1px } } @layer utilities { p { margin: 2px !important } }"
    const sheets = [library.read("dist/tailfold.css"), app]
    for (const order of [sheets, sheets.toReversed()]) {
      const page = await open(order.join("</style><style>"), `<p class="${card}"></p>`)
      const read = (property) => page.style("p", property)
      expect(
        await Promise.all(["background-color", "padding-top", "margin-top"].map(read)),
      ).toEqual(["rgb(1, 2, 3)", "8px", "2px"])
    }

    library.write({ "src/index.js": FILES["src/index.js"].replace("p-2", "flexx"), dist: null })
    const { status, output } = await library.run("node", ["build.js"], { mayFail: true })
    expect([status, library.exists("dist/tailfold.manifest.json")]).toEqual([1, false])
    expect(output).toContain("Tailwind has no utility `flexx`")
  },
)

/** An app without macros of its own, which adopts a library whose code imports its stylesheet. */
function adopterFiles(main) {
  const installed = (name) => `node_modules/@acme/ui/${name}`
  const published = ["package.json", "dist/tailfold.css", "dist/tailfold.manifest.json"]
  return {
    ...Object.fromEntries(published.map((name) => [installed(name), reference.read(name)])),
    [installed("dist/index.js")]: `import "./tailfold.css"\n${reference.read("dist/index.js")}`,
    "package.json": { type: "module", tailfold: { libraries: ["@acme/ui"] } },
    "app.css": `${ENTRY}@custom-variant dark (&:where(.dark, .dark *));\n@theme { --spacing: 10px; }`,
    "src/index.js": `${main}\nimport { card } from "@acme/ui"\ndocument.body.innerHTML = \`<p class="\${card}"></p>\``,
  }
}

async function checkAdopted(url) {
  const page = await newPage({ colorScheme: "dark" })
  await page.goto(url)
  await page.waitForSelector("p")
  const read = () =>
    Promise.all(["padding-top", "text-decoration-line"].map((name) => page.style("p", name)))
  expect(await read()).toEqual(["20px", "none"])
  await page.evaluate(() => document.documentElement.classList.add("dark"))
  expect(await read()).toEqual(["90px", "underline"])
}

test.each(["Rollup", "esbuild", "webpack", "Rspack"])(
  "%s adopts a library, and empties its stylesheet",
  async (name) => {
    const [packages, script] = HOSTS[name]("")
    const app = await appFor(packages, { ...adopterFiles(""), "build.js": script })
    await app.run("node", ["build.js"])
    app.write({
      "dist/index.html": `<style>${builtText(app, ".css")}</style><body><script type="module" src="index.js"></script>`,
    })
    await checkAdopted(await serve(app.path("dist")))
  },
)

test("Vite adopts a library in dev and in a build, also with the config of a library", async () => {
  const app = await appFor(VITE_REACT, {
    ...adopterFiles('import "../app.css"'),
    "index.html": htmlFor("/src/index.js"),
    "vite.config.js": `import tailwindcss from "@tailwindcss/vite"
import tailfold from "tailfold/vite"
export default { plugins: [tailwindcss(), tailfold({ library: true })] }`,
  })
  await checkAdopted((await startDev(app)).url)
  await app.run("vite", ["build"])
  expect(app.exists("dist/tailfold.manifest.json")).toBe(false)
  await checkAdopted(await serve(app.path("dist")))
})
