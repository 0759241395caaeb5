import { Changes, type Difference, updateSorted } from "../changes.js"
import type { Layer } from "../config/config.js"
import { escapeIdentifier } from "../escape.js"
import { haveSameItems, obtain, setMember } from "../maps.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Utility } from "../tailwind/utility.js"
import { type CompiledClass, isSameClass } from "./compiled-class.js"
import { type Cluster, clustersOf, type PlacedGroup, placeGroups } from "./placed-groups.js"
import {
  compareClasses,
  exclusionOf,
  isAbove,
  type RankedUtility,
  ranksOf,
} from "./ranked-utility.js"
import { ALL_WIDTHS } from "./widths.js"
import { utilitiesInEffect } from "./winners.js"

const NONE: never[] = []

/** Some classes of a ranked utility, their overriders, and a selector that leaves out the names that they give way to. */
type Part = [ranked: RankedUtility, overriders: RankedUtility[], yielding: string]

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
  readonly #classes = new Changes<CompiledClass>()
  /** A responsive list has several classes. */
  readonly #byList = new Map<string, CompiledClass[]>()
  #plain = new Set<Utility>()
  /** By its name, each utility with the classes in which it takes effect, sorted. */
  readonly #byName = new Map<string, { utility: Utility; classes: CompiledClass[] }>()
  /** The few classes whose lists have a name that takes no effect. */
  readonly #byIdleName = new Map<string, Set<CompiledClass>>()
  readonly #placed = new Map<Utility, PlacedGroup>()
  /** The classes that each list overrides. */
  readonly #overridden = new Map<string, Set<CompiledClass>>()
  /** For each of those classes, the utilities that some overrider replaces. */
  readonly #contested = new Map<CompiledClass, Utility[]>()
  readonly #ranked = new Map<Utility, RankedUtility[]>()

  constructor(tailwind: Tailwind, layer: Layer) {
    this.tailwind = tailwind
    this.layer = layer
  }

  update(classes: CompiledClass[], plain: Utility[] = []): this {
    const { removed, added } = this.#classes.since(classes)
    const knownAs = (compiled: CompiledClass): CompiledClass | undefined =>
      this.#byList.get(compiled.list.name)?.find((other) => isSameClass(other, compiled))
    const gone = new Set(removed.flatMap((compiled) => knownAs(compiled) ?? []))
    const fresh: CompiledClass[] = []
    for (const compiled of added) {
      const known = knownAs(compiled)
      if (known && gone.delete(known)) known.list = compiled.list
      else fresh.push(compiled)
    }
    this.#replace(gone, fresh.sort(compareClasses))
    const before = this.#plain
    this.#plain = new Set(plain)
    for (const utility of [...before, ...plain])
      if (before.has(utility) !== this.#plain.has(utility)) this.#ranked.delete(utility)
    this.#updateRuns()
    return this
  }

  #utilitiesOf({ list }: CompiledClass): Utility[] {
    return utilitiesInEffect(this.tailwind, this.layer, list)
  }

  /** Enters a class in the indexes, or takes it out. */
  #enter(compiled: CompiledClass, isAdded: boolean): void {
    const { name, utilities } = compiled.list
    const others = this.#byList.get(name)?.filter((other) => other !== compiled) ?? NONE
    if (isAdded || others.length > 0) this.#byList.set(name, others.concat(isAdded ? compiled : []))
    else this.#byList.delete(name)
    const inEffect = this.#utilitiesOf(compiled)
    for (const each of inEffect.length < utilities.length ? utilities : NONE)
      if (!inEffect.some((utility) => utility.name === each))
        setMember(this.#byIdleName, each, compiled, isAdded)
    for (const each of compiled.overriddenBy) setMember(this.#overridden, each, compiled, isAdded)
  }

  #replace(removed: Set<CompiledClass>, added: CompiledClass[]): void {
    const changes = new Map<Utility, Difference<CompiledClass>>()
    for (const compiled of [...removed, ...added]) {
      const isAdded = !removed.has(compiled)
      this.#enter(compiled, isAdded)
      for (const utility of this.#utilitiesOf(compiled)) {
        const change = obtain(changes, utility, () => ({ removed: [], added: [] }))
        change[isAdded ? "added" : "removed"].push(compiled)
      }
      this.#contested.delete(compiled)
      for (const overridden of this.#overridden.get(compiled.list.name) ?? NONE) {
        this.#contested.delete(overridden)
        for (const utility of this.#utilitiesOf(overridden)) this.#ranked.delete(utility)
      }
    }
    for (const [utility, change] of changes) {
      const known = this.#byName.get(utility.name)?.classes ?? []
      const classes = updateSorted(known, change.removed, change.added, compareClasses)
      if (classes.length > 0) this.#byName.set(utility.name, { utility, classes })
      else this.#byName.delete(utility.name)
      this.#ranked.delete(utility)
    }
  }

  #updateRuns(): void {
    const { tailwind, layer } = this
    const byVariants = new Map<number, Utility[]>()
    const compiled = Array.from(this.#byName.values(), ({ utility }) => utility)
    const positioned = [...new Set([...compiled, ...this.#plain])].map(
      (each) => [each, tailwind.positionOf(each.name)] as const,
    )
    for (const [utility, { variants }] of positioned.sort((a, b) => a[1].index - b[1].index))
      obtain(byVariants, variants, () => []).push(utility)
    const before = new Map(this.runs.map((run) => [run.utilities[0], run]))
    this.runs = [...byVariants.values()].map((utilities) => {
      const known = before.get(utilities[0])
      if (known && haveSameItems(known.utilities, utilities)) return known
      const groups = placeGroups(tailwind, layer, utilities)
      for (const placed of groups) {
        for (const utility of placed.utilities) {
          this.#placed.set(utility, placed)
          for (const ranked of this.#ranked.get(utility) ?? NONE) ranked.placed = placed
        }
      }
      return { utilities, groups, clusters: clustersOf(groups) }
    })
  }

  get classes(): CompiledClass[] {
    return [...this.#byList.values()].flat()
  }

  /** Whether some list has a name. */
  has(name: string): boolean {
    return this.#byName.has(name) || this.#byIdleName.has(name)
  }

  /** The classes whose lists have a name. */
  classesWith(name: string): CompiledClass[] {
    return [...(this.#byName.get(name)?.classes ?? NONE), ...(this.#byIdleName.get(name) ?? NONE)]
  }

  /** They are the same objects for as long as their classes, and those that override these, are the same. */
  ranksOf(utility: Utility): RankedUtility[] {
    return obtain(this.#ranked, utility, () => {
      const placed = this.#placed.get(utility) as PlacedGroup
      const ranks = ranksOf(utility, placed, this.#byName.get(utility.name)?.classes ?? NONE)
      const rank = Number.POSITIVE_INFINITY
      if (this.#plain.has(utility))
        ranks.push({ utility, placed, level: 0, rank, widths: ALL_WIDTHS, classes: [] })
      return ranks
    })
  }

  ranksIn({ utilities }: PlacedGroup): RankedUtility[] {
    return utilities.flatMap((utility) => this.ranksOf(utility))
  }

  /** The classes of its own rank that take the place of a utility in one of its classes, each with its own utility. */
  #overridersOf(replaced: Utility, overridden: CompiledClass): [CompiledClass, Utility][] {
    const { replacers } = this.#placed.get(replaced) as PlacedGroup
    const overriders: [CompiledClass, Utility][] = []
    for (const name of overridden.overriddenBy)
      for (const compiled of this.#byList.get(name) ?? NONE)
        for (const utility of this.#utilitiesOf(compiled))
          if (utility !== replaced && replacers.includes(this.#placed.get(utility) as PlacedGroup))
            overriders.push([compiled, utility])
    return overriders
  }

  /** Whether a class has nothing to leave out of a utility's rule. Few have, and a utility may have thousands. */
  #isUsual(compiled: CompiledClass, utility: Utility): boolean {
    if (compiled.yieldsTo) return false
    if (compiled.overriddenBy.length === 0) return true
    const find = (): Utility[] =>
      this.#utilitiesOf(compiled).filter((each) => this.#overridersOf(each, compiled).length > 0)
    return !obtain(this.#contested, compiled, find).includes(utility)
  }

  /** Divides a ranked utility into those whose classes have the same overriders, among the `wanted` ones. */
  divide(ranked: RankedUtility, wanted: (overrider: RankedUtility) => boolean): Part[] {
    const isUsual = (compiled: CompiledClass): boolean => this.#isUsual(compiled, ranked.utility)
    if (ranked.classes.every(isUsual)) return [[ranked, NONE, ""]]
    const parts = new Map<string, Part>()
    let usual: CompiledClass[] | undefined
    for (const compiled of ranked.classes) {
      if (usual && isUsual(compiled)) {
        usual.push(compiled)
        continue
      }
      const overriders = this.#overridersOf(ranked.utility, compiled)
        .map(([overrider, utility]) => ({
          ...ranked,
          utility,
          placed: this.#placed.get(utility) as PlacedGroup,
          widths: overrider.widths,
          classes: [overrider],
        }))
        .filter(wanted)
      const names = compiled.yieldsTo?.get(ranked.utility.name)
      const classes = names && [...names].sort().map((name) => `.${escapeIdentifier(name)}`)
      const yielding = classes ? `:where(:not(${classes.join(", ")}))` : ""
      const key = exclusionOf(overriders) + yielding
      const [part] = obtain(parts, key, () => [{ ...ranked, classes: [] }, overriders, yielding])
      part.classes.push(compiled)
      if (key === "") usual = part.classes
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
