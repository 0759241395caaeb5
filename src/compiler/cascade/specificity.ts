import { type Contender, decide, isOutright, type RankedSheet, type Reason } from "./decide.js"

/** Positive if the first part that differs is greater in `a`. It is `NaN` if that part is not known. */
export function compareInTurn(a: number[], b: number[]): number {
  return a.map((part, index) => part - (b[index] as number)).find((lead) => lead !== 0) ?? 0
}

/** One rule of a utility. */
export interface ContendingRule {
  contender: Contender
  specificity: number[]
}

/** Like `decide`, for two rules whose specificity may differ. There is no reason where that decides. */
export function decideRules(
  sheet: RankedSheet,
  a: ContendingRule,
  b: ContendingRule,
): { firstWins: boolean; reason?: Reason } {
  const { winner, reason } = decide(sheet, a.contender, b.contender)
  const lead = isOutright(reason) ? 0 : compareInTurn(a.specificity, b.specificity)
  return lead === 0 ? { firstWins: winner === a.contender, reason } : { firstWins: lead > 0 }
}
