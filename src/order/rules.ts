import { compareText, obtain } from "../maps.js"
import type { List } from "../read/list.js"
import type { Declaration } from "../tailwind/flatten.js"
import { mentionsItself } from "../tailwind/selector.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Utility } from "../tailwind/utility.js"
import { type Block, blocksOf, haveSameBody } from "./blocks.js"
import type { ClassTests } from "./class-tests.js"
import { LEVEL_LAYERS, levelIndex } from "./layers.js"

/** A list under a class, perhaps only for some widths. */
export interface Styled {
  list: List
  rank: number
  name: string
  /** The compound selector that goes inside `:where()`. */
  owner: string
  within: string[]
}

/** A finished rule. */
export interface Rule {
  /** One of `LEVEL_LAYERS`. */
  layer: string
  important: boolean
  within: string[]
  /** Each selector, with the list that it is for. */
  selectors: { text: string; list: List }[]
  /** One shorter selector that matches what `selectors` do, where that is no slower. */
  joined?: string
  declarations: Declaration[]
}

interface Entry {
  styled: Styled
  block: Block
  layer: number
  variants: number
  /** The positions of the block's utilities, last first. */
  indexes: number[]
  context: string
}

const layouts = new WeakMap<Tailwind, WeakMap<List, Block[]>>()

function compareNumbers(a: number[], b: number[]): number {
  for (let at = 0; at < a.length && at < b.length; at++)
    if (a[at] !== b[at]) return (a[at] as number) - (b[at] as number)
  return a.length - b.length
}

/**
 * One block of rules per class would be wrong: an option's `p-1` would beat the base's `lg:p-9`. So
 * all blocks are sorted together, with Tailwind's variant order above the rank.
 */
function compareEntries(a: Entry, b: Entry): number {
  const [x, y] = [a.block, b.block]
  return (
    a.layer - b.layer ||
    (x.selector.strength === y.selector.strength ? 0 : x.selector.strength - y.selector.strength) ||
    a.variants - b.variants ||
    Number(y.reachesOut) - Number(x.reachesOut) ||
    a.styled.rank - b.styled.rank ||
    (x.reachesOut ? compareNumbers(a.indexes, b.indexes) : 0) ||
    x.turn - y.turn ||
    // What is left is a tie between classes. Like beside like lets rules merge, and compresses well.
    Number(x.important) - Number(y.important) ||
    compareText(a.context, b.context) ||
    (x.selector === y.selector ? 0 : compareText(x.selector.text, y.selector.text)) ||
    compareNumbers(a.indexes, b.indexes) ||
    compareText(a.styled.owner, b.styled.owner)
  )
}

function selectorOf({ block }: Entry, owner: string, tests: ClassTests, isList = false): string {
  let text = ""
  for (const part of block.selector.parts) {
    if (typeof part === "string") text += part
    else if (part.kind === "owner") text += part.bare && !isList ? owner : `:where(${owner})`
    else if (part.kind === "test") text += tests.widen(part.test)
    else {
      const { name, classSelector } = block.utilities[0] as Utility
      text += tests.widen({ text: classSelector, operator: "~=", value: name, insensitive: false })
    }
  }
  return text
}

function isAlike(a: Entry, b: Entry): boolean {
  return (
    a.layer === b.layer &&
    a.context === b.context &&
    a.block.selector === b.block.selector &&
    a.block.important === b.block.important
  )
}

/** One rule for entries that differ only in their class. */
function ruleOf(run: Entry[], tests: ClassTests): Rule {
  const first = run[0] as Entry
  const { selector, important, within, declarations } = first.block
  // Browsers look `:where(.a)` up by its class, but try `:where(.a, .b)` on every element unless
  // the selector has another key.
  const canJoin = run.length > 1 && selector.hasOtherKey && !mentionsItself(selector)
  return {
    layer: LEVEL_LAYERS[first.layer] as string,
    important,
    within: first.styled.within.concat(within),
    selectors: run.map((entry) => ({
      text: selectorOf(entry, entry.styled.owner, tests),
      list: entry.styled.list,
    })),
    joined: canJoin
      ? selectorOf(first, run.map(({ styled }) => styled.owner).join(", "), tests, true)
      : undefined,
    declarations,
  }
}

/** The rules for these classes in the order that decides who wins, and the utilities that they use. */
export function orderRules(
  tailwind: Tailwind,
  classes: Styled[],
  tests: ClassTests,
): { rules: Rule[]; utilities: Set<Utility> } {
  const known = obtain(layouts, tailwind, () => new WeakMap())
  const utilities = new Set<Utility>()
  const entries: Entry[] = []
  for (const styled of classes) {
    const { list } = styled
    const widths = styled.within.join("{")
    for (const block of obtain(known, list, () => blocksOf(tailwind, list.utilities))) {
      const indexes: number[] = []
      let variants = 0
      for (let at = block.utilities.length - 1; at >= 0; at--) {
        const utility = block.utilities[at] as Utility
        const position = tailwind.positionOf(utility.name)
        utilities.add(utility)
        indexes.push(position.index)
        variants = position.variants
      }
      entries.push({
        styled,
        block,
        layer: levelIndex(list.level, block.important),
        variants,
        indexes,
        context: widths + block.context,
      })
    }
  }
  entries.sort(compareEntries)

  const runs: Entry[][] = []
  for (const entry of entries) {
    const run = runs.at(-1)
    if (
      run &&
      isAlike(run[0] as Entry, entry) &&
      haveSameBody((run[0] as Entry).block, entry.block)
    )
      run.push(entry)
    else runs.push([entry])
  }
  const rules: Rule[] = []
  for (const [index, run] of runs.entries()) {
    const [rule, previous] = [ruleOf(run, tests), rules.at(-1)]
    const isSequel =
      previous?.selectors.length === 1 &&
      run.length === 1 &&
      previous.selectors[0]?.text === rule.selectors[0]?.text
    if (isSequel && isAlike(runs[index - 1]?.[0] as Entry, run[0] as Entry))
      previous.declarations = [...previous.declarations, ...rule.declarations]
    else rules.push(rule)
  }
  return { rules, utilities }
}
