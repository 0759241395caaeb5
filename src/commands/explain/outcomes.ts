import { longhandsOf } from "../../compiler/cascade/properties.js"
import type { Sheet } from "../../compiler/cascade/sheet.js"
import { compareInTurn, decideRules } from "../../compiler/cascade/specificity.js"
import { canHold, type Widths } from "../../compiler/cascade/state.js"
import { isSubset, obtain } from "../../compiler/maps.js"
import type { Match, Style } from "./matches.js"

/** Who wins some longhands that several classes set in one state. Without `conditions`, that is at rest. */
export interface Outcome extends Widths {
  target: string
  conditions: string[]
  longhands: string[]
  winner: Style
  /** The strongest style of each other class. */
  losers: Style[]
}

/** A library's stylesheet is finished, so this is what the browser compares. Among important declarations the earlier layer wins. */
const weightOf = ({ important, layer, state, order }: Style): number[] => [
  ...(important ? [1, -layer] : [0, layer]),
  ...state.specificity,
  order,
]

/** Sorts the winner first. */
function compareStyles(sheet: Sheet, a: Style, b: Style): number {
  const isOneUtility = a.owner === b.owner && a.utility === b.utility
  if (!a.contender || !b.contender || isOneUtility) return compareInTurn(weightOf(b), weightOf(a))
  const first = { contender: a.contender, specificity: a.state.specificity }
  const second = { contender: b.contender, specificity: b.state.specificity }
  return decideRules(sheet, first, second).firstWins ? -1 : 1
}

/** The conditions of each style, and of each pair from two classes. The simplest come first. */
function statesOf(styles: Style[]): string[][] {
  const unions = styles.flatMap((a) =>
    styles
      .filter((b) => a === b || a.owner !== b.owner)
      .map((b) => [...new Set([...a.state.conditions, ...b.state.conditions])].sort()),
  )
  return [...new Map(unions.map((each) => [each.join("\n"), each])).values()]
    .filter(canHold)
    .sort((a, b) => a.length - b.length)
}

/** The ranges of widths inside which no style starts or ends. */
function rangesOf(styles: Style[]): Widths[] {
  const edges = styles
    .flatMap((each) => [each, ...each.replacers])
    .flatMap(({ state }) => [state.from, state.below])
  const sorted = [...new Set(edges)].sort((a, b) => a - b)
  return sorted.slice(1).map((below, index) => ({ from: sorted[index] as number, below }))
}

const covers = (outer: Widths, inner: Widths): boolean =>
  outer.from <= inner.from && inner.below <= outer.below

/** The stylesheet may cut one utility's rule into several, by width. */
const isSameStyle = (a: Style, b: Style): boolean =>
  a.owner === b.owner && a.utility === b.utility && a.property === b.property

const hasSameOutcome = (a: Outcome, b: Outcome): boolean =>
  isSameStyle(a.winner, b.winner) &&
  String(a.conditions) === String(b.conditions) &&
  a.losers.length === b.losers.length &&
  a.losers.every((loser) => b.losers.some((other) => isSameStyle(loser, other)))

/** The rule that takes a style's place at some widths. It has the same variants, and so the same conditions. */
export const replacerOf = ({ replacers }: Style, range: Widths): Match | undefined =>
  replacers.find(({ state }) => covers(state, range))

function outcomesFor(sheet: Sheet, longhand: string, styles: Style[]): Outcome[] {
  const outcomes: Outcome[] = []
  for (const conditions of statesOf(styles)) {
    for (const range of rangesOf(styles)) {
      const isGone = (style: Style): number => Number(replacerOf(style, range) !== undefined)
      const [winner, ...losers] = styles
        .filter(({ state }) => covers(state, range) && isSubset(state.conditions, conditions))
        .sort((a, b) => isGone(a) - isGone(b) || compareStyles(sheet, a, b))
        .filter(({ owner }, index, all) => all.findIndex((each) => each.owner === owner) === index)
      if (!winner || isGone(winner)) continue
      const isSaid = (loser: Style): boolean =>
        outcomes.some(
          (said) =>
            isSameStyle(said.winner, winner) &&
            said.losers.some((other) => isSameStyle(loser, other)) &&
            covers(said, range) &&
            isSubset(said.conditions, conditions),
        )
      const agrees = ({ property, value }: Style): boolean =>
        property === winner.property && value === winner.value
      if (losers.every((loser) => isSaid(loser) || agrees(loser))) continue
      const { target } = winner.state
      const outcome = { ...range, target, conditions, longhands: [longhand], winner, losers }
      const last = outcomes.at(-1)
      if (last?.below === range.from && hasSameOutcome(last, outcome)) last.below = range.below
      else outcomes.push(outcome)
    }
  }
  return outcomes
}

/** Runs the cascade for every state in which two classes set one longhand of one target. */
export function outcomesOf(sheet: Sheet, styles: Style[]): Outcome[] {
  const fields = new Map<string, { longhand: string; rivals: Style[] }>()
  for (const style of styles) {
    for (const longhand of longhandsOf(style.property)) {
      const key = `${style.state.target} ${longhand}`
      obtain(fields, key, () => ({ longhand, rivals: [] })).rivals.push(style)
    }
  }
  const outcomes: Outcome[] = []
  for (const { longhand, rivals } of fields.values()) {
    for (const outcome of outcomesFor(sheet, longhand, rivals)) {
      const twin = outcomes.find(
        (each) => hasSameOutcome(each, outcome) && covers(each, outcome) && covers(outcome, each),
      )
      if (twin) twin.longhands.push(longhand)
      else outcomes.push(outcome)
    }
  }
  return outcomes.sort(
    (a, b) =>
      a.target.length - b.target.length ||
      a.conditions.length - b.conditions.length ||
      a.from - b.from,
  )
}
