import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping"
import { describe, expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { plainCss } from "../support/compile.js"
import { IMPORT } from "../support/project.js"
import { BUNDLERS } from "./support/bundlers.js"
import {
  CASES_ALIASES,
  CASES_CSS,
  CLIENT_ENTRY,
  caseFiles,
  checkCases,
  classesIn,
  liveSource,
  setLayer,
} from "./support/cases.js"
import { checkWarmCache, eventually } from "./support/dev-steps.js"
import { serve } from "./support/serve.js"
import { appFor, builtText } from "./support/vite.js"

const { newPage } = useBrowser()

// Each script builds to dist/, or with the argument `watch` goes on building.
const HEAD = `import fs from "node:fs"
import path from "node:path"
const watch = process.argv[2] === "watch"
const { plugins: postcssPlugins } = (await import("./postcss.config.js")).default
const loadPlugins = () => Promise.all(Object.keys(postcssPlugins).map(async (name) => (await import(name)).default()))
`
const runCompiler = `const report = (error, stats) => {
  console.log(error ?? stats.toString("errors-warnings"), "done")
  if (error || stats.hasErrors()) process.exitCode = 1
  if (!watch) compiler.close(() => {})
}
if (watch) compiler.watch({}, report)
else compiler.run(report)`

const webpack = ({
  plugin = "tailfold()",
  babel = "",
  css = '{ loader: "css-loader", options: { importLoaders: 1 } }, "postcss-loader"',
} = {}) => `${HEAD}
import Extract from "mini-css-extract-plugin"
import tailfold from "tailfold/webpack"
import webpack from "webpack"
const compiler = webpack({
  mode: watch ? "development" : "production",
  devtool: process.env.MAPS ? "source-map" : false,
  entry: "./src/main.jsx",
  cache: { type: "filesystem", cacheDirectory: path.resolve("node_modules/.cache") },
  optimization: { minimize: false },
  performance: false,
  module: { rules: [
    { test: /\\.jsx$/, loader: "babel-loader", options: { presets: [["@babel/preset-react", { runtime: "automatic" }]], plugins: [${babel}] } },
    { oneOf: [{ test: /\\.css$/, use: [Extract.loader, ${css}] }] },
  ] },
  plugins: [new Extract(), ${plugin}],
})
${runCompiler}`

const rspack = `${HEAD}
import { rspack } from "@rspack/core"
import tailfold from "tailfold/rspack"
const compiler = rspack({
  mode: watch ? "development" : "production",
  entry: "./src/main.jsx",
  performance: false,
  module: { rules: [
    { test: /\\.jsx$/, loader: "builtin:swc-loader", options: { jsc: { parser: { syntax: "ecmascript", jsx: true }, transform: { react: { runtime: "automatic" } } } } },
    { test: /\\.css$/, loader: "postcss-loader", type: "css" },
  ] },
  plugins: [tailfold()],
})
${runCompiler}`

const esbuild = (plugins = "tailfold(), tailwind") => `${HEAD}
import { context } from "esbuild"
import postcss from "postcss"
import tailfold from "tailfold/esbuild"
const tailwind = { name: "tailwind", setup(build) {
  build.onLoad({ filter: /\\.css$/ }, async ({ path: from }) => {
    const { css } = await postcss(await loadPlugins()).process(fs.readFileSync(from), { from })
    return { contents: css, loader: "css" }
  })
  build.onEnd(() => console.log("done"))
} }
const build = await context({
  entryPoints: ["src/main.jsx"], outdir: "dist", bundle: true, minify: !watch, sourcemap: Boolean(process.env.MAPS),
  jsx: "automatic", loader: { ".png": "file" }, plugins: [${plugins}],
})
if (watch) await build.watch()
else await build.rebuild().catch(() => { process.exitCode = 1 }).finally(build.dispose)`

const rollup = (extract = true) => `${HEAD}
import { buildSync, transformSync } from "esbuild"
import * as rollup from "rollup"
import styles from "rollup-plugin-postcss"
import tailfold from "tailfold/rollup"
const jsx = { name: "jsx", transform: (code, id) => id.endsWith("x") ? transformSync(code, { loader: "jsx", jsx: "automatic" }).code : null }
const config = {
  input: "src/main.jsx", external: /^react/, output: { dir: "dist" },
  plugins: [jsx, styles({ extract: ${extract}, config: false, plugins: await loadPlugins() }), tailfold()],
}
if (watch) rollup.watch(config).on("event", ({ code, error }) => console.log(error?.message ?? "", code === "END" ? "done" : ""))
else {
  await (await rollup.rollup(config)).write(config.output)
  // The browser needs React too.
  buildSync({ entryPoints: ["dist/main.js"], bundle: true, outfile: "dist/main.js", allowOverwrite: true })
}`

const postcssOf = (...more) =>
  `export default { plugins: { "@tailwindcss/postcss": {}, ${more.map((name) => `"${name}": {}`)} } }`
const HOSTS = { webpack: webpack(), Rspack: rspack, esbuild: esbuild(), Rollup: rollup() }
const WITHOUT_CSS = { "src/main.jsx": CLIENT_ENTRY.replace('import "./app.css"', "") }
const MANIFEST = { name: "app", type: "module", tailfold: { aliases: CASES_ALIASES } }
const PRODUCTION = { env: { NODE_ENV: "production" } }

async function appWith(script, files) {
  const cases = caseFiles({ typescript: false, aliases: true })
  const app = await appFor(BUNDLERS, {
    ...cases,
    "package.json": MANIFEST,
    "src/main.jsx": CLIENT_ENTRY,
    "postcss.config.js": postcssOf(),
    "build.js": script,
    "dist/index.html":
      '<link rel="stylesheet" href="tailfold.css"><link rel="stylesheet" href="main.css"><div id="root"></div><script src="main.js"></script>',
    // For the set-ups that leave a url() as it is written, as they do for plain utilities.
    "dist/sky.png": cases["src/sky.png"],
    ...files,
  })
  return {
    ...app,
    build: (options) => app.run("node", ["build.js"], { ...PRODUCTION, ...options }),
  }
}

async function checkPage(app, options) {
  const page = await newPage()
  await page.goto(await serve(app.path("dist")))
  await checkCases(page, app, options)
}

/** The compiled classes are in Tailwind's stylesheet once, and their utilities are not there again. */
function expectAdded(app) {
  expect(app.exists("dist/tailfold.css")).toBe(false)
  expect(app.read("dist/main.css").match(/font-size: ?21px/g)).toHaveLength(1)
  expect(app.read("dist/main.css")).not.toContain(".h-20")
}

async function checkUtilitiesLayer(app) {
  setLayer(app, "utilities")
  expect((await app.build()).output).not.toMatch(/warn|tailfold/i)
  await checkPage(app, { layer: "utilities" })
  expectAdded(app)
}

describe.each(Object.keys(HOSTS))("%s", (name) => {
  test("passes the shared cases in the utilities layer", async () => {
    await checkUtilitiesLayer(await appWith(HOSTS[name]))
  })

  test("adds the classes to Tailwind's stylesheet, also once beside tailfold/postcss", async () => {
    const app = await appWith(HOSTS[name])
    expect((await app.build()).output).not.toMatch(/warn|tailfold/i)
    await checkPage(app)
    expectAdded(app)
    app.write({ "postcss.config.js": postcssOf("tailfold/postcss"), node_modules: null })
    expect((await app.build()).output).not.toMatch(/warn|tailfold/i)
    expectAdded(app)
  })

  test("emits tailfold.css where Tailwind runs elsewhere, and fails for an unknown utility", async () => {
    const app = await appWith(HOSTS[name], WITHOUT_CSS)
    expect((await app.build()).output).toContain("are in tailfold.css")
    const theme = { root: import.meta.dirname, read: () => CASES_CSS }
    app.write({ "dist/main.css": await plainCss(theme, ["bg-[#ff0000]"]) })
    await checkPage(app)
    app.write({ "src/live.jsx": liveSource("flexx") })
    const { status, output } = await app.build({ mayFail: true })
    expect(status).toBe(1)
    expect(output).toMatch(/src\/live\.jsx:3:\d+/)
    expect(output).toContain("no utility `flexx`")
  })

  test.each([
    ["Tailwind's stylesheet", {}],
    ["tailfold.css", WITHOUT_CSS],
  ])("watch mode keeps %s up to date, through errors", async (_, files) => {
    // Tailwind then watches no source.
    const theme = CASES_CSS.replace('"tailwindcss"', '"tailwindcss" source(none)')
    const app = await appWith(HOSTS[name], { "src/app.css": theme, ...files })
    const watcher = app.start("node", ["build.js", "watch"])
    await watcher.waitFor(/done/)
    const css = () => builtText(app, ".css")
    const save = async (changes) => {
      // A watcher is only ready a moment after its build.
      await new Promise((resolve) => setTimeout(resolve, 400))
      app.write(changes)
    }
    await save({
      "src/new/part.js": `${IMPORT}export default tw\`pl-[71px]\``,
      "src/live.jsx": liveSource("pl-[61px]", { imports: 'import "./new/part.js"\n' }),
    })
    await eventually(css).toMatch(/61px[\s\S]*71px/)
    await save({ "src/live.jsx": liveSource("flexx") })
    await watcher.waitFor(/no utility `flexx`/)
    await save({ "src/live.jsx": liveSource("p-${window.n}") })
    await watcher.waitFor(/p-\$\{window/)
    await save({ "src/live.jsx": liveSource("pl-[62px]") })
    await eventually(css).toContain("62px")
    await save({ "src/app.css": theme.replace("13px", "17px") })
    await eventually(css).toContain("17px")
  })
})

test("webpack's cache on disk never holds stale classes", async () => {
  const app = await appWith(webpack({ css: '"css-loader", "@tailwindcss/webpack"' }))
  await checkWarmCache(app, {
    build: () => app.build().then(() => app.read("dist/main.css")),
    clearCaches: () => app.write({ node_modules: null }),
  })
  app.write({ "package.json": { ...MANIFEST, name: "renamed" } })
  await app.build()
  await checkPage(app)
  expectAdded(app)
})

test.each(["webpack", "esbuild"])("source maps from %s lead to the macro", async (name) => {
  const app = await appWith(HOSTS[name], {
    "src/main.jsx": `${IMPORT}import "./app.css"\n\ndocument.title = tw\`top-[93px]\``,
  })
  await app.build({ env: { ...PRODUCTION.env, MAPS: "1" } })
  const [className] = classesIn(app.read("dist/main.js"))
  for (const [file, text] of [
    ["main.css", `:where(.${className}`],
    ["main.js", `"${className}`],
  ]) {
    const lines = app.read(`dist/${file}`).split("\n")
    const index = lines.findIndex((line) => line.includes(text))
    const map = new TraceMap(app.read(`dist/${file}.map`))
    const found = originalPositionFor(map, { line: index + 1, column: lines[index].indexOf(text) })
    expect(`${found.source}:${found.line}`, file).toMatch(/src\/main\.jsx:4$/)
  }
})

test("each plugin can be required from a CommonJS config", async () => {
  const names = ["vite", "rollup", "esbuild", "webpack", "rspack"]
  const app = await appWith("", {
    "config.cjs": names
      .map((name) => `console.log(typeof require("tailfold/${name}")())`)
      .join("\n"),
  })
  expect((await app.run("node", ["config.cjs"])).output).toBe("object\n".repeat(names.length))
})

test("webpack works with the Babel and PostCSS plugins alone, in both layers", async () => {
  const app = await appWith(webpack({ plugin: "", babel: '"tailfold/babel"' }), {
    "postcss.config.js": postcssOf("tailfold/postcss"),
  })
  await app.build()
  await checkPage(app)
  expectAdded(app)
  await checkUtilitiesLayer(app)
})

test.each([
  ["esbuild runs Tailwind first", esbuild("tailwind, tailfold()"), "list tailfold() before"],
  ["Rollup puts the stylesheet in a script", rollup(false), 'add "tailfold/postcss"'],
])("says where the classes are if %s", async (_, script, remedy) => {
  const app = await appWith(script)
  const { output } = await app.build()
  expect(output).toContain("could not be added to src/app.css")
  expect(output).toContain(remedy)
  expect(app.read("dist/tailfold.css")).toContain("21px")
  app.write({ "postcss.config.js": postcssOf("tailfold/postcss"), "dist/tailfold.css": null })
  expect((await app.build()).output).not.toContain("could not be added")
  expect(app.exists("dist/tailfold.css")).toBe(false)
})

test.each(Object.keys(HOSTS))("%s refuses a file that the CSS pass does not scan", async (name) => {
  const app = await appWith(HOSTS[name], {
    "../outside/part.js": `${IMPORT}export default tw\`p-1\``,
    "src/main.jsx": 'import part from "../../outside/part.js"\nconsole.log(part)',
  })
  const { status, output } = await app.build({ mayFail: true })
  expect(status).toBe(1)
  expect(output).toContain('"include": ["../outside"]')
})
