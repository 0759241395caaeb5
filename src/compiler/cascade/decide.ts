import type { List } from "../read/lists/list.js"
import type { Utility } from "../tailwind/utility.js"
import { winsByRank } from "./conflicts.js"
import { groupsOf, isFontSize, yieldsToLeading } from "./groups.js"
import type { Override } from "./overrides.js"
import { startingRankOf } from "./rank.js"
import type { Sheet } from "./sheet.js"
import { utilitiesInEffect } from "./winners.js"

/** All that it takes to tell which utility wins. */
export type RankedSheet = Pick<Sheet, "tailwind" | "layer" | "ranking">

/** A utility on an element: in one of the app's compiled lists, or plain. */
export interface Contender {
  utility: Utility
  list?: List
}

export type Reason =
  /** Only the winner is `!important`. */
  | { kind: "important" }
  /** Both are, and so the earlier layer wins: a compiled one, under "components". */
  | { kind: "earlier layer" }
  | { kind: "level" }
  /** Under "components", a plain utility wins in all states. */
  | { kind: "plain outright" }
  /** Under "utilities", a plain utility counts as the latest list. */
  | { kind: "plain latest" }
  /** The sources put the winner after the loser. */
  | { kind: "override"; override: Override }
  /** Nothing in the sources orders the two, but their macros do, or that one expects an override. */
  | { kind: "macro" }
  | { kind: "standing" }
  /** The winner has risen to override some other list. */
  | { kind: "raised" }
  /** Both are in one list, where the winner replaces the loser. */
  | { kind: "same list" }
  /** Tailwind's order decides, since the two have different variants, or neither replaces the other, or nothing orders them. */
  | { kind: "tailwind"; why: "variants" | "no replacement" | "no order" }

export interface Contest {
  winner: Contender
  loser: Contender
  reason: Reason
  /** Whether the loser is gone, and not only hidden where the two overlap. */
  isReplaced: boolean
}

/** Whether a reason holds in all states, whatever the specificity. */
export const isOutright = ({ kind }: Reason): boolean =>
  kind === "important" || kind === "earlier layer" || kind === "level" || kind === "plain outright"

const isImportant = ({ utility }: Contender): boolean =>
  utility.atoms.length > 0 && utility.atoms.every(({ important }) => important)

/** Why `a` counts as later than `b`, if it does. Their levels are equal. */
function reasonToFollow(
  { ranking }: RankedSheet,
  a: List | undefined,
  b: List | undefined,
): Reason | undefined {
  if (!a || !b) return b && { kind: "plain latest" }
  const lead = (ranking.ranks.get(a.name) ?? 0) - (ranking.ranks.get(b.name) ?? 0)
  const override = ranking.overrides.get(b.name)?.get(a.name)
  if (lead < 0) return undefined
  if (override) return { kind: "override", override }
  if (lead === 0) return undefined
  if (startingRankOf(a) <= startingRankOf(b)) return { kind: "raised" }
  return { kind: a.macro === b.macro ? "standing" : "macro" }
}

/** Why `a` beats `b` whatever their variants are, if it does. */
function reasonToWinOutright(
  { layer }: RankedSheet,
  a: Contender,
  b: Contender,
): Reason | undefined {
  if (isImportant(a) !== isImportant(b)) return isImportant(a) ? { kind: "important" } : undefined
  if (layer === "components" && !a.list !== !b.list) {
    if (isImportant(a)) return a.list && { kind: "earlier layer" }
    return b.list && { kind: "plain outright" }
  }
  return (a.list?.level ?? 0) > (b.list?.level ?? 0) ? { kind: "level" } : undefined
}

/** Whether a later utility takes an earlier one's place. Under "components" a leading outlasts a font size. */
export function takesPlaceOf(
  { tailwind, layer }: RankedSheet,
  later: Utility,
  earlier: Utility,
): boolean {
  const groups = groupsOf(tailwind)
  const [first, second] = [groups.of(earlier), groups.of(later)]
  const keepsLeading = layer === "components" && yieldsToLeading(second) && !isFontSize(first)
  const variantsOf = ({ name }: Utility): number => tailwind.positionOf(name).variants
  return (
    variantsOf(later) === variantsOf(earlier) && groups.replaces(second, first) && !keepsLeading
  )
}

/**
 * Which of two utilities wins where both apply to one element with equal specificity, and why. The
 * stylesheet is ordered by the same groups and ranks.
 */
export function decide(sheet: RankedSheet, a: Contender, b: Contender): Contest {
  const { tailwind, layer } = sheet
  const groups = groupsOf(tailwind)
  const positionOf = ({ utility }: Contender): { variants: number; index: number } =>
    tailwind.positionOf(utility.name)
  const orders = [
    [a, b],
    [b, a],
  ] as const
  const byTailwind = (why: "variants" | "no replacement" | "no order"): Contest => {
    const [winner, loser] = positionOf(a).index > positionOf(b).index ? [a, b] : [b, a]
    return { winner, loser, reason: { kind: "tailwind", why }, isReplaced: false }
  }
  for (const [winner, loser] of orders) {
    const reason = reasonToWinOutright(sheet, winner, loser)
    if (reason) return { winner, loser, reason, isReplaced: false }
  }
  if (positionOf(a).variants !== positionOf(b).variants) return byTailwind("variants")
  for (const [winner, loser] of orders) {
    const [later, earlier] = [groups.of(winner.utility), groups.of(loser.utility)]
    if (winner.list && winner.list.name === loser.list?.name) {
      const inEffect = utilitiesInEffect(tailwind, layer, winner.list)
      if (inEffect.includes(loser.utility) || !groups.replaces(later, earlier)) continue
      return { winner, loser, reason: { kind: "same list" }, isReplaced: true }
    }
    const reason = reasonToFollow(sheet, winner.list, loser.list)
    if (!reason) continue
    const isReplaced = takesPlaceOf(sheet, winner.utility, loser.utility)
    const wins =
      isReplaced || winsByRank(tailwind, layer, { earlier: loser.utility, later: winner.utility })
    if (wins || positionOf(winner).index > positionOf(loser).index)
      return { winner, loser, reason, isReplaced }
    return byTailwind("no replacement")
  }
  return byTailwind("no order")
}

/** Whether the later of two utilities would win after a merger, which drops what it replaces and leaves the rest to Tailwind. */
export function winsIfMerged(sheet: RankedSheet, later: Utility, earlier: Utility): boolean {
  if (takesPlaceOf(sheet, later, earlier)) return true
  return decide(sheet, { utility: earlier }, { utility: later }).winner.utility === later
}
