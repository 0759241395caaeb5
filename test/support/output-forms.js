import { optimize } from "@tailwindcss/node"
import tailwind from "@tailwindcss/postcss"
import postcss from "postcss"
import tailfold from "tailfold/postcss"
import { load } from "./compile.js"

const flattened = (css) => optimize(css, { minify: false }).code
const minified = (css) => optimize(css, { minify: true }).code

/** Visits the rules of the utilities layer that have no rule around them. */
function withUtilityRules(css, visit) {
  const root = postcss.parse(css)
  const rules = []
  const gather = (container) => {
    for (const node of container.nodes ?? []) node.type === "rule" ? rules.push(node) : gather(node)
  }
  root.walkAtRules("layer", (layer) => {
    if (layer.params === "utilities") gather(layer)
  })
  for (const rule of rules) visit(rule)
  return root.toString()
}

const split = (css) =>
  withUtilityRules(css, (rule) =>
    rule.replaceWith(rule.selectors.map((selector) => rule.clone({ selector }))),
  )

/** As Tailwind 4.1 prints a utility with variants: the class outermost, and its conditions inside. */
const nested = (css) =>
  withUtilityRules(css, (rule) => {
    const [, name, rest] = /^(\.[\w-]+\\:(?:\\.|[\w-])+)([^,]*)$/.exec(rule.selector) ?? []
    if (!name) return
    let nodes = rule.clone().nodes
    let outermost = rule
    while (outermost.parent.name === "media") {
      outermost = outermost.parent
      nodes = [outermost.clone({ nodes: [] }).append(nodes)]
    }
    if (rest) nodes = [postcss.rule({ selector: `&${rest}` }).append(nodes)]
    outermost.before(postcss.rule({ selector: name }).append(nodes))
    let emptied = rule
    while (emptied !== outermost && emptied.parent.nodes.length === 1) emptied = emptied.parent
    emptied.remove()
  })

/** The forms in which Tailwind's releases and settings hand over one and the same stylesheet. */
export const OUTPUT_FORMS = {
  "as printed": (css) => css,
  nested,
  "flat and joined": flattened,
  "minified and joined": minified,
  "minified and not joined": (css) => split(minified(css)),
}

/** A build that hands Tailwind's output to tailfold/postcss in one of these forms. */
export const buildInForm = (form) => async (app) => {
  const from = app.path("app.css")
  const run = (plugin, css) => postcss([plugin]).process(css, { from, map: false })
  const printed = await run(tailwind({ base: app.root, optimize: false }), app.read("app.css"))
  const input = OUTPUT_FORMS[form](printed.css)
  const { css } = await run(tailfold({ root: app.root }), input)
  return { input, css, exports: await load(app) }
}
