import type { Layer } from "../config/config.js"
import { type Diagnostic, displayPlace, errorAt, warningAt } from "../errors/diagnostic.js"
import type { Join } from "../flow/joins.js"
import { listOf, pairsOf } from "../flow/pairs.js"
import { obtain } from "../maps.js"
import { type List, placeOfList } from "../read/list.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { demandBetween } from "./conflicts.js"

/** A list that the sources put after another on one element. */
export interface Override {
  earlier: List
  later: List
  join: Join
  isGuess: boolean
}

/** By the earlier class, and then by the later. */
export type Overrides = Map<string, Map<string, Override>>

export function describeList(list: List): string {
  const text = list.utilities.join(" ")
  return `\`${text.length > 40 ? `${text.slice(0, 40)}…` : text}\` (${displayPlace(placeOfList(list))})`
}

/** Whether the order is written in one macro, and no route had to be followed to find it. */
export const isWritten = ({ join: { place, start } }: Override): boolean =>
  place.source === start.source && place.start === start.start

const certaintyOf = (override: Override): number =>
  override.isGuess ? 0 : isWritten(override) ? 2 : 1

function describeContradiction(override: Override, opposite: Override): Diagnostic {
  const report = isWritten(override) && isWritten(opposite) ? errorAt : warningAt
  return report(
    override.join.start,
    `Here ${describeList(override.later)} must replace ${describeList(override.earlier)}, but ${displayPlace(opposite.join.start)} asks for the opposite order, and one stylesheet cannot have both.`,
    "Use one order everywhere, or give one list a level. Equal lists may share a class: to part two, reorder the utilities of one.",
  )
}

const knownOverrides = {
  components: new WeakMap<Join, Override[]>(),
  utilities: new WeakMap<Join, Override[]>(),
}

function overridesIn(join: Join, layer: Layer): Override[] {
  return obtain(knownOverrides[layer], join, () =>
    pairsOf(join, layer, ({ kind }) => kind === "list")
      .map((pair) => ({
        ...pair,
        earlier: listOf(pair.earlier) as List,
        later: listOf(pair.later) as List,
      }))
      .filter(({ earlier, later }) => earlier.level === later.level),
  )
}

/** The overrides that some joins ask for. Of two that contradict each other, the less certain goes. */
export function findOverrides(
  tailwind: Tailwind,
  layer: Layer,
  joins: Join[],
): { overrides: Overrides; contradictions: Diagnostic[] } {
  const overrides: Overrides = new Map()
  for (const join of joins) {
    for (const override of overridesIn(join, layer)) {
      const later = obtain(overrides, override.earlier.name, () => new Map())
      const known = later.get(override.later.name)
      if (!known || certaintyOf(known) < certaintyOf(override))
        later.set(override.later.name, override)
    }
  }
  const contradictions: Diagnostic[] = []
  const dropped: Override[] = []
  for (const later of overrides.values()) {
    for (const override of later.values()) {
      const opposite = overrides.get(override.later.name)?.get(override.earlier.name)
      if (!opposite) continue
      if (certaintyOf(override) <= certaintyOf(opposite)) dropped.push(override)
      if (override.isGuess || opposite.isGuess) continue
      // Between two aliased lists, the verdict leaves one of the calls if the order matters.
      if (override.earlier.isAliased && override.later.isAliased) continue
      const matters = [override, opposite].some(
        (each) => demandBetween(tailwind, layer, each.earlier, each.later) !== "nothing",
      )
      if (matters) contradictions.push(describeContradiction(override, opposite))
    }
  }
  for (const { earlier, later } of dropped) overrides.get(earlier.name)?.delete(later.name)
  return { overrides, contradictions }
}
