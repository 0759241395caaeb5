import { conflictsBetween } from "../cascade/conflicts.js"
import { type Contest, decide, takesPlaceOf, winsIfMerged } from "../cascade/decide.js"
import { longhandsOf } from "../cascade/properties.js"
import type { Sheet } from "../cascade/sheet.js"
import { utilitiesInEffect } from "../cascade/winners.js"
import { type ClassPair, listOf } from "../flow/pairs.js"
import type { Origin } from "../flow/value.js"
import { tokenize } from "../read/lists/list.js"
import { splitVariants } from "../tailwind/candidate.js"
import type { Atom, Utility } from "../tailwind/utility.js"

export type SurpriseKind =
  /** Two compiled lists clash on one element, and nothing orders them. */
  | "unordered-lists"
  /** A compiled list loses to a plain string that is written before it. */
  | "list-loses"
  /** Under "components", a plain override cancels a hover, focus, disabled or invalid style. */
  | "state-cancelled"
  /** Two plain strings meet in a macro, and the later loses. */
  | "string-loses"

/** Two utilities on one element that do not give what their order in the sources suggests. */
export interface Clash {
  kind: SurpriseKind
  earlier: Utility
  later: Utility
  /** The longhands in which it shows. */
  longhands: string[]
}

export function utilitiesOf({ tailwind, layer }: Sheet, origin: Origin): Utility[] {
  if (origin.kind === "list") return utilitiesInEffect(tailwind, layer, origin.list)
  return tokenize(origin.text).flatMap((name) => tailwind.utility(name) ?? [])
}

export function valuesOf({ atoms }: Utility): Map<string, string> {
  return new Map(
    atoms
      .flatMap(({ declarations }) => declarations)
      .flatMap(({ property, value }) =>
        longhandsOf(property).map((name) => [name, value] as const),
      ),
  )
}

/**
 * The longhands that would look different if the loser won. A winner may read the loser's variable,
 * and then shows the loser's value:
 *
 *     .transition   { transition-duration: var(--tw-duration, 150ms) }
 *     .duration-300 { --tw-duration: 300ms }
 */
export function differencesOf({ winner, loser, isReplaced }: Contest): string[] {
  const [won, lost] = [valuesOf(winner.utility), valuesOf(loser.utility)]
  const readsLoser = (value: string): boolean =>
    [...value.matchAll(/var\((--[\w-]+)/g)].some(
      ([, name = ""]) => lost.has(name) && !won.has(name),
    )
  return [...won]
    .filter(([name, value]) => lost.has(name) && lost.get(name) !== value)
    .filter(([, value]) => isReplaced || !readsLoser(value))
    .map(([name]) => name)
}

const STATE = /^(?!.*\bnot\b).*\b(?:hover|focus|disabled|invalid)\b/
const PSEUDO_ELEMENT = /::[\w-]+|:(?:before|after)\b/

const partOf = ({ selector }: Atom): string | undefined =>
  selector.onSelf ? (PSEUDO_ELEMENT.exec(selector.text)?.[0] ?? "") : undefined

/** Whether `state` is for a state of what `resting` styles, as `hover:bg-sky-700` is of `bg-red-500`. */
function isStateOf(state: Utility, resting: Utility): boolean {
  const own = splitVariants(state.name).variants
  const shared = splitVariants(resting.name).variants
  const parts = new Set([...state.atoms, ...resting.atoms].map(partOf))
  return (
    own.some((variant) => STATE.test(variant)) &&
    shared.every((variant) => own.includes(variant) && !STATE.test(variant)) &&
    parts.size === 1 &&
    !parts.has(undefined)
  )
}

const kindOf = ({ earlier, later }: ClassPair): SurpriseKind => {
  if (earlier.kind === "list") return later.kind === "list" ? "unordered-lists" : "state-cancelled"
  return later.kind === "list" ? "list-loses" : "string-loses"
}

/** The clashes between two origins, as if nothing else were on their element. */
export function clashesOf(sheet: Sheet, pair: ClassPair): Clash[] {
  // A negative level loses on purpose.
  if ([pair.earlier, pair.later].some((each) => (listOf(each)?.level ?? 0) < 0)) return []
  const kind = kindOf(pair)
  const [first, second] = [utilitiesOf(sheet, pair.earlier), utilitiesOf(sheet, pair.later)]
  const candidates =
    kind === "state-cancelled" ? [] : conflictsBetween(sheet.tailwind, first, second)
  if (sheet.layer === "components" && pair.earlier.kind !== pair.later.kind) {
    for (const earlier of first)
      for (const later of second)
        if (kind === "list-loses" ? isStateOf(later, earlier) : isStateOf(earlier, later))
          candidates.push({ earlier, later })
  }
  return candidates.flatMap(({ earlier, later }) => {
    const contest = decide(
      sheet,
      { utility: earlier, list: listOf(pair.earlier) },
      { utility: later, list: listOf(pair.later) },
    )
    const { reason, winner } = contest
    const isSurprising = (): boolean => {
      if (kind === "state-cancelled")
        return reason.kind === "plain outright" && winsIfMerged(sheet, earlier, later)
      if (kind === "unordered-lists")
        return (
          reason.kind === "tailwind" &&
          reason.why === "no order" &&
          takesPlaceOf(sheet, later, earlier)
        )
      return winner.utility === earlier && winsIfMerged(sheet, later, earlier)
    }
    const longhands = isSurprising() ? differencesOf(contest) : []
    return longhands.length > 0 ? [{ kind, earlier, later, longhands }] : []
  })
}
