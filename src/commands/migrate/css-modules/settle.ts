import { compareInTurn } from "../../../compiler/cascade/specificity.js"
import { MAX_LEVEL } from "../../../compiler/limits.js"
import type { List } from "../../../compiler/read/list.js"
import type { Workspace } from "../../shared/workspace.js"
import type { Candidate } from "./candidates.js"
import { compete } from "./effects.js"
import { decideOnceCompiled, listOf, type ModuleEffect } from "./list.js"

/** Positive if `a` won while both stood in modules, and `NaN` if the order of loading decided. */
function leadBefore(a: ModuleEffect, b: ModuleEffect): number {
  const [here, there] = [a.entry.place, b.entry.place]
  const order = here.source.file === there.source.file ? here.start - there.start : Number.NaN
  return compareInTurn([...a.strength, order], [...b.strength, 0])
}

/** Keeps the winners between two classes on one element. Tells whether it had to change anything. */
function settlePair(
  workspace: Workspace,
  candidate: Candidate,
  { other, place, order }: Candidate["meets"][number],
): boolean {
  const pairs = candidate.effects.flatMap((a) =>
    other.effects
      .filter((b) => a.important === b.important && compete(a, b))
      .map((b) => [a, b] as const),
  )
  if (pairs.length === 0) return false
  const [ours, theirs] = [candidate, other].map(({ local, effects, level }) =>
    listOf(local, effects, level),
  ) as [List, List]
  const later = order && (order === "later" ? ours : theirs)
  const leadAfter = (a: ModuleEffect, b: ModuleEffect): number => {
    // What stays is unlayered: the strongest, but the weakest among important declarations.
    if (other.fault) return a.important ? 1 : -1
    const { firstWins, reason } = decideOnceCompiled(workspace, [a, b], [ours, theirs], later)
    // Other elements may yet give the two an order.
    if (reason?.kind === "tailwind" && reason.why === "no order") return Number.NaN
    return firstWins ? 1 : -1
  }
  const upset = pairs.find(([a, b]) => !(leadBefore(a, b) * leadAfter(a, b) > 0))
  if (!upset) return false

  const leads = pairs.map(([a, b]) => leadBefore(a, b))
  const [low, high] = candidate.level < other.level ? [candidate, other] : [other, candidate]
  if (!other.fault && leads.every((each) => each > 0)) candidate.level = other.level + 1
  else if (!other.fault && leads.every((each) => each < 0)) other.level = candidate.level + 1
  else if (!other.fault && low.level < high.level) low.level = high.level
  else {
    const reason = `it shares an element with \`.${other.local.name}\`, and the other one's \`${upset[0].property}\` might no longer win or lose as it does`
    candidate.fault = { place, reason }
  }
  return true
}

/** A reason for a class to stay that follows from which others stay. */
function reasonToStay(candidate: Candidate, all: Candidate[]): string | undefined {
  const { local, module, uses, level } = candidate
  if (level > MAX_LEVEL) return "no level makes it win and lose as it does"
  const users = all.filter((each) => each !== candidate && each.family.includes(local))
  const staying = users.find(({ fault }) => fault)
  if (staying) return `\`.${staying.local.name}\` composes it, and stays`
  if (uses.length === 0 && users.length === 0) return "nothing uses it"
  const stays = (used: unknown): boolean => !all.some((each) => each.local === used && !each.fault)
  const isLastLink =
    module.sheet.hasGlobals &&
    (uses.length === 0 ||
      uses.some(
        ({ script }) => !module.uses.some((use) => use.script === script && stays(use.local)),
      ))
  return isLastLink ? "its use keeps the module's global rules loaded" : undefined
}

/** Raises levels and leaves classes behind, until every contest between modules ends as it did. */
export function settle(workspace: Workspace, candidates: Candidate[]): void {
  const step = (candidate: Candidate): boolean => {
    if (candidate.fault) return false
    const reason = reasonToStay(candidate, candidates)
    if (reason) candidate.fault = { place: candidate.local.place, reason }
    return Boolean(reason) || candidate.meets.some((each) => settlePair(workspace, candidate, each))
  }
  // Levels only rise and faults are never taken back, so this ends.
  for (let changed = true; changed; ) changed = candidates.map(step).includes(true)
}
