import type { Layer } from "../config/config.js"
import type { List } from "../read/lists/list.js"
import type { Join } from "./joins.js"
import type { Origin } from "./value.js"

/** Two origins that can be on one element, in the order in which they are written there. */
export interface ClassPair {
  earlier: Origin
  later: Origin
  join: Join
  /** Whether the two may never meet like this. Such a pair gives way to any that contradicts it. */
  isGuess: boolean
}

/** Equal lists are one class, wherever they are written. */
const keyOf = (origin: Origin): unknown => (origin.kind === "list" ? origin.list.name : origin)

export const listOf = (origin: Origin): List | undefined =>
  origin.kind === "list" ? origin.list : undefined

/** The steps of a join. In the components layer a caller's `className` comes last, wherever it is written. */
export function stepsOf({ steps, callers }: Join, layer: Layer): Origin[][] {
  if (!callers || layer === "utilities") return steps
  const own = steps.map((step) => step.filter((origin) => !callers.has(origin)))
  return [...own, steps.flat().filter((origin) => callers.has(origin))]
}

/** Whether some props select both of two origins of a definition. */
export function canMeet({ conditions }: Pick<Join, "conditions">, a: Origin, b: Origin): boolean {
  const [first, second] = [conditions?.get(a), conditions?.get(b)]
  if (!first || !second) return true
  return first.some((one) =>
    second.some((other) =>
      [...one].every(
        ([variant, keys]) => other.get(variant)?.some((key) => keys.includes(key)) ?? true,
      ),
    ),
  )
}

/** The pairs of a join, among the origins that are `wanted`. */
export function pairsOf(
  join: Join,
  layer: Layer,
  wanted: (origin: Origin) => boolean = () => true,
): ClassPair[] {
  const steps = stepsOf(join, layer).map((step) => step.filter(wanted))
  const [first, last] = [new Map<unknown, number>(), new Map<unknown, number>()]
  for (const [index, step] of steps.entries()) {
    for (const key of step.map(keyOf)) {
      if (!first.has(key)) first.set(key, index)
      last.set(key, index)
    }
  }
  const pairs: ClassPair[] = []
  const origins: Origin[] = []
  for (const step of steps) for (const origin of step) origins.push(origin)
  let next = 0
  for (const [index, step] of steps.entries()) {
    next += step.length
    for (const earlier of step) {
      // What comes again counts at its last place, as it does for tailwind-merge.
      if (last.get(keyOf(earlier)) !== index) continue
      for (let at = next; at < origins.length; at++) {
        const later = origins[at] as Origin
        if (!canMeet(join, earlier, later)) continue
        // A base that two results of one definition share stays below the options of both.
        const isRepeat = (first.get(keyOf(later)) as number) <= index
        const isGuess = isRepeat || Boolean(join.guessed?.has(earlier) || join.guessed?.has(later))
        pairs.push({ earlier, later, join, isGuess })
      }
    }
  }
  return pairs
}
