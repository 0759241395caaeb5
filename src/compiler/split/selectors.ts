import { selectorSpecificity } from "@csstools/selector-specificity"
import parser from "postcss-selector-parser"
import { obtain } from "../maps.js"
import { replaceClasses } from "../tailwind/selector.js"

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

function parse(text: string): SelectorFacts {
  const selector = parser().astSync(text).first
  const { a, b, c } = selectorSpecificity(selector)
  return { specificity: (a * 1000 + b) * 1000 + c, requires: requiredBy(selector) }
}

/** Parsing is slow, and most selectors differ only in their classes. So each form is parsed once. */
export function createSelectorReader(): (text: string) => SelectorFacts {
  const forms = new Map<string, SelectorFacts>()
  return (text) => {
    const names: string[] = []
    const form = replaceClasses(text, (name) => `._${names.push(name) - 1}`)
    const { specificity, requires } = obtain(forms, form, () => parse(form))
    const nameOf = (numbered: string): string => names[Number(numbered.slice(1))] as string
    return { specificity, requires: requires.map((each) => each.map(nameOf)) }
  }
}
