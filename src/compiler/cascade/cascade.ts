import type { Layer } from "../config/config.js"
import { escapeIdentifier } from "../escape.js"
import { compareText, haveSameItems, obtain } from "../maps.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Utility } from "../tailwind/utility.js"
import { type CompiledClass, isSameClass, selectorsOfClass } from "./compiled-class.js"
import { type Cluster, clustersOf, type PlacedGroup, placeGroups } from "./placed-groups.js"
import { ALL_WIDTHS, compareWidths, type Widths } from "./widths.js"
import { utilitiesInEffect } from "./winners.js"

/** The classes that apply one utility with the same level and rank, at the same widths. */
export interface RankedUtility {
  utility: Utility
  placed: PlacedGroup
  level: number
  /** Infinite for the plain utility, which counts as the latest. */
  rank: number
  widths: Widths
  /** Empty for the plain utility. */
  classes: CompiledClass[]
}

/** All that the selectors of a ranked utility depend on. */
export type Selected = Pick<RankedUtility, "utility" | "classes">

export const isPlain = ({ classes }: Selected): boolean => classes.length === 0

export const isAbove = (a: RankedUtility, b: RankedUtility): boolean =>
  a.level === b.level ? a.rank > b.rank : a.level > b.level

const NONE: never[] = []

const compareClasses = (a: CompiledClass, b: CompiledClass): number =>
  a.list.level - b.list.level ||
  a.rank - b.rank ||
  compareWidths(a.widths, b.widths) ||
  compareText(a.name, b.name) ||
  compareText(a.markers, b.markers)

/** Utilities with the same variants. It is the same object for as long as they are the same. */
export interface Run {
  utilities: Utility[]
  groups: PlacedGroup[]
  clusters: Cluster[]
}

/**
 * Some compiled classes, and the plain utilities that stand among them, sorted by utility. An update keeps
 * the objects of all that has not changed, so that rules can be kept too.
 */
export class Cascade {
  readonly tailwind: Tailwind
  readonly layer: Layer
  runs: Run[] = []
  /** A responsive list has several classes. */
  #byList = new Map<string, CompiledClass[]>()
  #plain = new Set<Utility>()
  /** The classes in which each utility takes effect, sorted. */
  readonly #byUtility = new Map<Utility, CompiledClass[]>()
  /** The classes whose lists have each name, whether or not it takes effect. */
  readonly #byName = new Map<string, Set<CompiledClass>>()
  readonly #placed = new Map<Utility, PlacedGroup>()
  readonly #overriding = new Map<CompiledClass, Map<PlacedGroup, [Utility, CompiledClass][]>>()
  readonly #ranked = new Map<Utility, RankedUtility[]>()

  constructor(tailwind: Tailwind, layer: Layer) {
    this.tailwind = tailwind
    this.layer = layer
  }

  update(classes: CompiledClass[], plain: Utility[] = []): this {
    const [before, added] = [this.#byList, [] as CompiledClass[]]
    this.#byList = new Map()
    for (const compiled of classes) {
      const known = before.get(compiled.list.name)?.find((other) => isSameClass(other, compiled))
      if (!known) added.push(compiled)
      obtain(this.#byList, compiled.list.name, () => []).push(known ?? compiled)
    }
    const removed = new Set<CompiledClass>()
    for (const [name, all] of before)
      for (const each of all) if (!this.#byList.get(name)?.includes(each)) removed.add(each)
    this.#replace(removed, added)
    this.#plain = new Set(plain)
    this.#overriding.clear()
    this.#ranked.clear()
    this.#updateRuns()
    return this
  }

  #replace(removed: Set<CompiledClass>, added: CompiledClass[]): void {
    const gains = new Map<Utility, CompiledClass[]>()
    for (const compiled of [...removed, ...added.sort(compareClasses)]) {
      const isAdded = !removed.has(compiled)
      for (const name of compiled.list.utilities) {
        const classes = obtain(this.#byName, name, () => new Set())
        if (isAdded) classes.add(compiled)
        else classes.delete(compiled)
        if (classes.size === 0) this.#byName.delete(name)
      }
      for (const utility of utilitiesInEffect(this.tailwind, this.layer, compiled.list)) {
        const gained = obtain(gains, utility, () => [])
        if (isAdded) gained.push(compiled)
      }
    }
    for (const [utility, gained] of gains) {
      const kept = this.classesOf(utility).filter((each) => !removed.has(each))
      const all = kept.length > 0 ? kept.concat(gained).sort(compareClasses) : gained
      if (all.length > 0) this.#byUtility.set(utility, all)
      else this.#byUtility.delete(utility)
    }
  }

  #updateRuns(): void {
    const { tailwind, layer } = this
    const byVariants = new Map<number, Utility[]>()
    const positioned = [...new Set([...this.#byUtility.keys(), ...this.#plain])].map(
      (each) => [each, tailwind.positionOf(each.name)] as const,
    )
    for (const [utility, { variants }] of positioned.sort((a, b) => a[1].index - b[1].index))
      obtain(byVariants, variants, () => []).push(utility)
    const before = new Map(this.runs.map((run) => [run.utilities[0], run]))
    this.runs = [...byVariants.values()].map((utilities) => {
      const known = before.get(utilities[0])
      if (known && haveSameItems(known.utilities, utilities)) return known
      const groups = placeGroups(tailwind, layer, utilities)
      for (const placed of groups)
        for (const utility of placed.utilities) this.#placed.set(utility, placed)
      return { utilities, groups, clusters: clustersOf(groups) }
    })
  }

  get classes(): CompiledClass[] {
    return [...this.#byList.values()].flat()
  }

  /** The classes whose lists have a name. */
  classesWith(name: string): ReadonlySet<CompiledClass> | undefined {
    return this.#byName.get(name)
  }

  /** The classes in which a utility takes effect. It is the same array for as long as they are the same. */
  classesOf(utility: Utility): CompiledClass[] {
    return this.#byUtility.get(utility) ?? NONE
  }

  hasPlain(utility: Utility): boolean {
    return this.#plain.has(utility)
  }

  ranksOf(utility: Utility): RankedUtility[] {
    return obtain(this.#ranked, utility, () => {
      const placed = this.#placed.get(utility) as PlacedGroup
      const ranks = ranksOf(utility, placed, this.classesOf(utility))
      const rank = Number.POSITIVE_INFINITY
      if (this.hasPlain(utility))
        ranks.push({ utility, placed, level: 0, rank, widths: ALL_WIDTHS, classes: [] })
      return ranks
    })
  }

  ranksIn({ utilities }: PlacedGroup): RankedUtility[] {
    return utilities.flatMap((utility) => this.ranksOf(utility))
  }

  /** The classes of its own rank that take the place of a utility in one of its classes. */
  #overridersOf(ranked: RankedUtility, overridden: CompiledClass): RankedUtility[] {
    const overriders: RankedUtility[] = []
    const byGroup = this.#overridingIn(overridden)
    for (const placed of ranked.placed.replacers)
      for (const [utility, compiled] of byGroup.get(placed) ?? NONE)
        if (utility !== ranked.utility)
          overriders.push({
            ...ranked,
            utility,
            placed,
            widths: compiled.widths,
            classes: [compiled],
          })
    return overriders
  }

  /** The utilities of the classes that override one, by their group. */
  #overridingIn(overridden: CompiledClass): Map<PlacedGroup, [Utility, CompiledClass][]> {
    return obtain(this.#overriding, overridden, () => {
      const found = new Map<PlacedGroup, [Utility, CompiledClass][]>()
      for (const compiled of overridden.overriddenBy.flatMap(
        (name) => this.#byList.get(name) ?? [],
      ))
        for (const utility of utilitiesInEffect(this.tailwind, this.layer, compiled.list))
          obtain(found, this.#placed.get(utility) as PlacedGroup, () => []).push([
            utility,
            compiled,
          ])
      return found
    })
  }

  /** Divides a ranked utility into those whose classes have the same overriders, among the `wanted` ones. */
  divide(
    ranked: RankedUtility,
    wanted: (overrider: RankedUtility) => boolean,
  ): [RankedUtility, RankedUtility[], string][] {
    const parts = new Map<string, [RankedUtility, RankedUtility[], string]>()
    for (const compiled of ranked.classes) {
      // This runs for each class of each utility after a save, and few have any overrider.
      const overriders =
        compiled.overriddenBy.length > 0
          ? this.#overridersOf(ranked, compiled).filter(wanted)
          : NONE
      const names = compiled.list.yieldsTo?.get(ranked.utility.name)
      const classes = names && [...names].sort().map((name) => `.${escapeIdentifier(name)}`)
      const yielding = classes ? `:where(:not(${classes.join(", ")}))` : ""
      const key = exclusionOf(overriders) + yielding
      if (!parts.has(key)) parts.set(key, [{ ...ranked, classes: [] }, overriders, yielding])
      parts.get(key)?.[0].classes.push(compiled)
    }
    return [...parts.values()]
  }

  /** The ranked utilities of some groups that take a ranked utility's place where they are on its element. */
  replacersOf(ranked: RankedUtility, groups = ranked.placed.replacers): RankedUtility[] {
    return groups
      .flatMap((placed) => this.ranksIn(placed))
      .filter((other) => other.utility !== ranked.utility && isAbove(other, ranked))
  }
}

/** `classes` are sorted, so equal ones are neighbours. */
function ranksOf(utility: Utility, placed: PlacedGroup, classes: CompiledClass[]): RankedUtility[] {
  const ranks: RankedUtility[] = []
  for (const compiled of classes) {
    const { list, rank, widths } = compiled
    const last = ranks.at(-1)
    if (
      last?.level === list.level &&
      last.rank === rank &&
      compareWidths(last.widths, widths) === 0
    )
      last.classes.push(compiled)
    else ranks.push({ utility, placed, level: list.level, rank, widths, classes: [compiled] })
  }
  return ranks
}

/** A selector for each class of a ranked utility, and after each for its anchors. */
export function selectorsOf(ranked: Selected): string[] {
  if (isPlain(ranked)) return [ranked.utility.classSelector]
  const selectors: string[] = []
  for (const compiled of ranked.classes)
    for (const selector of selectorsOfClass(compiled)) selectors.push(selector)
  return selectors
}

/** What a selector adds to leave out the elements of some ranked utilities. It adds no specificity. */
export function exclusionOf(ranks: RankedUtility[]): string {
  if (ranks.length === 0) return ""
  const selectors = [...new Set(ranks.flatMap(selectorsOf))].sort()
  return `:where(:not(${selectors.join(", ")}))`
}
