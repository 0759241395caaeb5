import type { Collection } from "../flow/collect.js"
import { haveSameItems, obtain } from "../maps.js"
import type { List } from "../read/list.js"
import type { Position } from "../tailwind/positions.js"
import type { Ranking } from "./rank.js"

export interface Breakpoint {
  name: string
  /** The at-rules for widths from it on, and for widths below it. */
  from: string[]
  below: string[]
  /** A wider breakpoint has a later one. */
  position: Position
}

/** A range of screen widths. A missing end is open. */
export interface Widths {
  from?: Breakpoint
  below?: Breakpoint
}

export const ALL_WIDTHS: Widths = {}

/** A list under a class, perhaps only for some widths. */
export interface Styled {
  list: List
  rank: number
  /** The lists of the same rank that the sources put after it, and that conflict with it. */
  overriddenBy: string[]
  name: string
  /** Under a dev server, further classes that get the same rules. */
  anchors?: string[]
  /** The selector for the markers of a responsive prop that the element must also have. */
  markers: string
  widths: Widths
}

const NONE: string[] = []

export const isSameClass = (a: Styled, b: Styled): boolean =>
  a.list === b.list &&
  a.name === b.name &&
  a.rank === b.rank &&
  a.markers === b.markers &&
  a.widths.from?.position === b.widths.from?.position &&
  a.widths.below?.position === b.widths.below?.position &&
  haveSameItems(a.overriddenBy, b.overriddenBy) &&
  haveSameItems(a.anchors ?? NONE, b.anchors ?? NONE)

/** A list under its own class, at all widths. */
export function styledClass(
  list: List,
  { ranks, overriddenBy }: Ranking,
  name = list.name,
): Styled {
  return {
    list,
    name,
    rank: ranks.get(name) ?? 0,
    overriddenBy: overriddenBy.get(name) ?? NONE,
    anchors: undefined,
    markers: "",
    widths: ALL_WIDTHS,
  }
}

export function styledClasses(lists: Map<string, List>, ranking: Ranking): Styled[] {
  const classes: Styled[] = []
  for (const [name, list] of lists) classes.push(styledClass(list, ranking, name))
  return classes
}

/** Gives some classes the anchors of the lists that they stand for. */
export function addAnchors(classes: Styled[], { lists, anchored }: Collection): void {
  if (anchored.length === 0) return
  // An anchor that two lists hash to would mix their styles, so it gets no rules.
  const owners = new Map(anchored.map(({ anchor, name }) => [anchor, name]))
  for (const { name, anchor } of lists)
    if ((owners.get(anchor) ?? name) !== name) owners.set(anchor, "")
  const byName = new Map<string, string[]>()
  for (const { name, anchor } of anchored)
    if (anchor && owners.get(anchor) === name) obtain(byName, name, () => []).push(anchor)
  for (const styled of classes) {
    const anchors = byName.get(styled.list.name)
    if (!anchors) continue
    // The compiled code gives a responsive list's anchor the same ending as its class.
    const ending = styled.name.slice(styled.list.name.length)
    styled.anchors = anchors.map((anchor) => anchor + ending)
  }
}

export const atRulesOf = ({ from, below }: Widths): string[] => [
  ...(from?.from ?? []),
  ...(below?.below ?? []),
]

const startOf = ({ from }: Widths): number => from?.position.index ?? -1
const endOf = ({ below }: Widths): number => below?.position.index ?? Number.MAX_SAFE_INTEGER

export const compareWidths = (a: Widths, b: Widths): number =>
  startOf(a) - startOf(b) || endOf(a) - endOf(b)

export const includesWidths = (outer: Widths, inner: Widths): boolean =>
  startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer)

/** Cuts a range at each end of the `others` that lies inside it. */
export function splitWidths(whole: Widths, others: Widths[]): Widths[] {
  const ends = others.flatMap(({ from, below }) => [from ?? [], below ?? []].flat())
  const cuts = [...new Map(ends.map((end) => [end.position.index, end]))]
    .filter(([index]) => startOf(whole) < index && index < endOf(whole))
    .sort(([a], [b]) => a - b)
    .map(([, end]) => end)
  if (cuts.length === 0) return [whole]
  return [whole.from, ...cuts].map((from, index) => ({ from, below: cuts[index] ?? whole.below }))
}
