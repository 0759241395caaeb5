import type { Layer } from "../config/config.js"
import { obtain } from "../maps.js"
import type { List } from "../read/lists/list.js"
import { perLayer } from "../tailwind/derived.js"
import type { Position } from "../tailwind/positions.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Utility } from "../tailwind/utility.js"
import { groupsOf } from "./groups.js"

/**
 * The utilities of a list that take effect, in Tailwind's order. Of two that set the same properties
 * under the same variants, only the later is kept.
 */
export function winnersOf(tailwind: Tailwind, names: string[]): Utility[] {
  const winners: { utility: Utility; position: Position }[] = []
  for (const name of names) {
    const utility = tailwind.utility(name)
    if (!utility) continue
    const position = tailwind.positionOf(name)
    const rival = winners.findIndex(
      (each) =>
        each.position.variants === position.variants &&
        each.utility.signature === utility.signature,
    )
    winners[rival === -1 ? winners.length : rival] = { utility, position }
  }
  return winners.sort((a, b) => a.position.index - b.position.index).map(({ utility }) => utility)
}

/** Under "utilities", `cx` and `variants` stand for a merger, and `tw` for a plain class attribute. */
export const isMerged = (layer: Layer, { macro }: List): boolean =>
  layer === "utilities" && macro !== "tw"

/** The utilities that are left once each has replaced the earlier ones that it can. */
function mergeList(tailwind: Tailwind, names: string[]): Utility[] {
  const groups = groupsOf(tailwind)
  const left = new Map<number, Utility[]>()
  for (const utility of names.flatMap((name) => tailwind.utility(name) ?? []).reverse()) {
    const later = obtain(left, tailwind.positionOf(utility.name).variants, () => [])
    if (!later.some((each) => groups.replaces(groups.of(each), groups.of(utility))))
      later.push(utility)
  }
  return [...left.values()].flat()
}

const inEffect = perLayer(() => new WeakMap<List, Utility[]>())

/** The utilities of a list that get rules. */
export function utilitiesInEffect(tailwind: Tailwind, layer: Layer, list: List): Utility[] {
  const known = inEffect(tailwind, layer)
  const select = isMerged(layer, list) ? mergeList : winnersOf
  return obtain(known, list, () => select(tailwind, list.utilities))
}
