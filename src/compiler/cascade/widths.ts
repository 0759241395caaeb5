import type { Position } from "../tailwind/positions.js"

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

export const atRulesOf = ({ from, below }: Widths): string[] => [
  ...(from?.from ?? []),
  ...(below?.below ?? []),
]

const startOf = ({ from }: Widths): number => from?.position.index ?? -1
const endOf = ({ below }: Widths): number => below?.position.index ?? Number.MAX_SAFE_INTEGER

export const compareWidths = (a: Widths, b: Widths): number =>
  a === b ? 0 : startOf(a) - startOf(b) || endOf(a) - endOf(b)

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
