import { obtain } from "../maps.js"
import type { Position, Tailwind } from "../tailwind/tailwind.js"
import type { Utility } from "../tailwind/utility.js"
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
