import { insertSorted } from "../changes.js"
import { obtain } from "../maps.js"
import { placeLaterRules } from "./later-rules.js"
import type { DesignSystem } from "./load.js"

/** Where Tailwind would print a utility. Only the order of the numbers means anything. */
export interface Position {
  /** Equal for utilities under the same variants. */
  variants: number
  index: number
  /** For the properties that a second definition of the name sets, a number between two indexes. */
  later?: Map<string, number>
}

/** Finding one name's place takes about as long as sorting this many. */
const NAMES_PER_INSERTION = 30

/** Tailwind's order of some utilities. A new one never changes the order of the others. */
export class Positions {
  readonly #system: DesignSystem
  readonly #positions = new Map<string, Position>()
  /** The names that have one definition, and so one place, whatever else is added. */
  readonly #definedOnce = new Set<string>()
  #sorted: string[] = []
  #unsorted: string[] = []

  constructor(system: DesignSystem) {
    this.#system = system
  }

  add(name: string): void {
    this.#unsorted.push(name)
  }

  /** It is one object for good, which `renumber` updates. */
  of(name: string): Position {
    this.renumber()
    return this.#positions.get(name) as Position
  }

  /** Makes room for the names that were added since. */
  renumber(): void {
    if (this.#unsorted.length === 0) return
    const names = this.#unsorted
    this.#unsorted = []
    if (names.length * NAMES_PER_INSERTION > this.#sorted.length)
      this.#sorted = this.#sort(this.#sorted.concat(names))
    else for (const name of names) this.#insert(name)
    for (const run of this.#number()) this.#placeLaterRules(run)
  }

  #sort(names: string[]): string[] {
    return this.#system
      .getClassOrder(names)
      .sort(([, a], [, b]) => Number((a ?? 0n) - (b ?? 0n)))
      .map(([name]) => name)
  }

  #insert(name: string): void {
    insertSorted(this.#sorted, name, (other) => this.#sort([other, name])[1] === name)
  }

  #variantsOf(name: string): string {
    const order = this.#system.getVariantOrder()
    const ranks = this.#system.parseCandidate(name)[0]?.variants.map((each) => order.get(each))
    return [...new Set(ranks)].sort().join()
  }

  /** Numbers the sorted names, and gives the runs of those with the same variants. */
  #number(): string[][] {
    const runs: string[][] = []
    let previous: { name: string; oldRun: number | undefined } | undefined
    for (const [index, name] of this.#sorted.entries()) {
      const oldRun = this.#positions.get(name)?.variants
      const continues =
        previous &&
        (oldRun !== undefined && previous.oldRun !== undefined
          ? oldRun === previous.oldRun
          : this.#variantsOf(name) === this.#variantsOf(previous.name))
      if (!continues) runs.push([])
      runs.at(-1)?.push(name)
      const position = obtain(this.#positions, name, () => ({ variants: 0, index }))
      position.variants = runs.length
      position.index = index
      previous = { name, oldRun }
    }
    return runs
  }

  #placeLaterRules(run: string[]): void {
    const start = this.of(run[0] as string).index
    for (const name of run) {
      if (this.#definedOnce.has(name)) continue
      const places = placeLaterRules(this.#system, name, run)
      if (!places) this.#definedOnce.add(name)
      this.of(name).later =
        places && new Map([...places].map(([key, count]) => [key, start + count - 0.5]))
    }
  }
}
