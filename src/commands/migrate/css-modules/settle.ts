import { compareInTurn } from "../../../compiler/cascade/specificity.js"
import { MAX_LEVEL } from "../../../compiler/limits.js"
import type { List } from "../../../compiler/read/lists/list.js"
import type { Workspace } from "../../shared/workspace.js"
import type { ClassPlan } from "./class-plan.js"
import { compete } from "./effects.js"
import { decideOnceCompiled, listOf, type ModuleEffect } from "./list.js"

/** Positive if `a` won while both stood in modules, and `NaN` if the order of loading decided. */
function leadBefore(a: ModuleEffect, b: ModuleEffect): number {
  const [here, there] = [a.style.place, b.style.place]
  const order = here.source.file === there.source.file ? here.start - there.start : Number.NaN
  return compareInTurn([...a.strength, order], [...b.strength, 0])
}

/** Keeps the winners between two classes on one element. Tells whether it had to change anything. */
function settlePair(
  workspace: Workspace,
  plan: ClassPlan,
  { other, place, order }: ClassPlan["meets"][number],
): boolean {
  const pairs = plan.effects.flatMap((a) =>
    other.effects
      .filter((b) => a.important === b.important && compete(a, b))
      .map((b) => [a, b] as const),
  )
  if (pairs.length === 0) return false
  const [ours, theirs] = [plan, other].map(({ local, effects, level }) =>
    listOf(local, effects, level),
  ) as [List, List]
  const later = order && (order === "later" ? ours : theirs)
  const leadAfter = (a: ModuleEffect, b: ModuleEffect): number => {
    // What stays is unlayered: the strongest, but the weakest among important declarations.
    if (other.obstacle) return a.important ? 1 : -1
    const { firstWins, reason } = decideOnceCompiled(workspace, [a, b], [ours, theirs], later)
    // Other elements may yet give the two an order.
    if (reason?.kind === "tailwind" && reason.why === "no order") return Number.NaN
    return firstWins ? 1 : -1
  }
  const upset = pairs.find(([a, b]) => !(leadBefore(a, b) * leadAfter(a, b) > 0))
  if (!upset) return false

  const leads = pairs.map(([a, b]) => leadBefore(a, b))
  const [low, high] = plan.level < other.level ? [plan, other] : [other, plan]
  if (!other.obstacle && leads.every((each) => each > 0)) plan.level = other.level + 1
  else if (!other.obstacle && leads.every((each) => each < 0)) other.level = plan.level + 1
  else if (!other.obstacle && low.level < high.level) low.level = high.level
  else {
    const reason = `it shares an element with \`.${other.local.name}\`, and the other one's \`${upset[0].property}\` might no longer win or lose as it does`
    plan.obstacle = { place, reason }
  }
  return true
}

/** A reason for a class to stay that follows from which others stay. */
function reasonToStay(plan: ClassPlan, all: ClassPlan[]): string | undefined {
  const { local, module, uses, level } = plan
  if (level > MAX_LEVEL) return "no level makes it win and lose as it does"
  const users = all.filter((each) => each !== plan && each.family.includes(local))
  const staying = users.find(({ obstacle }) => obstacle)
  if (staying) return `\`.${staying.local.name}\` composes it, and stays`
  if (uses.length === 0 && users.length === 0) return "nothing uses it"
  const stays = (used: unknown): boolean =>
    !all.some((each) => each.local === used && !each.obstacle)
  const isLastLink =
    module.sheet.hasGlobals &&
    (uses.length === 0 ||
      uses.some(
        ({ script }) => !module.uses.some((use) => use.script === script && stays(use.local)),
      ))
  return isLastLink ? "its use keeps the module's global rules loaded" : undefined
}

/** Raises levels and leaves classes behind, until every contest between modules ends as it did. */
export function settle(workspace: Workspace, plans: ClassPlan[]): void {
  const step = (plan: ClassPlan): boolean => {
    if (plan.obstacle) return false
    const reason = reasonToStay(plan, plans)
    if (reason) plan.obstacle = { place: plan.local.place, reason }
    return Boolean(reason) || plan.meets.some((each) => settlePair(workspace, plan, each))
  }
  // Levels only rise and obstacles are never taken back, so this ends.
  for (let changed = true; changed; ) changed = plans.map(step).includes(true)
}
