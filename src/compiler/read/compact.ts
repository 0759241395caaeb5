/** For an array that is kept for each file or list. One that has grown has room for 16 more items. */
export function compact<Item>(items: Item[]): Item[] {
  return items.length > 0 ? items.slice() : items
}

/** For an array that is kept for each list, and that is nearly always empty. */
export const NONE: readonly never[] = []

const MOST_SHARED = 20_000
const shared = new Map<string, string>()

/** One string for all equal names. Thousands of lists have the same few, and each lookup is quicker for it. */
export function share(name: string): string {
  const known = shared.get(name)
  if (known !== undefined) return known
  if (shared.size >= MOST_SHARED) shared.clear()
  // A name that was cut from a source would keep all of that version of the source in memory.
  const own = structuredClone(name)
  shared.set(own, own)
  return own
}
