import type { Sheet } from "../../compiler/cascade/sheet.js"
import { decide, isOutright } from "../../compiler/cascade/verdict.js"
import type { Style } from "./matches.js"

const compareInTurn = (a: number[], b: number[]): number =>
  b.map((part, index) => part - (a[index] as number)).find(Boolean) ?? 0

/** A library's stylesheet is finished, so this is what the browser compares. Among important declarations the earlier layer wins. */
const weightOf = ({ important, layer, state, order }: Style): number[] => [
  ...(important ? [1, -layer] : [0, layer]),
  ...state.specificity,
  order,
]

/** Sorts the winner first. The cascade model leaves only specificity open. */
export function compareStyles(sheet: Sheet, a: Style, b: Style): number {
  const isOneUtility = a.owner === b.owner && a.utility === b.utility
  if (!a.contender || !b.contender || isOneUtility) return compareInTurn(weightOf(a), weightOf(b))
  const { winner, reason } = decide(sheet, a.contender, b.contender)
  const bySpecificity = isOutright(reason)
    ? 0
    : compareInTurn(a.state.specificity, b.state.specificity)
  return bySpecificity || (winner === a.contender ? -1 : 1)
}
