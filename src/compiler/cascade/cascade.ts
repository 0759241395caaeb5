import type { Layer } from "../config/config.js"
import { compareText, obtain } from "../maps.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Utility } from "../tailwind/utility.js"
import { assignSlots, type Slotted } from "./slots.js"
import { ALL_WIDTHS, compareWidths, type Styled, type Widths } from "./styled.js"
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

/** Some compiled classes, and the plain utilities that stand among them, sorted by utility. */
export class Cascade {
  readonly tailwind: Tailwind
  readonly layer: Layer
  /** The groups of each run of equal variants. */
  readonly runs: Slotted[][]
  readonly #slotted = new Map<Utility, Slotted>()
  /** A responsive list has several classes. */
  readonly #byList = new Map<string, Styled[]>()
  readonly #overriding = new Map<Styled, Map<Slotted, [Utility, Styled][]>>()
  readonly #holdings = new Map<Utility, Holding[]>()

  constructor(tailwind: Tailwind, layer: Layer, classes: Styled[], plain: Utility[] = []) {
    this.tailwind = tailwind
    this.layer = layer
    tailwind.renumber()
    const holders = new Map<Utility, Styled[]>(plain.map((utility) => [utility, []]))
    for (const styled of classes.toSorted(compareClasses))
      for (const utility of utilitiesInEffect(tailwind, layer, styled.list))
        obtain(holders, utility, () => []).push(styled)

    for (const styled of classes) obtain(this.#byList, styled.list.name, () => []).push(styled)

    const runs = new Map<number, Utility[]>()
    const placed = [...holders.keys()].map(
      (each) => [each, tailwind.positionOf(each.name)] as const,
    )
    for (const [utility, { variants }] of placed.sort((a, b) => a[1].index - b[1].index))
      obtain(runs, variants, () => []).push(utility)
    this.runs = [...runs.values()].map((run) => assignSlots(tailwind, layer, run))

    const plainOnes = new Set(plain)
    for (const slotted of this.runs.flat()) {
      for (const utility of slotted.utilities) {
        const holdings = holdingsOf(utility, slotted, holders.get(utility) as Styled[])
        if (plainOnes.has(utility)) {
          const rank = Number.POSITIVE_INFINITY
          holdings.push({ utility, slotted, level: 0, rank, widths: ALL_WIDTHS, classes: [] })
        }
        this.#holdings.set(utility, holdings)
        this.#slotted.set(utility, slotted)
      }
    }
  }

  holdingsOf(utility: Utility): Holding[] {
    return this.#holdings.get(utility) ?? []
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
      const yielding = names
        ? `:where(:not(${[...names]
            .sort()
            .map((name) => `.${name.replace(/[^\w-]/gu, "\\$&")}`)
            .join(", ")}))`
        : ""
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
