import { haveSameItems } from "./maps.js"

export interface Difference<Item> {
  removed: Item[]
  added: Item[]
}

/**
 * What has left an array and what has joined it, by identity. Equal stretches take one comparison for each
 * item, and no memory. An item that has moved may be in both results.
 */
export function differenceOf<Item>(before: Item[], after: Item[]): Difference<Item> {
  if (before === after) return { removed: [], added: [] }
  if (before.length === 0) return { removed: [], added: after }
  const difference: Difference<Item> = { removed: [], added: [] }
  for (let [from, to] = [0, 0]; from < before.length || to < after.length; ) {
    const equal = countEqual(before, after, from, to)
    from += equal
    to += equal
    const [nextFrom, nextTo] = nextMatch(before, after, from, to)
    while (from < nextFrom) difference.removed.push(before[from++] as Item)
    while (to < nextTo) difference.added.push(after[to++] as Item)
  }
  return difference
}

function countEqual(before: unknown[], after: unknown[], from: number, to: number): number {
  const most = Math.min(before.length - from, after.length - to)
  let count = 0
  // `===` would fetch each item from memory, to see whether it is `NaN`.
  while (count < most && Object.is(before[from + count], after[to + count])) count++
  return count
}

/** The nearest indexes at which the two have the same item again, or else their ends. */
function nextMatch<Item>(
  before: Item[],
  after: Item[],
  from: number,
  to: number,
): [number, number] {
  const [left, joined] = [new Map<Item, number>(), new Map<Item, number>()]
  for (; from < before.length || to < after.length; from++, to++) {
    if (from < before.length) {
      const match = joined.get(before[from] as Item)
      if (match !== undefined) return [from, match]
      left.set(before[from] as Item, from)
    }
    if (to < after.length) {
      const match = left.get(after[to] as Item)
      if (match !== undefined) return [match, to]
      joined.set(after[to] as Item, to)
    }
  }
  return [before.length, after.length]
}

/** Tells how each version of an array differs from the one before. Nobody may change an array that it has seen. */
export class Changes<Item> {
  #last: Item[] = []

  since(items: Item[]): Difference<Item> {
    const difference = differenceOf(this.#last, items)
    this.#last = items
    return difference
  }
}

/** Finding one item's place takes about as long as sorting this many that are nearly in order. */
const ITEMS_PER_INSERTION = 50

/** Brings a sorted array up to date, in place if it can. `added` is sorted too, and goes behind its equals. */
export function updateSorted<Item>(
  items: Item[],
  removed: Item[],
  added: Item[],
  compare: (a: Item, b: Item) => number,
): Item[] {
  if (items.length === 0) return added
  if ((removed.length + added.length) * ITEMS_PER_INSERTION > items.length) {
    const gone = new Set(removed)
    return items
      .filter((item) => !gone.has(item))
      .concat(added)
      .sort(compare)
  }
  for (const item of removed) items.splice(items.indexOf(item), 1)
  for (const item of added) insertSorted(items, item, (other) => compare(other, item) <= 0)
  return items
}

/** Puts an item into a sorted array, behind all that `precedes` it. */
export function insertSorted<Item>(
  items: Item[],
  item: Item,
  precedes: (other: Item) => boolean,
): void {
  let [low, high] = [0, items.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (precedes(items[middle] as Item)) low = middle + 1
    else high = middle
  }
  items.splice(low, 0, item)
}

/** Something that was made, and all that it was made from. */
export interface Made<Result> {
  inputs: unknown[]
  result: Result
}

/** Makes something again, unless the `known` one had the same inputs. */
export function reuse<Result>(
  known: Made<Result> | undefined,
  inputs: unknown[],
  make: () => Result,
): Made<Result> {
  return known && haveSameItems(known.inputs, inputs) ? known : { inputs, result: make() }
}
