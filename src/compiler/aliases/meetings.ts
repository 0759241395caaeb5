import type { Place } from "../errors/diagnostic.js"
import type { Unknown } from "../flow/expression.js"
import { canMeet } from "../flow/pairs.js"
import type { Mix, Trace } from "../flow/trace.js"
import type { Origin } from "../flow/value.js"
import { obtain } from "../maps.js"

export type Leaf = Origin | Unknown
export type Joiner = Mix & { kind: "joined" }

/** Two strings on one element, in their written order. One string also meets itself. */
export interface Meeting<Side extends Leaf = Leaf> {
  earlier: Side
  later: Side
  /** Where they are put side by side. */
  place: Place
  /** The calls that merge both, from the inside out. */
  mergers: Joiner[]
  /** Whether it stands for too many pairs to compare them. */
  isTooLarge?: boolean
}

/** The pairs of a join grow with the square of its size. */
const MOST_PAIRS = 20_000

const isJoinOrChoice = (mix: Mix): mix is Exclude<Mix, Leaf> =>
  mix.kind === "joined" || mix.kind === "any"

const mayBeCompiled = (leaf: Leaf): boolean =>
  leaf.kind === "list"
    ? Boolean(leaf.list.isAliased)
    : leaf.kind === "text" && leaf.key !== undefined
const isOfMacro = (leaf: Leaf): boolean => leaf.kind === "list" && !leaf.list.isAliased

const mayMeet = (join: Joiner, a: Leaf, b: Leaf): boolean =>
  a.kind === "unknown" || b.kind === "unknown" || canMeet(join, a, b)

/** The mergers above a part of a mix. There is one object for each row of them. */
interface Above {
  mergers: Joiner[]
  /** Whether the nearest is a macro, whose own rules then hold. */
  isInMacro?: boolean
  inner: Map<unknown, Above>
  leaves: Map<Mix, Leaf[]>
  met: Map<Leaf, Set<Leaf>>
}

const createAbove = (mergers: Joiner[], isInMacro?: boolean): Above => ({
  mergers,
  isInMacro,
  inner: new Map(),
  leaves: new Map(),
  met: new Map(),
})

function below(above: Above, join: Joiner): Above {
  if (!join.by) return above
  const isMacro = join.by === "macro"
  const key = isMacro ? join.by : (join.call ?? join.place)
  return obtain(above.inner, key, () =>
    createAbove(isMacro ? [] : [join, ...above.mergers], isMacro),
  )
}

function findMeetings({ arrivals }: Trace): Meeting[] {
  const meetings: Meeting[] = []
  const meet = (
    earlier: Leaf,
    later: Leaf,
    place: Place,
    above: Above,
    isTooLarge?: boolean,
  ): void => {
    const { mergers, isInMacro, met } = above
    if (isInMacro || isOfMacro(earlier) || isOfMacro(later)) return
    if (!mayBeCompiled(earlier) && !mayBeCompiled(later) && !mergers.some(({ call }) => call))
      return
    const known = obtain(met, earlier, () => new Set())
    if (known.has(later) && !isTooLarge) return
    known.add(later)
    meetings.push({ earlier, later, place, mergers, isTooLarge })
  }
  const leavesOf = (mix: Mix, place: Place | undefined, above: Above): Leaf[] => {
    if (!isJoinOrChoice(mix)) {
      const at = place ?? (mix.kind === "text" ? mix.place : undefined)
      if (at && (mix.kind !== "unknown" || above.mergers.length > 0)) meet(mix, mix, at, above)
      return [mix]
    }
    return obtain(above.leaves, mix, () => {
      if (mix.kind === "any")
        return [...new Set(mix.of.flatMap((each) => leavesOf(each, place, above)))]
      const inside = below(above, mix)
      const before = new Set<Leaf>()
      for (const item of mix.items) {
        const own = leavesOf(item, mix.place, inside)
        if (before.size * own.length > MOST_PAIRS)
          for (const each of [...before, ...own]) meet(each, each, mix.place, inside, true)
        else
          for (const earlier of before)
            for (const later of own) {
              // Values that are not known are one object, and yet may differ.
              const other = later === earlier && later.kind === "unknown" ? { ...later } : later
              if (other !== earlier && mayMeet(mix, earlier, other))
                meet(earlier, other, mix.place, inside)
            }
        for (const each of own) before.add(each)
      }
      return [...before]
    })
  }
  const top = createAbove([])
  for (const mix of arrivals) leavesOf(mix, undefined, top)
  return meetings
}

export interface Meetings {
  meetings: Meeting[]
  /** The strings among them. */
  origins: Origin[]
}

/** The meetings that compiling some aliased call could change. */
export function meetingsOf(trace: Trace): Meetings {
  const meetings = findMeetings(trace)
  const leaves = new Set<Leaf>()
  for (const { earlier, later } of meetings) leaves.add(earlier).add(later)
  return { meetings, origins: [...leaves].filter((leaf) => leaf.kind !== "unknown") }
}

export const textOf = (origin: Origin): string =>
  origin.kind === "text" ? origin.text : [...origin.list.utilities, ...origin.list.kept].join(" ")
