import type { Layer } from "../config/config.js"
import { type Diagnostic, displayPlace, errorAt, warningAt } from "../errors/diagnostic.js"
import type { Join } from "../flow/joins.js"
import { listOf, pairsOf } from "../flow/pairs.js"
import { type List, placeOfList } from "../read/lists/list.js"

/** A list that the sources put after another on one element. */
export interface Override {
  earlier: List
  later: List
  join: Join
  isGuess: boolean
}

/** By the earlier class, and then by the later. */
export type Overrides = Map<string, Map<string, Override>>

/** Two overrides that ask for opposite orders. */
export type Contradiction = [Override, Override]

export function describeList(list: List): string {
  const text = list.utilities.join(" ")
  return `\`${text.length > 40 ? `${text.slice(0, 40)}…` : text}\` (${displayPlace(placeOfList(list))})`
}

/** Whether the order is written in one macro, and no route had to be followed to find it. */
export const isWritten = ({ join: { place, start } }: Override): boolean =>
  place.source === start.source && place.start === start.start

export const certaintyOf = (override: Override): number =>
  override.isGuess ? 0 : isWritten(override) ? 2 : 1

export function describeContradiction([override, opposite]: Contradiction): Diagnostic {
  const report = isWritten(override) && isWritten(opposite) ? errorAt : warningAt
  return report(
    override.join.start,
    `Here ${describeList(override.later)} must replace ${describeList(override.earlier)}, but ${displayPlace(opposite.join.start)} asks for the opposite order, and one stylesheet cannot have both.`,
    "Use one order everywhere, or give one list a level. Equal lists may share a class: to part two, reorder the utilities of one.",
  )
}

export function overridesIn(layer: Layer, join: Join): Override[] {
  return pairsOf(join, layer, ({ kind }) => kind === "list")
    .map(
      ({ earlier, later, isGuess }): Override => ({
        earlier: listOf(earlier) as List,
        later: listOf(later) as List,
        join,
        isGuess,
      }),
    )
    .filter(({ earlier, later }) => earlier.level === later.level)
}
