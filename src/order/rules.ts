import { compareText, obtain } from "../maps.js"
import type { List } from "../read/list.js"
import type { Declaration } from "../tailwind/flatten.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Utility } from "../tailwind/utility.js"
import { type Block, blocksOf } from "./blocks.js"
import type { ClassTests } from "./class-tests.js"
import { LEVEL_LAYERS, levelLayer } from "./layers.js"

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
  declarations: Declaration[]
}

interface Entry {
  styled: Styled
  block: Block
  layer: number
  variants: number
  /** The positions of the block's utilities. */
  indexes: number[]
  context: string
}

const layouts = new WeakMap<Tailwind, WeakMap<List, Block[]>>()

function compareNumbers(a: number[], b: number[]): number {
  const at = a.findIndex((value, index) => value !== b[index])
  return at === -1 ? a.length - b.length : (a[at] as number) - (b[at] ?? -1)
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
    compareText(x.selector.text, y.selector.text) ||
    compareNumbers(a.indexes, b.indexes) ||
    compareText(x.body, y.body) ||
    compareText(a.styled.owner, b.styled.owner)
  )
}

function selectorOf({ styled: { owner }, block }: Entry, tests: ClassTests): string {
  let text = ""
  for (const part of block.selector.parts) {
    if (typeof part === "string") text += part
    else if (part.kind === "owner") text += part.bare ? owner : `:where(${owner})`
    else if (part.kind === "test") text += tests.widen(part.test)
    else {
      const { name, classSelector } = block.utilities[0] as Utility
      text += tests.widen({ text: classSelector, operator: "~=", value: name, insensitive: false })
    }
  }
  return text
}

/** The rules for these classes in the order that decides who wins, and the utilities that they use. */
export function orderRules(
  tailwind: Tailwind,
  classes: Styled[],
  tests: ClassTests,
): { rules: Rule[]; utilities: Set<Utility> } {
  const known = obtain(layouts, tailwind, () => new WeakMap())
  const utilities = new Set<Utility>()
  const entries = classes.flatMap((styled) =>
    obtain(known, styled.list, () => blocksOf(tailwind, styled.list.utilities)).map(
      (block): Entry => {
        for (const utility of block.utilities) utilities.add(utility)
        const positions = block.utilities.map(({ name }) => tailwind.positionOf(name))
        const layer = LEVEL_LAYERS.indexOf(levelLayer(styled.list.level, block.important))
        return {
          styled,
          block,
          layer,
          variants: positions[0]?.variants ?? 0,
          indexes: positions.map(({ index }) => index),
          context: styled.within.join("{") + block.context,
        }
      },
    ),
  )
  entries.sort(compareEntries)

  const rules: Rule[] = []
  for (const [index, entry] of entries.entries()) {
    const { styled, block } = entry
    const selector = { text: selectorOf(entry, tests), list: styled.list }
    const [previous, rule] = [entries[index - 1], rules.at(-1)]
    const isAlike =
      previous?.layer === entry.layer &&
      previous.context === entry.context &&
      previous.block.selector === block.selector &&
      previous.block.important === block.important
    if (
      rule &&
      isAlike &&
      rule.declarations === previous.block.declarations &&
      previous.block.body === block.body
    ) {
      // `:where(.a), :where(.b)` matches several times faster than `:where(.a, .b)`.
      rule.selectors.push(selector)
      rule.declarations = block.declarations
    } else if (
      rule &&
      isAlike &&
      rule.selectors.length === 1 &&
      rule.selectors[0]?.text === selector.text
    ) {
      rule.declarations = [...rule.declarations, ...block.declarations]
    } else {
      rules.push({
        layer: LEVEL_LAYERS[entry.layer] as string,
        important: block.important,
        within: [...styled.within, ...block.within],
        selectors: [selector],
        declarations: block.declarations,
      })
    }
  }
  return { rules, utilities }
}
