import { compareText } from "../maps.js"
import type { Utility } from "../tailwind/utility.js"
import { type CompiledClass, selectorsOfClass } from "./compiled-class.js"
import type { PlacedGroup } from "./placed-groups.js"
import { compareWidths, type Widths } from "./widths.js"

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

const compareRanks = (a: CompiledClass, b: CompiledClass): number =>
  a.list.level - b.list.level || a.rank - b.rank || compareWidths(a.widths, b.widths)

export const compareClasses = (a: CompiledClass, b: CompiledClass): number =>
  compareRanks(a, b) || compareText(a.name, b.name) || compareText(a.markers, b.markers)

/** `classes` are sorted, so equal ones are neighbours. */
export function ranksOf(
  utility: Utility,
  placed: PlacedGroup,
  classes: CompiledClass[],
): RankedUtility[] {
  const ranks: RankedUtility[] = []
  for (let [start, end] = [0, 0]; start < classes.length; start = end) {
    const first = classes[start] as CompiledClass
    while (end < classes.length && compareRanks(first, classes[end] as CompiledClass) === 0) end++
    const { list, rank, widths } = first
    ranks.push({
      utility,
      placed,
      level: list.level,
      rank,
      widths,
      classes: classes.slice(start, end),
    })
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
