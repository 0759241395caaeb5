import { longhandsOf } from "../../compiler/cascade/properties.js"
import { obtain } from "../../compiler/maps.js"
import { type Claim, compareClaims } from "./claims.js"
import type { Widths } from "./state.js"

/** Longhands that several classes set in one state. Without `conditions`, that is at rest. */
export interface Contest extends Widths {
  target: string
  conditions: string[]
  longhands: string[]
  winner: Claim
  /** The strongest claim of each other class. */
  losers: Claim[]
}

export const isSubset = (part: string[], whole: string[]): boolean =>
  part.every((each) => whole.includes(each))

/** False for conditions that exclude each other, such as two values of one attribute. */
export function canHold(conditions: string[]): boolean {
  const attributes = conditions.flatMap((each) => /^&\[[\w-]+=/.exec(each)?.[0] ?? [])
  const isDenied = (each: string): boolean => conditions.includes(`&:not(${each.slice(1)})`)
  return new Set(attributes).size === attributes.length && !conditions.some(isDenied)
}

/** The conditions of each claim, and of each pair from two classes. The simplest come first. */
function statesOf(claims: Claim[]): string[][] {
  const unions = claims.flatMap((a) =>
    claims
      .filter((b) => a === b || a.owner !== b.owner)
      .map((b) => [...new Set([...a.state.conditions, ...b.state.conditions])].sort()),
  )
  return [...new Map(unions.map((each) => [each.join("\n"), each])).values()]
    .filter(canHold)
    .sort((a, b) => a.length - b.length)
}

/** The ranges of widths inside which no claim starts or ends. */
function rangesOf(claims: Claim[]): Widths[] {
  const edges = claims.flatMap(({ state }) => [state.from, state.below])
  const sorted = [...new Set(edges)].sort((a, b) => a - b)
  return sorted.slice(1).map((below, index) => ({ from: sorted[index] as number, below }))
}

const covers = (outer: Widths, inner: Widths): boolean =>
  outer.from <= inner.from && inner.below <= outer.below

const hasSameOutcome = (a: Contest, b: Contest): boolean =>
  a.winner === b.winner &&
  String(a.conditions) === String(b.conditions) &&
  a.losers.length === b.losers.length &&
  a.losers.every((loser) => b.losers.includes(loser))

function contestsFor(longhand: string, claims: Claim[]): Contest[] {
  const contests: Contest[] = []
  const sorted = claims.toSorted(compareClaims)
  for (const conditions of statesOf(claims)) {
    for (const range of rangesOf(claims)) {
      const [winner, ...losers] = sorted
        .filter(({ state }) => covers(state, range) && isSubset(state.conditions, conditions))
        .filter(({ owner }, index, all) => all.findIndex((each) => each.owner === owner) === index)
      if (!winner) continue
      const isSaid = (loser: Claim): boolean =>
        contests.some(
          (said) =>
            said.winner === winner &&
            said.losers.includes(loser) &&
            covers(said, range) &&
            isSubset(said.conditions, conditions),
        )
      const agrees = ({ property, value }: Claim): boolean =>
        property === winner.property && value === winner.value
      if (losers.every((loser) => isSaid(loser) || agrees(loser))) continue
      const { target } = winner.state
      const contest = { ...range, target, conditions, longhands: [longhand], winner, losers }
      const last = contests.at(-1)
      if (last?.below === range.from && hasSameOutcome(last, contest)) last.below = range.below
      else contests.push(contest)
    }
  }
  return contests
}

/** Runs the cascade for every state in which two classes set one longhand of one target. */
export function contestsOf(claims: Claim[]): Contest[] {
  const fields = new Map<string, { longhand: string; rivals: Claim[] }>()
  for (const claim of claims) {
    for (const longhand of longhandsOf(claim.property)) {
      const key = `${claim.state.target} ${longhand}`
      obtain(fields, key, () => ({ longhand, rivals: [] })).rivals.push(claim)
    }
  }
  const contests: Contest[] = []
  for (const { longhand, rivals } of fields.values()) {
    for (const contest of contestsFor(longhand, rivals)) {
      const twin = contests.find(
        (each) => hasSameOutcome(each, contest) && covers(each, contest) && covers(contest, each),
      )
      if (twin) twin.longhands.push(longhand)
      else contests.push(contest)
    }
  }
  return contests.sort(
    (a, b) =>
      a.target.length - b.target.length ||
      a.conditions.length - b.conditions.length ||
      a.from - b.from,
  )
}
