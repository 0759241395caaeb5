import { describe, expect, test } from "vitest"
import { IMPORT } from "../support/project.js"
import { outcomeOf, PASSING_BOX, READING_BOX, VERDICT_FILES } from "../support/verdict-app.js"
import { BUNDLERS } from "./support/bundlers.js"
import { eventually } from "./support/dev-steps.js"
import { appFor } from "./support/vite.js"

// Each script builds to dist/ with a cache on disk, or with the argument `watch` goes on building.
// tailfold/postcss, and under webpack tailfold/babel, are listed too and must follow the plugin.

const HEAD = `import fs from "node:fs"
import path from "node:path"
const watch = process.argv[2] === "watch"
const loadPlugins = () => Promise.all(["@tailwindcss/postcss", "tailfold/postcss"].map(async (name) => (await import(name)).default()))
`

const compiler = (name, more) => `${HEAD}
import tailfold from "tailfold/${name}"
const compiler = bundle({
  mode: watch ? "development" : "production", devtool: false, entry: "./src/main.js",
  optimization: { minimize: false }, performance: false,
  ${more}
})
const report = (error, stats) => {
  console.log(error ?? stats.toString("errors-warnings"), "done")
  if (error || stats.hasErrors()) process.exitCode = 1
  if (!watch) compiler.close(() => {})
}
if (watch) compiler.watch({}, report)
else compiler.run(report)`

const HOSTS = {
  webpack: `import bundle from "webpack"
  import Extract from "mini-css-extract-plugin"
  ${compiler(
    "webpack",
    `cache: { type: "filesystem", cacheDirectory: path.resolve(".cache") },
    module: { rules: [
      { test: /\\.jsx$/, loader: "babel-loader", options: { presets: [["@babel/preset-react", { runtime: "automatic" }]], plugins: ["tailfold/babel"] } },
      { test: /\\.css$/, use: [Extract.loader, "css-loader", "postcss-loader"] },
    ] },
    plugins: [new Extract(), tailfold()],`,
  )}`,
  Rspack: `import { rspack as bundle } from "@rspack/core"
  ${compiler(
    "rspack",
    `cache: { type: "persistent", storage: { type: "filesystem", directory: path.resolve(".cache") } },
    module: { rules: [
      { test: /\\.jsx$/, loader: "builtin:swc-loader", options: { jsc: { parser: { syntax: "ecmascript", jsx: true }, transform: { react: { runtime: "automatic" } } } } },
      { test: /\\.css$/, loader: "postcss-loader", type: "css" },
    ] },
    plugins: [tailfold()],`,
  )}`,
  esbuild: `${HEAD}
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
    entryPoints: ["src/main.js"], outdir: "dist", bundle: true, jsx: "automatic", packages: "external", plugins: [tailfold(), tailwind],
  })
  if (watch) await build.watch()
  else await build.rebuild().finally(build.dispose)`,
  Rollup: `${HEAD}
  import { transformSync } from "esbuild"
  import * as rollup from "rollup"
  import styles from "rollup-plugin-postcss"
  import tailfold from "tailfold/rollup"
  const jsx = { name: "jsx", transform: (code, id) => id.endsWith("x") ? transformSync(code, { loader: "jsx", jsx: "automatic" }).code : null }
  const config = {
    input: "src/main.js", external: /^react/, output: { dir: "dist" },
    plugins: [jsx, styles({ extract: true, config: false, plugins: await loadPlugins() }), tailfold()],
  }
  if (watch) rollup.watch(config).on("event", ({ code, error }) => console.log(error?.message ?? "", code === "END" ? "done" : ""))
  else {
    const cache = fs.existsSync(".cache") ? JSON.parse(fs.readFileSync(".cache", "utf8")) : undefined
    // The CSS plugin forgets the stylesheets that come from the cache.
    if (cache) cache.modules = cache.modules.filter(({ id }) => !id.endsWith(".css"))
    const bundle = await rollup.rollup({ ...config, cache })
    await bundle.write(config.output)
    fs.writeFileSync(".cache", JSON.stringify(bundle.cache))
  }`,
}

async function appWith(name, files) {
  const app = await appFor(BUNDLERS, {
    ...VERDICT_FILES,
    "postcss.config.js":
      'export default { plugins: { "@tailwindcss/postcss": {}, "tailfold/postcss": {} } }',
    "build.js": HOSTS[name],
    ...files,
  })
  const output = () => [app.read("dist/main.js"), app.read("dist/main.css")]
  const build = () =>
    app.run("node", ["build.js"], { env: { NODE_ENV: "production" } }).then(output)
  return { ...app, output, build }
}

describe.each(Object.keys(HOSTS))("%s", (name) => {
  test("a warm cache equals a cold one after another file has changed the verdict", async () => {
    const app = await appWith(name)
    const compiled = await app.build()
    expect(outcomeOf(...compiled)).toBe("compiled")
    app.write({ "src/box.jsx": READING_BOX })
    const left = await app.build()
    expect(outcomeOf(...left)).toBe("left")
    app.write({ ".cache": null })
    expect(await app.build()).toEqual(left)
    app.write({ "src/box.jsx": PASSING_BOX })
    expect(await app.build()).toEqual(compiled)
  })

  test("watch mode follows the verdict in both directions", async () => {
    const app = await appWith(name)
    await app.start("node", ["build.js", "watch"]).waitFor(/done/)
    for (const [box, outcome] of [
      [READING_BOX, "left"],
      [PASSING_BOX, "compiled"],
    ]) {
      // A watcher is only ready a moment after its build.
      await new Promise((resolve) => setTimeout(resolve, 400))
      app.write({ "src/box.jsx": box })
      await eventually(() => outcomeOf(...app.output())).toBe(outcome)
    }
  })

  test("the bundle has one copy of a helper", async () => {
    const part = `${IMPORT}export default (more) => cx("p-1", more)`
    const app = await appWith(name, {
      "src/a.js": part,
      "src/b.js": part,
      "src/main.js":
        'import "./app.css"\nimport a from "./a.js"\nimport b from "./b.js"\nconsole.log(a(["x"]), b({ y: 1 }))',
    })
    const [script] = await app.build()
    expect(script.match(/function \w*join/g)).toHaveLength(1)
    app.write({ "dist/run.cjs": script })
    expect((await app.run("node", ["dist/run.cjs"])).output).toMatch(/^tf\w+ x tf\w+ y\n$/)
  })
})
