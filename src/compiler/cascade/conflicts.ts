import type { Layer } from "../config/config.js"
import { obtain } from "../maps.js"
import type { List } from "../read/lists/list.js"
import { perLayer } from "../tailwind/derived.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Utility } from "../tailwind/utility.js"
import { type Group, groupsOf } from "./groups.js"
import { goesByRank } from "./placed-groups.js"
import { utilitiesInEffect } from "./winners.js"

/** Two utilities under the same variants of which the order matters. */
export interface Conflict {
  earlier: Utility
  later: Utility
}

interface Side {
  utility: Utility
  variants: number
  group: Group
}

const sideOf = (tailwind: Tailwind, utility: Utility): Side => ({
  utility,
  variants: tailwind.positionOf(utility.name).variants,
  group: groupsOf(tailwind).of(utility),
})

const areInConflict = (tailwind: Tailwind, a: Side, b: Side): boolean =>
  a.variants === b.variants &&
  a.utility !== b.utility &&
  groupsOf(tailwind).areRivals(a.group, b.group)

export const isConflict = (tailwind: Tailwind, a: Utility, b: Utility): boolean =>
  areInConflict(tailwind, sideOf(tailwind, a), sideOf(tailwind, b))

/** The conflicts between the utilities of two lists, or of plain strings. */
export function conflictsBetween(
  tailwind: Tailwind,
  earlier: Utility[],
  later: Utility[],
): Conflict[] {
  const conflicts: Conflict[] = []
  const seconds = later.map((utility) => sideOf(tailwind, utility))
  for (const utility of earlier) {
    const first = sideOf(tailwind, utility)
    for (const second of seconds)
      if (areInConflict(tailwind, first, second))
        conflicts.push({ earlier: utility, later: second.utility })
  }
  return conflicts
}

/** Whether the later of two utilities wins although it replaces only a part of the earlier, against Tailwind's order. */
export function winsByRank(
  tailwind: Tailwind,
  layer: Layer,
  { earlier, later }: Conflict,
): boolean {
  const groups = groupsOf(tailwind)
  const [first, second] = [groups.of(earlier), groups.of(later)]
  const isPrintedFirst =
    tailwind.positionOf(later.name).index < tailwind.positionOf(earlier.name).index
  return (
    isPrintedFirst && !groups.replaces(second, first) && goesByRank(tailwind, layer, first, second)
  )
}

/** The least that a list needs to override an earlier one. */
export type Demand = "nothing" | "same rank" | "higher rank"

/** New names never change the order of those that Tailwind knows, so these outlast a save. */
const demands = perLayer(() => new WeakMap<List, WeakMap<List, Demand>>())

export function demandOf(
  tailwind: Tailwind,
  layer: Layer,
  { earlier, later }: { earlier: List; later: List },
): Demand {
  const byLater = obtain(demands(tailwind, layer), earlier, () => new WeakMap())
  return obtain(byLater, later, () => findDemand(tailwind, layer, earlier, later))
}

function findDemand(tailwind: Tailwind, layer: Layer, earlier: List, later: List): Demand {
  const [first, second] = [earlier, later].map((list) =>
    utilitiesInEffect(tailwind, layer, list),
  ) as [Utility[], Utility[]]
  const conflicts = conflictsBetween(tailwind, first, second)
  if (conflicts.length === 0) return "nothing"
  return conflicts.some((conflict) => winsByRank(tailwind, layer, conflict))
    ? "higher rank"
    : "same rank"
}
