import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping"
import { optimize } from "@tailwindcss/node"
import postcss from "postcss"
import tailfold from "tailfold/postcss"
import { describe, expect, test } from "vitest"
import { Project } from "../../../../dist/src/compiler/project.js"
import { addToText } from "../../../../dist/src/hosts/shared/css-text.js"
import { plainCss } from "../../../support/compile.js"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"

function originOf(css, map, pattern) {
  const lines = css.slice(0, css.search(pattern)).split("\n")
  const position = { line: lines.length, column: lines.at(-1).length }
  const { source, line } = originalPositionFor(new TraceMap(map), position)
  return `${source}:${line}`
}

const HOVER = /:where\(\.tf\w+\):hover/

describe.each([
  ["as Tailwind prints it", (css) => css],
  ["minified", (css) => optimize(css, { minify: true }).code],
])("the source map of a stylesheet, %s,", (_, finish) => {
  const create = async () => {
    const app = project({ "src/a.js": `${IMPORT}tw\`flex\`\ntw\`hover:p-1\`` })
    return { app, input: finish(await plainCss(app, ["order-7"])), from: app.path("app.css") }
  }

  test("leads to the lists and to Tailwind's text under a bundler", async () => {
    const { app, input, from } = await create()
    const build = await new Project({ root: app.root }).build()
    const { code, map } = await addToText(input, from, build, { sourceMap: true })
    expect(originOf(code, map, HOVER)).toBe(`${app.path("src/a.js")}:3`)
    const line = input.slice(0, input.indexOf(".order-7")).split("\n").length
    expect(originOf(code, map, /\.order-7/)).toBe(`${from}:${line}`)
  })

  test("leads to the lists under PostCSS", async () => {
    const { app, input, from } = await create()
    const { css, map } = await postcss([tailfold({ root: app.root })]).process(input, {
      from,
      to: from,
      map: { inline: false },
    })
    expect(originOf(css, map.toJSON(), HOVER)).toBe(`${app.path("src/a.js")}:3`)
  })
})
