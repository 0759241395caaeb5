import type { Layer } from "../config/config.js"
import { escapeIdentifier } from "../escape.js"
import { compareText, haveSameItems, obtain } from "../maps.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Utility } from "../tailwind/utility.js"
import { assignSlots, type Cluster, clustersOf, type Slotted } from "./slots.js"
import { ALL_WIDTHS, compareWidths, isSameClass, type Styled, type Widths } from "./styled.js"
import { utilitiesInEffect } from "./winners.js"

/** The classes that apply one utility with the same level and rank, at the same widths. */
export interface Holding {
  utility: Utility
  slotted: Slotted
  level: number
  /** Infinite for the plain utility, which counts as the latest. */
  rank: number
  widths: Widths
  /** Empty for the plain utility. */
  classes: Styled[]
}

export const isPlain = ({ classes }: Holding): boolean => classes.length === 0

export const isAbove = (a: Holding, b: Holding): boolean =>
  a.level === b.level ? a.rank > b.rank : a.level > b.level

const NONE: never[] = []

const compareClasses = (a: Styled, b: Styled): number =>
  a.list.level - b.list.level ||
  a.rank - b.rank ||
  compareWidths(a.widths, b.widths) ||
  compareText(a.name, b.name) ||
  compareText(a.markers, b.markers)

/** Utilities with the same variants. It is the same object for as long as they are the same. */
export interface Run {
  utilities: Utility[]
  groups: Slotted[]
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
  #byList = new Map<string, Styled[]>()
  #plain = new Set<Utility>()
  /** The classes in which each utility takes effect, sorted. */
  readonly #holders = new Map<Utility, Styled[]>()
  /** The classes whose lists have each name, whether or not it takes effect. */
  readonly #byName = new Map<string, Set<Styled>>()
  readonly #slotted = new Map<Utility, Slotted>()
  readonly #overriding = new Map<Styled, Map<Slotted, [Utility, Styled][]>>()
  readonly #holdings = new Map<Utility, Holding[]>()

  constructor(tailwind: Tailwind, layer: Layer) {
    this.tailwind = tailwind
    this.layer = layer
  }

  update(classes: Styled[], plain: Utility[] = []): this {
    const [before, added] = [this.#byList, [] as Styled[]]
    this.#byList = new Map()
    for (const styled of classes) {
      const known = before.get(styled.list.name)?.find((other) => isSameClass(other, styled))
      if (!known) added.push(styled)
      obtain(this.#byList, styled.list.name, () => []).push(known ?? styled)
    }
    const removed = new Set<Styled>()
    for (const [name, all] of before)
      for (const each of all) if (!this.#byList.get(name)?.includes(each)) removed.add(each)
    this.#replace(removed, added)
    this.#plain = new Set(plain)
    this.#overriding.clear()
    this.#holdings.clear()
    this.#updateRuns()
    return this
  }

  #replace(removed: Set<Styled>, added: Styled[]): void {
    const gains = new Map<Utility, Styled[]>()
    for (const styled of [...removed, ...added.sort(compareClasses)]) {
      const isAdded = !removed.has(styled)
      for (const name of styled.list.utilities)
        obtain(this.#byName, name, () => new Set())[isAdded ? "add" : "delete"](styled)
      for (const utility of utilitiesInEffect(this.tailwind, this.layer, styled.list)) {
        const gained = obtain(gains, utility, () => [])
        if (isAdded) gained.push(styled)
      }
    }
    for (const [utility, gained] of gains) {
      const kept = this.holdersOf(utility).filter((each) => !removed.has(each))
      const all = kept.length > 0 ? kept.concat(gained).sort(compareClasses) : gained
      if (all.length > 0) this.#holders.set(utility, all)
      else this.#holders.delete(utility)
    }
  }

  #updateRuns(): void {
    const { tailwind, layer } = this
    const byVariants = new Map<number, Utility[]>()
    const placed = [...new Set([...this.#holders.keys(), ...this.#plain])].map(
      (each) => [each, tailwind.positionOf(each.name)] as const,
    )
    for (const [utility, { variants }] of placed.sort((a, b) => a[1].index - b[1].index))
      obtain(byVariants, variants, () => []).push(utility)
    const before = new Map(this.runs.map((run) => [run.utilities[0], run]))
    this.runs = [...byVariants.values()].map((utilities) => {
      const known = before.get(utilities[0])
      if (known && haveSameItems(known.utilities, utilities)) return known
      const groups = assignSlots(tailwind, layer, utilities)
      for (const slotted of groups)
        for (const utility of slotted.utilities) this.#slotted.set(utility, slotted)
      return { utilities, groups, clusters: clustersOf(groups) }
    })
  }

  get classes(): Styled[] {
    return [...this.#byList.values()].flat()
  }

  /** The classes whose lists have a name. */
  classesWith(name: string): ReadonlySet<Styled> | undefined {
    return this.#byName.get(name)
  }

  /** The classes in which a utility takes effect. It is the same array for as long as they are the same. */
  holdersOf(utility: Utility): Styled[] {
    return this.#holders.get(utility) ?? NONE
  }

  hasPlain(utility: Utility): boolean {
    return this.#plain.has(utility)
  }

  holdingsOf(utility: Utility): Holding[] {
    return obtain(this.#holdings, utility, () => {
      const slotted = this.#slotted.get(utility) as Slotted
      const holdings = holdingsOf(utility, slotted, this.holdersOf(utility))
      const rank = Number.POSITIVE_INFINITY
      if (this.hasPlain(utility))
        holdings.push({ utility, slotted, level: 0, rank, widths: ALL_WIDTHS, classes: [] })
      return holdings
    })
  }

  holdingsIn({ utilities }: Slotted): Holding[] {
    return utilities.flatMap((utility) => this.holdingsOf(utility))
  }

  /** The classes of its own rank that take the place of a holding's utility in one of its classes. */
  #overridersOf(holding: Holding, overridden: Styled): Holding[] {
    const overriders: Holding[] = []
    const bySlotted = this.#overridingIn(overridden)
    for (const slotted of holding.slotted.replacers)
      for (const [utility, styled] of bySlotted.get(slotted) ?? NONE)
        if (utility !== holding.utility)
          overriders.push({
            ...holding,
            utility,
            slotted,
            widths: styled.widths,
            classes: [styled],
          })
    return overriders
  }

  /** The utilities of the classes that override one, by their group. */
  #overridingIn(overridden: Styled): Map<Slotted, [Utility, Styled][]> {
    return obtain(this.#overriding, overridden, () => {
      const found = new Map<Slotted, [Utility, Styled][]>()
      for (const styled of overridden.overriddenBy.flatMap((name) => this.#byList.get(name) ?? []))
        for (const utility of utilitiesInEffect(this.tailwind, this.layer, styled.list))
          obtain(found, this.#slotted.get(utility) as Slotted, () => []).push([utility, styled])
      return found
    })
  }

  /** Divides a holding into those whose classes have the same overriders, among the `wanted` ones. */
  divide(
    holding: Holding,
    wanted: (overrider: Holding) => boolean,
  ): [Holding, Holding[], string][] {
    const parts = new Map<string, [Holding, Holding[], string]>()
    for (const styled of holding.classes) {
      // This runs for each class of each utility after a save, and few have any overrider.
      const overriders =
        styled.overriddenBy.length > 0 ? this.#overridersOf(holding, styled).filter(wanted) : NONE
      const names = styled.list.yieldsTo?.get(holding.utility.name)
      const classes = names && [...names].sort().map((name) => `.${escapeIdentifier(name)}`)
      const yielding = classes ? `:where(:not(${classes.join(", ")}))` : ""
      const key = exclusionOf(overriders) + yielding
      if (!parts.has(key)) parts.set(key, [{ ...holding, classes: [] }, overriders, yielding])
      parts.get(key)?.[0].classes.push(styled)
    }
    return [...parts.values()]
  }

  /** The holdings of some groups that take a holding's place where they are on its element. */
  replacersOf(holding: Holding, groups = holding.slotted.replacers): Holding[] {
    return groups
      .flatMap((slotted) => this.holdingsIn(slotted))
      .filter((other) => other.utility !== holding.utility && isAbove(other, holding))
  }
}

/** `classes` are sorted, so equal ones are neighbours. */
function holdingsOf(utility: Utility, slotted: Slotted, classes: Styled[]): Holding[] {
  const holdings: Holding[] = []
  for (const styled of classes) {
    const { list, rank, widths } = styled
    const last = holdings.at(-1)
    if (
      last?.level === list.level &&
      last.rank === rank &&
      compareWidths(last.widths, widths) === 0
    )
      last.classes.push(styled)
    else holdings.push({ utility, slotted, level: list.level, rank, widths, classes: [styled] })
  }
  return holdings
}

/** A selector for each class of a holding, and after each for its anchors. */
export function selectorsOf(holding: Holding): string[] {
  if (isPlain(holding)) return [holding.utility.classSelector]
  const selectors: string[] = []
  for (const { name, anchors = [], markers } of holding.classes) {
    const condition = markers && `:where(${markers})`
    selectors.push(`.${name}${condition}`)
    for (const anchor of anchors) selectors.push(`.${anchor}${condition}`)
  }
  return selectors
}

/** What a selector adds to leave out the elements of some holdings. It adds no specificity. */
export function exclusionOf(holdings: Holding[]): string {
  if (holdings.length === 0) return ""
  const selectors = [...new Set(holdings.flatMap(selectorsOf))].sort()
  return `:where(:not(${selectors.join(", ")}))`
}
