import { selectorSpecificity } from "@csstools/selector-specificity"
import parser from "postcss-selector-parser"

/** What splitting needs to know of one selector. */
export interface SelectorFacts {
  /** Its three numbers as one. */
  specificity: number
  /** Sets of classes. The selector only matches on a page that has a class of each. */
  requires: string[][]
}

function requiredBy({ nodes }: parser.Selector): string[][] {
  return nodes.flatMap((node) => {
    if (node.type === "class") return [[node.value]]
    if (node.type !== "pseudo" || !/^:(?:is|where|has)$/.test(node.value)) return []
    const ways = node.nodes.map(requiredBy)
    if (ways.length === 1) return ways[0] as string[][]
    return ways.every(([first]) => first) ? [ways.flatMap(([first = []]) => first)] : []
  })
}

export function factsOf(text: string): SelectorFacts {
  const selector = parser().astSync(text).first
  const { a, b, c } = selectorSpecificity(selector)
  return { specificity: (a * 1000 + b) * 1000 + c, requires: requiredBy(selector) }
}
