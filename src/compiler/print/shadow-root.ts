import type { Root } from "postcss"
import type { FlatRule } from "../tailwind/flatten.js"

// Tailwind gives its variables their initial values with `@property`, and in a rule for `*` under a
// test for old browsers. Inside a shadow root `@property` has no effect, so the test has to go.

const withFileButton = (selectors: string[]): string[] =>
  selectors.includes("*") ? [...new Set([...selectors, "::file-selector-button"])] : selectors

/** A rule of initial values that applies in every browser. */
export function forShadowRoot(rule: FlatRule): FlatRule {
  return {
    ...rule,
    within: rule.within.filter((each) => !each.startsWith("@supports")),
    selectors: withFileButton(rule.selectors),
  }
}

/** Does the same to the rules in Tailwind's own stylesheet. */
export function exposeInitialValues(stylesheet: Root): void {
  stylesheet.walkAtRules("layer", (layer) => {
    if (layer.params !== "properties") return
    layer.walkAtRules("supports", (test) => {
      if (!test.params.includes("-moz-orient")) return
      test.walkRules((rule) => {
        rule.selectors = withFileButton(rule.selectors)
      })
      test.replaceWith(test.nodes ?? [])
    })
  })
}
