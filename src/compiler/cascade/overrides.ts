import type { Layer } from "../config/config.js"
import { type Diagnostic, displayPlace, errorAt, warningAt } from "../errors/diagnostic.js"
import type { Join } from "../flow/joins.js"
import { listOf, pairsOf } from "../flow/pairs.js"
import { obtain } from "../maps.js"
import { type List, placeOfList } from "../read/lists/list.js"
import { perLayer } from "../tailwind/derived.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { type Demand, demandBetween } from "./conflicts.js"

/** A list that the sources put after another on one element. */
export interface Override {
  earlier: List
  later: List
  join: Join
  isGuess: boolean
  /** Read it through `demandOf`. */
  demand: Demand | undefined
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

/** A save replaces the lists of a join, and may leave the join itself: see `flow/rebind.ts`. */
const knownOverrides = perLayer(() => new WeakMap<Join, { lists: List[]; overrides: Override[] }>())

function hasLists({ steps }: Join, lists: List[]): boolean {
  let at = 0
  for (const step of steps)
    for (const origin of step)
      if (origin.kind === "list" && origin.list !== lists[at++]) return false
  return true
}

function overridesIn(tailwind: Tailwind, layer: Layer, join: Join): Override[] {
  const known = knownOverrides(tailwind, layer).get(join)
  if (known && hasLists(join, known.lists)) return known.overrides
  const overrides = pairsOf(join, layer, ({ kind }) => kind === "list")
    .map(
      ({ earlier, later, isGuess }): Override => ({
        earlier: listOf(earlier) as List,
        later: listOf(later) as List,
        join,
        isGuess,
        demand: undefined,
      }),
    )
    .filter(({ earlier, later }) => earlier.level === later.level)
  const lists = join.steps.flat().flatMap((origin) => listOf(origin) ?? [])
  knownOverrides(tailwind, layer).set(join, { lists, overrides })
  return overrides
}

export function demandOf(tailwind: Tailwind, layer: Layer, override: Override): Demand {
  override.demand ??= demandBetween(tailwind, layer, override.earlier, override.later)
  return override.demand
}

/** The overrides that some joins ask for. Of two that contradict each other, the less certain goes. */
export function findOverrides(
  tailwind: Tailwind,
  layer: Layer,
  joins: Join[],
): { overrides: Overrides; contradictions: Diagnostic[] } {
  const overrides: Overrides = new Map()
  for (const join of joins) {
    for (const override of overridesIn(tailwind, layer, join)) {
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
        (each) => demandOf(tailwind, layer, each) !== "nothing",
      )
      if (matters) contradictions.push(describeContradiction(override, opposite))
    }
  }
  for (const { earlier, later } of dropped) overrides.get(earlier.name)?.delete(later.name)
  return { overrides, contradictions }
}
