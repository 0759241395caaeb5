import type { Place } from "../errors/diagnostic.js"
import { isClassKey } from "../read/definitions/definition.js"
import { isComponentFile } from "../read/markup/component.js"
import type { Cause } from "./calls.js"
import type { Evaluator } from "./evaluate.js"
import { UNKNOWN, type Unknown } from "./expression.js"
import { COMPUTED_KEY, copyOf, packageOf } from "./unknown.js"
import { classPartsOf, type ElementValue, optionsOf, type Value } from "./value.js"

/** Code that the analysis cannot follow a value into. */
export interface Receiver {
  place: Place
  /** Why a list that gets there stays, unless nothing does. It may be slow to tell. */
  cause(): Cause | undefined
  /** What it calls functions with. */
  own: Unknown
  /** Whether it puts what is under a key such as `className` on an element, and does no more with it. */
  takesClasses?(): boolean
  /** Whether it reads the classes of the elements that it is given, and of those that they render. */
  inlines?(): boolean
  /** Whether the work for this site is used up, so that functions are followed apart from it. */
  isExhausted?: boolean
  /** The strings whose way through it is followed by other means. */
  spares?: ReadonlySet<Value>
}

/** A receiver of which nothing is known. */
export function strangerAt(place: Place, reason: string, kind: Cause["kind"] = "read"): Receiver {
  return { place, cause: () => ({ kind, reason, place, isDoubt: true }), own: UNKNOWN }
}

/** The classes of an element to which a receiver adds any of its own. */
export function afterOwn({ own, place }: Receiver, classes: Value): Value {
  if (!packageOf(own)) return classes
  const ownClasses = copyOf(own)
  ownClasses.key = "className"
  ownClasses.isData = false
  return { kind: "joined", items: [ownClasses, classes], isOrdered: false, place }
}

/** Most props and arguments are of this kind: nothing that a receiver does with them matters. */
const holdsNothing = (value: Value): boolean =>
  value.kind === "unknown" ||
  value.kind === "scalar" ||
  value.kind === "external" ||
  (value.kind === "text" && !value.key)

/** Follows a value as far as a receiver can: into members, and into the results of functions. */
class Escape {
  readonly #evaluator: Evaluator
  readonly #receiver: Receiver
  readonly #seen = { asClasses: new Set<Value>(), otherwise: new Set<Value>() }

  constructor(evaluator: Evaluator, receiver: Receiver) {
    this.#evaluator = evaluator
    this.#receiver = receiver
  }

  #lose(classes: Value): void {
    const cause = this.#receiver.cause()
    if (cause) this.#evaluator.trace?.lose(classes, cause)
  }

  #call(callee: Value, args: Value[], isClasses: boolean): void {
    const evaluator = this.#evaluator
    const { place, isExhausted } = this.#receiver
    evaluator.callLater(callee, place, Boolean(isExhausted), (each) =>
      this.walk(evaluator.call(each, args, place), isClasses),
    )
  }

  #enter({ type, props, place }: ElementValue): void {
    const evaluator = this.#evaluator
    this.walk(props, false)
    const cause = this.#receiver.cause()
    // Markup is no value that could be walked.
    if (cause && isComponentFile(place.source.file))
      evaluator.trace?.lostFiles.set(place.source.file, cause)
    for (const each of type ? optionsOf(type) : []) {
      if (each.kind !== "closure") continue
      const call = (): void => this.walk(evaluator.call(each, [props, UNKNOWN], place), false)
      evaluator.bounds.postpone(call)
    }
  }

  walk(value: Value, isClasses: boolean): void {
    const seen = isClasses ? this.#seen.asClasses : this.#seen.otherwise
    if (seen.has(value) || this.#receiver.spares?.has(value)) return
    seen.add(value)
    const evaluator = this.#evaluator
    const receiver = this.#receiver
    const mayBeCompiled =
      value.kind === "list" ||
      (value.kind === "text" && value.key) ||
      (value.kind === "joined" && value.call)
    const isString = mayBeCompiled || value.kind === "joined"
    if (isClasses && (isString || value.kind === "array") && receiver.takesClasses?.()) {
      evaluator.trace?.arrive(afterOwn(receiver, value), receiver.place)
      if (isString) return
    }
    if (mayBeCompiled) this.#lose(value)
    else if (value.kind === "closure" || value.kind === "native" || value.kind === "definition")
      this.#call(value, [receiver.own, receiver.own, receiver.own], isClasses)
    else if (value.kind === "element" && receiver.inlines?.()) this.#enter(value)
    else if (value.kind === "object") {
      for (const key of [...value.keys(), COMPUTED_KEY])
        this.#descend(evaluator.member(value, key), isClasses || isClassKey(key))
    } else for (const part of classPartsOf(value)) this.#descend(part, isClasses)
  }

  #descend(value: Value, isClasses: boolean): void {
    if (!holdsNothing(value))
      this.#evaluator.bounds.nest(() => this.walk(value, isClasses), undefined)
  }
}

/** Notes what becomes of the classes in a value that a receiver gets, perhaps under a key. */
export function escapeTo(
  evaluator: Evaluator,
  receiver: Receiver,
  value: Value,
  key?: string,
): void {
  if (!holdsNothing(value) && evaluator.traceAt(receiver.place))
    new Escape(evaluator, receiver).walk(value, isClassKey(key))
}
