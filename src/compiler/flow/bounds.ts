import type { Place } from "../errors/diagnostic.js"
import { UNKNOWN } from "./expression.js"
import { type Closure, NOTHING, type Value } from "./value.js"

/** Functions and components inside one another. */
const DEEPEST_CALL = 32
const MOST_CALLS = 1000
/** Tracing every use of a class also follows event handlers and effects. */
const MOST_TRACED_CALLS = 8000
/** Expressions and imports inside one another. */
const DEEPEST_EXPRESSION = 400
/** Calls of a function that is among its own callers. They seldom show anything new. */
const MOST_RECURSIVE_CALLS = 24
/** Items of arrays that are told apart. Lists inside lists would multiply the calls. */
const MOST_UNROLLED = 16

/** A call that is being followed. */
interface Call {
  callee: Closure
  place: Place
  caller: Call | undefined
  depth: number
}

/** The places from which the same function has been called on the way to a call. */
function earlierRoundsOf({ callee, caller }: Call): Place[] {
  const places: Place[] = []
  for (let outer = caller; outer; outer = outer.caller)
    if (outer.callee.expression === callee.expression && outer.callee.frame === callee.frame)
      places.push(outer.place)
  return places
}

/** Keeps the work for one site constant, whatever recursion, cycles or fan-out the project has. */
export class Bounds {
  /** Whether a route was too long to follow to its end. */
  isCut = false
  /** Whether values were dropped on the way, with no word of which. */
  hasLostValues = false
  #callsLeft: number
  #recursiveCallsLeft = MOST_RECURSIVE_CALLS
  #unrolledLeft = MOST_UNROLLED
  #depth = 0
  #current: Call | undefined
  readonly #postponed: { step(): void; caller: Call | undefined }[] = []

  constructor(isTraced = false) {
    this.#callsLeft = isTraced ? MOST_TRACED_CALLS : MOST_CALLS
  }

  /** Whether a callback may be followed for each of so many items, and not just once for all. */
  mayUnroll(count: number): boolean {
    if (count > this.#unrolledLeft) return false
    this.#unrolledLeft -= count
    return true
  }

  /** Begins a step that may recurse, unless the stack is as deep as it may get. `ascend` ends it. */
  descend(): boolean {
    if (this.#depth >= DEEPEST_EXPRESSION) {
      this.isCut = this.hasLostValues = true
      return false
    }
    this.#depth++
    return true
  }

  ascend(): void {
    this.#depth--
  }

  nest<Result>(step: () => Result, otherwise: Result): Result {
    if (!this.descend()) return otherwise
    const result = step()
    this.ascend()
    return result
  }

  /** Runs a step that may lead to more calls, unless the site has had its share of them. */
  spend(step: () => Value): Value {
    if (this.#callsLeft-- > 0) return this.nest(step, UNKNOWN)
    this.hasLostValues = true
    return UNKNOWN
  }

  /** Runs the body of a function that is called at some place, or else tells `onCut`. */
  enter(callee: Closure, place: Place, body: () => Value, onCut: () => void): Value {
    const caller = this.#current
    const call: Call = { callee, place, caller, depth: (caller?.depth ?? 0) + 1 }
    // A helper such as a `Slot` may be on a route several times, but then from different places.
    const rounds = earlierRoundsOf(call)
    if (rounds.includes(place)) return NOTHING
    const isTooDeep = call.depth > DEEPEST_CALL
    const isRecursive = rounds.length > 0
    if (isTooDeep || this.#callsLeft <= 0 || (isRecursive && this.#recursiveCallsLeft-- <= 0)) {
      this.isCut ||= isTooDeep
      onCut()
      return isRecursive ? NOTHING : UNKNOWN
    }
    this.#current = call
    const result = this.spend(body)
    this.#current = caller
    return result
  }

  /**
   * Queues a step whose result nothing waits for. Near components are thus followed before far ones,
   * and one large subtree cannot use up the share of its siblings.
   */
  postpone(step: () => void): void {
    this.#postponed.push({ step, caller: this.#current })
  }

  /** Runs the postponed steps, and those that they postpone. */
  finish(): void {
    for (const { step, caller } of this.#postponed) {
      this.#current = caller
      step()
    }
    this.#postponed.length = 0
    this.#current = undefined
  }
}
