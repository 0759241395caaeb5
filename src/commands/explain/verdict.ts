import { groupsOf } from "../../compiler/cascade/groups.js"
import { displayPlace, type Place } from "../../compiler/errors/diagnostic.js"
import type { Constraint } from "../../compiler/flow/collect.js"
import { type List, placeOfList } from "../../compiler/read/list.js"
import type { Claim } from "./claims.js"
import type { Compiled } from "./classes.js"

/** Why one claim beats another. */
export interface Verdict {
  /** Its number under "Who wins". None where CSS or Tailwind decided, or nothing did. */
  rule?: number
  reason: string
}

const KINDS = ["variants", "cx", "tw"]

function laterIn({ groups }: Constraint, name: string): string[] {
  const index = groups.findIndex((group) => group.includes(name))
  return index === -1 ? [] : groups.slice(index + 1).flat()
}

/** The last step of a chain of constraints that puts `winner` above `loser`. */
function linkBetween(constraints: Constraint[], loser: List, winner: List): Constraint | undefined {
  const reached = new Set([loser.name])
  for (const name of reached) {
    for (const constraint of constraints) {
      const later = laterIn(constraint, name)
      if (later.includes(winner.name)) return constraint
      for (const each of later) reached.add(each)
    }
  }
  return undefined
}

function isWrittenIn({ source, start, end }: Place, list: List): boolean {
  const place = placeOfList(list)
  return place.source.file === source.file && start <= place.start && place.end <= end
}

/** Whether a constraint only says in which order one macro call names the two lists. */
function isWrittenOrder(link: Constraint, loser: List, winner: List): boolean {
  const { source, start } = link.place
  const isElement = source.text[start - 1] === "<"
  const isParent =
    winner.macro === "variants" &&
    isWrittenIn(link.place, winner) &&
    !isWrittenIn(link.place, loser)
  const isLocal = [loser, winner].every((list) => list.source.file === source.file)
  return isLocal && !isElement && !isParent && laterIn(link, loser.name).includes(winner.name)
}

function judgeRanks({ collection, sheet }: Compiled, winner: List, loser: List): Verdict {
  const link = linkBetween(collection.constraints, loser, winner)
  const lead = (sheet.ranks.get(winner.name) ?? 0) - (sheet.ranks.get(loser.name) ?? 0)
  if (lead < 0) return { rule: 1, reason: "Tailwind orders these two variants so" }
  const kindLead = KINDS.indexOf(winner.macro) - KINDS.indexOf(loser.macro)
  // Where rule 3 gives the same winner as a constraint, it is the simpler reason.
  if (lead > 0 && kindLead > 0 && !(link && isWrittenIn(link.place, loser)))
    return { rule: 3, reason: `\`${winner.macro}\` replaces \`${loser.macro}\`` }
  if (link && isWrittenOrder(link, loser, winner))
    return { rule: 2, reason: `later replaces earlier, at ${displayPlace(link.place)}` }
  if (link)
    return { rule: 4, reason: `what builds on a class replaces it, at ${displayPlace(link.place)}` }
  if (kindLead < 0)
    return { rule: 4, reason: `elsewhere the winner builds on a \`${loser.macro}\` class` }
  return { reason: "no rule orders these two; join them in one `cx`, or give one a level" }
}

function replaces({ tailwind }: Compiled, later: Claim, earlier: Claim): boolean {
  const [a, b] = [later, earlier].map(({ utility }) => tailwind.utility(utility))
  const groups = groupsOf(tailwind)
  return a !== undefined && b !== undefined && groups.replaces(groups.of(a), groups.of(b))
}

/** For a plain utility and a compiled class, under "utilities". */
function judgeAmongPlain(compiled: Compiled, winner: Claim, loser: Claim): Verdict {
  const [a, b] = [winner, loser].map(({ owner }) => (owner.kind === "plain" ? 0 : owner.list.level))
  if (a !== b) return { rule: 5, reason: `level ${a} wins outright over level ${b}` }
  if (winner.owner.kind === "plain" && replaces(compiled, winner, loser))
    return { rule: 6, reason: "a plain utility counts as the latest, and replaces its like" }
  return { rule: 6, reason: "the plain utility does not replace it, so Tailwind's order decides" }
}

export function judge(compiled: Compiled, winner: Claim, loser: Claim): Verdict {
  const [a, b] = [winner.owner, loser.owner]
  if (winner.important !== loser.important) return { reason: "`!important` wins" }
  if (a.kind === "plain" && b.kind === "plain") return { reason: "Tailwind's own order decides" }
  const isApps = [a, b].every((each) => each.kind === "plain" || !each.library)
  if (compiled.sheet.layer === "utilities" && isApps && (a.kind === "plain" || b.kind === "plain"))
    return judgeAmongPlain(compiled, winner, loser)
  if (a.kind === "plain") return { rule: 6, reason: "a plain utility wins outright" }
  if (b.kind === "compiled" && a.library !== b.library) {
    const winning = a.library ? "a library that is built on it, or loaded later" : "the app"
    return { rule: 7, reason: `a precompiled library loses to ${winning}` }
  }
  if (b.kind === "plain")
    return { reason: "between two `!important` declarations, the earlier layer wins" }
  if (a.list.level !== b.list.level)
    return { rule: 5, reason: `level ${a.list.level} wins outright over level ${b.list.level}` }
  const [ours, theirs] = [winner, loser].map(({ utility, state }) =>
    String([compiled.tailwind.positionOf(utility)?.variants, state.specificity]),
  )
  if (ours !== theirs)
    return { rule: 2, reason: "only like replaces like, so Tailwind's order of variants decides" }
  if (a.library) return { rule: 2, reason: "later replaces earlier, as the library was built" }
  const isOverride =
    (compiled.sheet.ranks.get(b.list.name) ?? 0) > (compiled.sheet.ranks.get(a.list.name) ?? 0)
  if (isOverride && !replaces(compiled, loser, winner))
    return {
      rule: 2,
      reason: `\`${loser.utility}\` does not replace it, so Tailwind's order decides`,
    }
  return judgeRanks(compiled, a.list, b.list)
}
