import assert from "node:assert/strict"
import fc from "fast-check"
import { transform as minify } from "lightningcss"
import postcss from "postcss"
import { printSheet } from "../../dist/src/compiler/print/print.js"
import { IMPORT } from "../support/project.js"

const PIECES = [
  ..."\"'`\\{}[]()<>;:,.!@#$%&*+-_=/|~^?a1é🎉\0\x01\v\x7f\u00a0\u2028\ufeff",
  ...[
    "\ud800",
    "/*",
    "*/",
    "${",
    "</style>",
    "<!--",
    "\\\\",
    "\\'",
    "url(",
    "var(--a)",
    "--theme(",
    "--spacing(",
    "color-mix(",
    "!important",
    "::before",
    ":is(",
    "@media",
    "[class*='a']",
    "\\0",
    "red",
    "1px",
    "body",
  ],
]
const SHAPES = [
  "§",
  "p-§",
  "§:flex",
  "w-[§]",
  "w-(--§)",
  "bg-red-500/[§]",
  "bg-[url(§)]",
  "content-['§']",
  'content-["§"]',
  "animate-[§]",
  "[§:a]",
  "[--a:§]",
  "[§]:flex",
  "[&§]:flex",
  "[&_.§]:flex",
  "[@media§]:flex",
  "[@§]:flex",
  "data-[§]:flex",
  "data-[a='§']:flex",
  "has-[§]:flex",
  "not-[§]:flex",
  "nth-[§]:flex",
  "supports-[§]:flex",
  "min-[§]:flex",
  "@md/§:flex",
  "group-hover/§:flex",
  "group-[§]:flex",
]

const TOKEN = fc
  .tuple(
    fc.constantFrom(...SHAPES),
    fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 4 }),
  )
  .map(([shape, pieces]) => shape.replace("§", () => pieces.join("")))

export const TOKENS = fc.array(fc.noBias(TOKEN), { minLength: 1, maxLength: 40, size: "max" })

/** The declarations that a browser's parser finds at the very end of a stylesheet, at its top level. */
function endsAtTopLevel(css) {
  const code = Buffer.from(`${css}#end{top:0}`)
  return minify({ filename: "a.css", code, minify: true, errorRecovery: true })
    .code.toString()
    .endsWith("#end{top:0}")
}

/**
 * Throws if tokens crash a build, get neither CSS nor an error, or break out of their rules.
 * `warm` is a Project of `app`. Returns how many of the tokens compiled.
 */
export async function checkTokens(app, warm, tokens) {
  const lines = tokens.map((token) => `cx(${JSON.stringify(token)})\n`)
  app.write({ "index.js": `${IMPORT}${lines.join("")}cx("print:z-77")` })
  const { compiled, diagnostics } = await warm.build()
  assert(compiled, diagnostics[0]?.message)
  const { css, sourceMap } = printSheet(compiled.sheet)
  assert.doesNotMatch(css, /<\/style|<!--/i)
  assert(endsAtTopLevel(css), `The stylesheet is left open.\n${css}`)
  assert(sourceMap().mappings.length > 0)
  let selectors = ""
  postcss.parse(css).walkAtRules("layer", ({ params, nodes }) => {
    if (params === "components") selectors += nodes.join("")
  })
  assert(selectors.includes("z-index: 77"), `A rule has left its layer.\n${css}`)
  let count = 0
  for (const [index, { name }] of compiled.collection.lists.slice(0, -1).entries()) {
    if (!name || diagnostics.some(({ line }) => line === index + 2)) continue
    assert(selectors.includes(name), `${JSON.stringify(tokens[index])} has no CSS and no error.`)
    count++
  }
  return count
}
