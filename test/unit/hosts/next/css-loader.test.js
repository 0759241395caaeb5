import fs from "node:fs"
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping"
import { expect, test } from "vitest"
import loader from "../../../../dist/src/hosts/next/css-loader.js"
import { plainCss } from "../../../support/compile.js"
import { project } from "../../../support/fixtures.js"
import { ENTRY, IMPORT } from "../../../support/project.js"

function load(app, name, input, options) {
  return new Promise((resolve, reject) => {
    const context = {
      resourcePath: app.path(name),
      rootContext: app.root,
      sourceMap: true,
      getOptions: () => ({
        bundler: "turbopack",
        version: "0",
        distDir: ".next",
        base: app.root,
        ...options,
      }),
      async: () => (error, css, map) => (error ? reject(error) : resolve({ css, map })),
      addDependency() {},
      addContextDependency() {},
      emitError: reject,
      emitWarning: reject,
    }
    loader.call(context, input)
  })
}

test.each(["app.css", "app.css.css"])(
  "adds the classes when Next calls the entry %s",
  async (name) => {
    const app = project("export default tw`order-7`")
    const { css } = await load(app, name, await plainCss(app))
    expect(css).toMatch(/:where\(\.tf\w+\) \{\s*order: 7/)
  },
)

test("prunes in dev, also once Tailwind prints names that are gone from the sources", async () => {
  const app = project("")
  const seen = []
  const save = async (plain, compiled) => {
    app.write({ "index.jsx": `${IMPORT}export default ["${plain}", tw\`${compiled}\`]` })
    seen.push(plain, compiled)
    const { css } = await load(app, "app.css", await plainCss(app, seen))
    return css.match(/(?<=\.)order-\d/g)
  }
  expect(await save("order-1", "order-2")).toEqual(["order-1"])
  expect(await save("order-1", "order-3")).toEqual(["order-1"])
  expect(await save("order-2", "order-3")).toEqual(["order-1", "order-2"])
})

test("maps a rule that stands between Tailwind's to its list", async () => {
  const app = project({
    "package.json": { name: "app", tailfold: { layer: "utilities" } },
    "index.jsx": `${IMPORT}export const plain = "order-1 p-1"\nexport default tw\`flex\``,
  })
  const { css, map } = await load(app, "app.css", await plainCss(app, ["order-1", "p-1"]))
  expect(css).toMatch(/\.order-1 .*\.tf\w+ \{\s*display: flex.*\.p-1 /s)
  const originOf = (text) => {
    const lines = css.slice(0, css.indexOf(text)).split("\n")
    const place = { line: lines.length, column: lines.at(-1).length }
    return originalPositionFor(new TraceMap(map), place)
  }
  expect(originOf(".tf")).toMatchObject({ source: app.path("index.jsx"), line: 3 })
  expect(originOf(".p-1 ").source).toBe(app.path("app.css"))
})

test("in dev, leaves out the classes of files that are neither imported nor just written", async () => {
  const part = (number) => `${IMPORT}export const part = tw\`order-${number}\``
  const app = project({
    "app/page.jsx": 'export { part as default } from "../parts/1.js"',
    ...Object.fromEntries([1, 2, 3].map((number) => [`parts/${number}.js`, part(number)])),
  })
  for (const number of [1, 2, 3]) fs.utimesSync(app.path(`parts/${number}.js`), 1000, 1000)
  const orders = async (options) =>
    (await load(app, "app.css", await plainCss(app), options)).css.match(/(?<=\border: )\d+/g)
  expect(await orders()).toEqual(["1"])
  expect(await orders({ prune: false })).toEqual(["1", "2", "3"])
  app.write({ "app/page.jsx": 'export { part as default } from "../parts/2.js"' })
  app.write({ "parts/3.js": part(4) })
  expect(await orders()).toEqual(["2", "4"])
})

test("runs each PostCSS plugin once where Next leaves its own pass out", async () => {
  const app = project({
    "index.jsx": `${IMPORT}export default tw\`order-7\``,
    "other.css": `${ENTRY}@source inline("order-5");`,
    "postcss.config.mjs": `const raise = (by) => ({
        postcssPlugin: "raise",
        Once: (root) => root.walkDecls("order", (each) => { each.value = String(+each.value + by) }),
      })
      export default { plugins: [raise(100), "@tailwindcss/postcss", raise(10)] }`,
  })
  const orders = async (name) => {
    const input = `${app.read(name)}\np { order: 1 }`
    const { css } = await load(app, name, input, { runsPostcss: true, css: "app.css" })
    return css.match(/(?<=\border: )\d+/g).sort()
  }
  expect(await orders("app.css")).toEqual(["111", "17"])
  expect(await orders("other.css")).toEqual(["111", "15"])
})
