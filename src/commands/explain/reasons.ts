import { type Contender, decide, type Reason } from "../../compiler/cascade/decide.js"
import { isWritten, type Override } from "../../compiler/cascade/overrides.js"
import { contains, displayPlace } from "../../compiler/errors/diagnostic.js"
import { type List, placeOfList } from "../../compiler/read/lists/list.js"
import type { Compiled } from "./classes.js"
import type { Match, Style } from "./matches.js"

/** Why one style beats another, in words. */
export interface Why {
  /** Its number under "Who wins". None where CSS or Tailwind decided, or nothing did. */
  rule?: number
  reason: string
}

function describeOverride(override: Override): Why {
  const { place, start } = override.join
  const isInside = (list: List): boolean =>
    list.source === place.source && contains(place, placeOfList(list))
  const buildsOnDefinition =
    [override.earlier, override.later].some(({ macro }) => macro === "variants") &&
    !isInside(override.earlier)
  const isLocal = [override.earlier, override.later].every(({ source }) => source === place.source)
  return isWritten(override) && isLocal && !buildsOnDefinition
    ? { rule: 2, reason: `later replaces earlier, at ${displayPlace(place)}` }
    : { rule: 4, reason: `what builds on a class replaces it, at ${displayPlace(start)}` }
}

const BY_TAILWIND: Record<(Reason & { kind: "tailwind" })["why"], Why> = {
  variants: { rule: 2, reason: "their variants differ, so Tailwind's order of variants decides" },
  "no replacement": {
    rule: 2,
    reason: "the later one does not replace it, so Tailwind's order decides",
  },
  "no order": { reason: "no rule orders these two; join them in one `cx`, or give one a level" },
}

function describe(reason: Reason, winner: Contender, loser: Contender): Why {
  switch (reason.kind) {
    case "important":
      return { reason: "`!important` wins" }
    case "earlier layer":
      return { reason: "between two `!important` declarations, the earlier layer wins" }
    case "level":
      return {
        rule: 5,
        reason: `level ${winner.list?.level ?? 0} wins outright over level ${loser.list?.level ?? 0}`,
      }
    case "plain outright":
      return { rule: 6, reason: "a plain utility wins outright" }
    case "plain latest":
      return { rule: 6, reason: "a plain utility counts as the latest" }
    case "override":
      return describeOverride(reason.override)
    case "macro":
      return { rule: 3, reason: `\`${winner.list?.macro}\` replaces \`${loser.list?.macro}\`` }
    case "standing":
      return { rule: 4, reason: "a list that a run-time value follows expects to be overridden" }
    case "raised":
      return {
        rule: 4,
        reason: "the winner replaces another class elsewhere, which puts it after this one too",
      }
    case "same list":
      return { rule: 1, reason: "in one list, later replaces earlier" }
    case "tailwind":
      return winner.list || loser.list
        ? BY_TAILWIND[reason.why]
        : { reason: "Tailwind's own order decides" }
  }
}

/** A library's stylesheet is finished, so only its layers and its order are known. */
function describeLibrary(winner: Style, loser: Style): Why {
  const [a, b] = [winner, loser].map(({ owner }) => (owner.kind === "compiled" ? owner : undefined))
  if (winner.important !== loser.important) return { reason: "`!important` wins" }
  if (!a) return { rule: 6, reason: "a plain utility wins outright" }
  if (a.library !== b?.library) {
    const winning = a.library ? "a library that is built on it, or loaded later" : "the app"
    return { rule: 7, reason: `a precompiled library loses to ${winning}` }
  }
  if (a.list.level !== b?.list.level)
    return { rule: 5, reason: `level ${a.list.level} wins outright over level ${b?.list.level}` }
  const isAlike =
    String(winner.state.conditions) === String(loser.state.conditions) &&
    winner.state.from === loser.state.from
  return isAlike
    ? { rule: 2, reason: "later replaces earlier, as the library was built" }
    : BY_TAILWIND.variants
}

/** Why a style loses to the winner. `replacer` is the rule that takes its place, if one does. */
export function whyItLoses(
  { sheet }: Compiled,
  winner: Style,
  loser: Style,
  replacer: Match | undefined,
): Why {
  const [a, b] = [winner.contender, loser.contender]
  if (!a || !b) return describeLibrary(winner, loser)
  const contest = decide(sheet, a, b)
  if (contest.winner === a) return describe(contest.reason, a, b)
  const third = replacer?.contender
  // The model takes specificity to be equal, and here the browser has compared it first.
  if (!third) return BY_TAILWIND.variants
  const { rule, reason } = describe(decide(sheet, third, b).reason, third, b)
  return { rule, reason: `\`${third.utility.name}\` replaces it: ${reason}` }
}
