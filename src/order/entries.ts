import { compareText, obtain } from "../maps.js"
import type { List } from "../read/list.js"
import type { Position, Tailwind } from "../tailwind/tailwind.js"
import { type Block, blocksOf } from "./blocks.js"
import { levelIndex } from "./layers.js"

/** A list under a class, perhaps only for some widths. */
export interface Styled {
  list: List
  rank: number
  name: string
  /** The compound selector that goes inside `:where()`. */
  owner: string
  within: string[]
}

/** Each list under its own class, at all widths. */
export function styledClasses(lists: Map<string, List>, ranks: Map<string, number>): Styled[] {
  return [...lists].map(([name, list]) => ({
    list,
    name,
    rank: ranks.get(name) ?? 0,
    owner: `.${name}`,
    within: [],
  }))
}

/** One block of one class. It is kept from build to build, for as long as its list is. */
export interface Entry {
  list: List
  owner: string
  block: Block
  /** An index of `LEVEL_LAYERS`. */
  layer: number
  /** The at-rules of the class's widths, and then the block's. */
  within: string[]
  /** `within` as text, for comparing. */
  context: string
  /** The positions of the block's utilities, last first. */
  positions: Position[]
  rank: number
  /** Where it stood in the last build, or -1. */
  place: number
  /** Its selector, once that is printed, unless it depends on other classes. */
  head: { text: string; list: List } | undefined
}

function comparePositions(a: Position[], b: Position[]): number {
  for (let at = 0; at < a.length && at < b.length; at++)
    if (a[at] !== b[at]) return (a[at] as Position).index - (b[at] as Position).index
  return a.length - b.length
}

/**
 * One block of rules per class would be wrong: an option's `p-1` would beat the base's `lg:p-9`. So
 * all blocks are sorted together, with Tailwind's variant order above the rank. No two entries are
 * equal, so the result does not depend on the order in which they come.
 */
function compareEntries(a: Entry, b: Entry): number {
  const x = a.block
  const y = b.block
  return (
    a.layer - b.layer ||
    (x.selector.strength === y.selector.strength ? 0 : x.selector.strength - y.selector.strength) ||
    (a.positions[0] as Position).variants - (b.positions[0] as Position).variants ||
    Number(y.reachesOut) - Number(x.reachesOut) ||
    a.rank - b.rank ||
    (x.reachesOut ? comparePositions(a.positions, b.positions) : 0) ||
    x.turn - y.turn ||
    // What is left is a tie between classes. Like beside like lets rules merge, and compresses well.
    Number(x.important) - Number(y.important) ||
    compareText(a.context, b.context) ||
    (x.selector === y.selector ? 0 : compareText(x.selector.text, y.selector.text)) ||
    comparePositions(a.positions, b.positions) ||
    compareText(a.owner, b.owner)
  )
}

function entriesOf(tailwind: Tailwind, { list, owner, within }: Styled): Entry[] {
  const widths = within.join("{")
  return blocksOf(tailwind, list.utilities).map((block) => ({
    list,
    owner,
    block,
    layer: levelIndex(list.level, block.important),
    within: within.length > 0 ? within.concat(block.within) : block.within,
    context: widths + block.context,
    positions: block.utilities.map(({ name }) => tailwind.positionOf(name)).reverse(),
    rank: 0,
    place: -1,
    head: undefined,
  }))
}

interface LaidOut {
  owner: string
  widths: string
  entries: Entry[]
}

const layouts = new WeakMap<Tailwind, WeakMap<List, LaidOut[]>>()

/** The blocks of all classes, in the order that decides who wins. */
export function sortEntries(tailwind: Tailwind, classes: Styled[]): Entry[] {
  const known = obtain(layouts, tailwind, () => new WeakMap())
  const placed: (Entry | undefined)[] = []
  const others: Entry[] = []
  for (const styled of classes) {
    const { list, owner, rank } = styled
    const widths = styled.within.join("{")
    const copies = obtain(known, list, () => [])
    let copy = copies.find((each) => each.owner === owner && each.widths === widths)
    if (!copy) {
      copy = { owner, widths, entries: entriesOf(tailwind, styled) }
      copies.push(copy)
    }
    for (const entry of copy.entries) {
      entry.rank = rank
      while (placed.length <= entry.place) placed.push(undefined)
      if (entry.place === -1 || placed[entry.place]) others.push(entry)
      else placed[entry.place] = entry
    }
  }
  // After a save nearly all are in order already, and then sorting takes one comparison for each.
  const entries = placed.filter((entry) => entry !== undefined).concat(others)
  tailwind.renumber()
  entries.sort(compareEntries)
  for (let place = 0; place < entries.length; place++) (entries[place] as Entry).place = place
  return entries
}
