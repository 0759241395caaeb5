import { type Difference, updateSorted } from "../changes.js"
import { compareFiles } from "../flow/modules.js"
import { obtain } from "../maps.js"
import { type List, placeOfList } from "../read/lists/list.js"

const compareLists = (a: List, b: List): number =>
  compareFiles(a, b) || placeOfList(a).start - placeOfList(b).start

/** A project's lists by their names, or by their anchors. An update costs what has changed. */
export class ListIndex {
  /** For each key, the list that comes first by file and offset. */
  readonly first = new Map<string, List>()
  /** For each key that different lists have, all of its lists in that order. */
  readonly collisions = new Map<string, List[]>()
  /** The same for each key that several lists have. */
  readonly #shared = new Map<string, List[]>()
  readonly #key: "name" | "anchor"

  constructor(key: "name" | "anchor") {
    this.#key = key
  }

  /** Gives the keys of the lists that have come or gone. */
  update({ removed, added }: Difference<List>): Set<string> {
    const changed = new Set<string>()
    const crowded = new Map<string, Difference<List>>()
    for (const [lists, side] of [
      [removed, "removed"],
      [added, "added"],
    ] as const) {
      for (const list of lists) {
        const key = list[this.#key]
        if (!key) continue
        changed.add(key)
        if (side === "added" && !this.first.has(key)) this.first.set(key, list)
        else obtain(crowded, key, () => ({ removed: [], added: [] }))[side].push(list)
      }
    }
    for (const [key, difference] of crowded) this.#settle(key, difference)
    return changed
  }

  #settle(key: string, { removed, added }: Difference<List>): void {
    const known = this.#shared.get(key) ?? [this.first.get(key) as List]
    const all = updateSorted(known, removed, added.sort(compareLists), compareLists)
    const [first] = all
    if (first) this.first.set(key, first)
    else this.first.delete(key)
    if (all.length > 1) this.#shared.set(key, all)
    else this.#shared.delete(key)
    // Thousands of lists may be equal, and those that were need no second look.
    const suspects = this.collisions.has(key)
      ? all
      : added.concat(all.find((list) => !added.includes(list)) ?? [])
    if (suspects.some(({ identity }) => identity !== first?.identity)) this.collisions.set(key, all)
    else this.collisions.delete(key)
  }
}
