import type { Layer } from "../config/config.js"
import { obtain } from "../maps.js"
import type { List } from "../read/list.js"
import type { Position, Tailwind } from "../tailwind/tailwind.js"
import type { Utility } from "../tailwind/utility.js"
import { groupsOf } from "./groups.js"
import { longhandsOf } from "./properties.js"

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

const inEffect = {
  merged: new WeakMap<Tailwind, WeakMap<List, Utility[]>>(),
  plain: new WeakMap<Tailwind, WeakMap<List, Utility[]>>(),
}

/** The utilities of a list that get rules. */
export function utilitiesInEffect(tailwind: Tailwind, layer: Layer, list: List): Utility[] {
  const merges = isMerged(layer, list)
  const known = obtain(merges ? inEffect.merged : inEffect.plain, tailwind, () => new WeakMap())
  return obtain(known, list, () => (merges ? mergeList : winnersOf)(tailwind, list.utilities))
}

/** For each state and longhand that a list sets, the values that it gives. */
function claimsOf(tailwind: Tailwind, names: string[]): Map<string, string[]> {
  const claims = new Map<string, string[]>()
  for (const { name, atoms } of winnersOf(tailwind, names)) {
    for (const { selector, declarations, important } of atoms) {
      const state = `${tailwind.positionOf(name).variants} ${selector.onSelf || selector.text} ${important}`
      for (const { property, value } of declarations) {
        for (const longhand of longhandsOf(property))
          obtain(claims, `${state} ${longhand}`, () => []).push(value)
      }
    }
  }
  return claims
}

/** Returns a test of whether the order of two lists can change how an element looks. */
export function createClashTest(tailwind: Tailwind): (a: string[], b: string[]) => boolean {
  const known = new Map<string[], Map<string, string[]>>()
  return (...lists) => {
    const [a, b] = lists.map((names) => obtain(known, names, () => claimsOf(tailwind, names)))
    return [...(a ?? [])].some(
      ([claim, values]) => b?.has(claim) && b.get(claim)?.at(-1) !== values.at(-1),
    )
  }
}
