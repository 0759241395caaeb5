import type { Place } from "../errors/diagnostic.js"
import { compact } from "../read/compact.js"
import {
  type Conditions,
  classPartsOf,
  contentsOf,
  type Joined,
  type Origin,
  type Value,
} from "./value.js"

/** Classes that can be on one element together. One origin from each step may be there. */
export interface Join {
  steps: Origin[][]
  /** Whether later steps replace earlier ones, as in a macro. A template, say, orders nothing. */
  isOrdered: boolean
  /** The call, definition or element that joins them. */
  place: Place
  /** The call or element that the classes were followed from. It is `place` if no route was needed. */
  start: Place
  /** The origins that may have been meant for another element. */
  guessed?: Set<Origin>
  /** The origins that came as a component's `className`, and that it writes before other classes. */
  callers?: Set<Origin>
  /** In a definition, the props under which each origin applies. */
  conditions?: Conditions
  /** Whether an element only puts them side by side, as `Slot` does, so that no plain string is merged. */
  isByElement?: boolean
  /** Whether it is part of a route that was too long to follow to its end. */
  isCut?: boolean
}

export type JoinDetails = Partial<Pick<Join, "callers" | "conditions" | "isByElement">>

const mayHoldJoin = (value: Value): boolean =>
  value.kind === "joined" ? !value.isOrdered : classPartsOf(value).length > 0

/** Collects the joins that one file's sites lead to. */
export class JoinLog {
  readonly joins: Join[] = []
  /** The site that is being followed. */
  start: Place | undefined
  #isMuted = false

  /** Evaluates what another file exports. That file notes the joins that go into it, once for all importers. */
  muted<Result>(evaluate: () => Result): Result {
    const before = this.#isMuted
    this.#isMuted = true
    const value = evaluate()
    this.#isMuted = before
    return value
  }

  #add(items: Value[], place: Place, isOrdered: boolean, details?: JoinDetails): void {
    if (items.length < 2) return
    const steps: Origin[][] = []
    const guessed: Origin[] = []
    for (const item of items) {
      const contents = contentsOf(item)
      if (contents.origins.length > 0) steps.push(compact(contents.origins))
      for (const origin of contents.guessed) guessed.push(origin)
    }
    if (steps.length < 2) return
    const start = this.start ?? place
    const join: Join = { steps: compact(steps), isOrdered, place, start, ...details }
    if (guessed.length > 0) join.guessed = new Set(guessed)
    this.joins.push(join)
  }

  /** Notes the joins inside some values that nothing has ordered yet. */
  #addInner(values: Value[], isOrdered: boolean, details?: JoinDetails): void {
    if (!values.some(mayHoldJoin)) return
    const reached = new Set(values)
    for (const value of reached) {
      if (value.kind === "joined" && value.isOrdered) continue
      if (value.kind === "joined") this.#add(value.items, value.place, isOrdered, details)
      else if (value.kind === "array" && this.start)
        this.#add(value.items, this.start, isOrdered, details)
      for (const part of classPartsOf(value)) reached.add(part)
    }
  }

  /** Notes that later items replace earlier ones, as later classes do inside each item. */
  merge(items: Value[], place: Place, details?: JoinDetails): Joined {
    if (!this.#isMuted) {
      this.#addInner(items, true, details?.isByElement ? details : undefined)
      this.#add(items, place, true, details)
    }
    return { kind: "joined", items, isOrdered: true, place }
  }

  /** Notes the classes that arrive on an element. */
  arrive(classes: Value): void {
    this.#addInner([classes], false)
  }

  /** Marks the joins since an earlier count as cut short. */
  cutSince(count: number): void {
    for (const join of this.joins.slice(count)) join.isCut = true
  }
}
