import fs from "node:fs"
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping"
import { describe, expect, test } from "vitest"
import { plainCss } from "../../../support/compile.js"
import { project } from "../../../support/fixtures.js"
import { countTailwindRuns, loadInNext as load, runsIn } from "../../../support/next-loader.js"
import { ENTRY, IMPORT } from "../../../support/project.js"

function originOf(css, map, text) {
  const lines = css.slice(0, css.indexOf(text)).split("\n")
  const place = { line: lines.length, column: lines.at(-1).length }
  return originalPositionFor(new TraceMap(map), place)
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
  expect(originOf(css, map, ".tf")).toMatchObject({ source: app.path("index.jsx"), line: 3 })
  expect(originOf(css, map, ".p-1 ").source).toBe(app.path("app.css"))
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

describe("in dev, with Tailwind's PostCSS plugin", () => {
  /** Returns a function that saves files, and gives the stylesheet and how often Tailwind has run. */
  function serve(entry, files = {}, before = "") {
    const app = project({ "app.css": `@import "tailwindcss";${entry}`, "index.js": "", ...files })
    countTailwindRuns(app, before)
    return async (changes) => {
      app.write(changes)
      const { css, map } = await load(app, "app.css", app.read("app.css"))
      return { app, css, map, runs: runsIn(css) }
    }
  }
  const plain = (names) => ({ "index.js": `export default "${names}"` })

  test("a new utility takes its place among the others without another run", async () => {
    const save = serve("")
    await save(plain("order-1 order-3 md:order-1 md:order-3"))
    const { css, runs } = await save(plain("order-1 order-2 order-3 md:order-2 lg:order-1"))
    const names = css
      .match(/(?<=\.)[\w\\:]*order-\d/g)
      .join(" ")
      .replaceAll("\\", "")
    expect(names).toBe("order-1 order-2 order-3 md:order-1 md:order-2 md:order-3 lg:order-1")
    expect(css).toMatch(/@media \(width >= 48rem\) \{\s*\.md\\:order-2/)
    expect(runs).toBe(1)
  })

  test("a new utility brings its theme variable, and the map still leads to each source", async () => {
    const save = serve("\np { order: 9 }")
    await save(plain("md:order-1 md:order-3"))
    const { app, css, map, runs } = await save({
      "index.js": `${IMPORT}export const a = "md:order-2 text-lime-900"\nexport const b = tw\`order-7\``,
    })
    expect(css).toContain("--color-lime-900:")
    expect(originOf(css, map, "p {\n  order: 9")).toMatchObject({
      source: app.path("app.css"),
      line: 2,
    })
    expect(originOf(css, map, ":where(.tf")).toMatchObject({
      source: app.path("index.js"),
      line: 3,
    })
    expect(runs).toBe(1)
  })

  test("a name has no CSS where Tailwind would give it none", async () => {
    const entry = '@source not inline("order-4"); @source not "./unscanned.js";'
    const save = serve(entry, { "unscanned.js": "" })
    await save(plain("order-1"))
    const { css, runs } = await save({
      ...plain("order-2 order-4"),
      "unscanned.js": 'export default "order-5"',
    })
    expect(css.match(/(?<=\.)order-\d/g)).toEqual(["order-1", "order-2"])
    expect(runs).toBe(1)
  })

  test.each([
    ["a new file", { "page.html": '<p class="order-6">' }, ".order-6"],
    ["a theme variable", plain("var(--color-lime-900)"), "--color-lime-900:"],
    ["an imported stylesheet", { "more.css": "p { order: 8 }" }, "order: 8"],
  ])("%s has Tailwind run again", async (_, changes, wanted) => {
    const save = serve('@import "./more.css";', { "more.css": "" })
    expect((await save(plain("order-1"))).css).not.toContain(wanted)
    const { css, runs } = await save(changes)
    expect(css).toContain(wanted)
    expect(runs).toBe(2)
  })

  test("a plugin before Tailwind's runs on each save", async () => {
    const save = serve("", {}, '{ postcssPlugin: "other", Once() {} }, ')
    await save(plain("order-1"))
    expect((await save(plain("order-2"))).runs).toBe(2)
  })
})
