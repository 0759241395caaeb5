import type { Place } from "../errors/diagnostic.js"
import { obtain } from "../maps.js"
import { Bounds } from "./bounds.js"
import { type Provided, stringsHeldBy } from "./contexts.js"
import { callDefinition, orderDefinition } from "./definitions.js"
import { render } from "./elements.js"
import { escapeTo, strangerAt } from "./escape.js"
import {
  type CallExpression,
  type Expression,
  type FunctionExpression,
  type JoinExpression,
  type Property,
  type Site,
  UNDEFINED,
  UNKNOWN,
} from "./expression.js"
import type { Imports } from "./imports.js"
import { InertFunctions } from "./inert.js"
import { type JoinDetails, JoinLog } from "./joins.js"
import { type LazyProperty, memberAt, memberOfAny, objectFrom, without } from "./members.js"
import { probeJoiner } from "./mergers.js"
import { equals, withFallback } from "./operators.js"
import { callExternal, callUnknown } from "./packages.js"
import type { Outside } from "./receivers.js"
import { Trace } from "./trace.js"
import { followUse } from "./uses.js"
import {
  anyOf,
  type Closure,
  contentsOf,
  type Frame,
  guessOf,
  type Joined,
  mapOptions,
  NOTHING,
  optionsOf,
  primitivesOf,
  spreadOf,
  truthOf,
  type Value,
} from "./value.js"

// Each site is followed into the functions and components that it calls, with its own arguments. So
// what one caller passes never mixes with what another does.

const TOO_LONG = "Its route is too long to follow to the end."

/** Whether a function was made in a call whose arguments are known. */
function knowsArguments(closure: Closure): boolean {
  let frame: Frame | undefined = closure.frame
  while (frame && !frame.args) frame = frame.outer
  return frame !== undefined
}

/** Follows the sites of one file. */
export class Evaluator {
  readonly log = new JoinLog()
  readonly imports: Imports
  readonly provided: Provided = new Map()
  readonly contextsRead = new Set<CallExpression>()
  readonly #contexts: Provided
  readonly #top: Frame = { owner: undefined, args: undefined, outer: undefined, values: new Map() }
  readonly #openFrames = new Map<FunctionExpression, Frame>()
  /** What is left for the site that is being followed. */
  bounds = new Bounds()
  /** With these two, every use of a compiled list is accounted for, as aliased calls need. */
  readonly outside: Outside | undefined
  trace: Trace | undefined
  /** The call or use that is being worked out. */
  placeOfSite: Place | undefined
  readonly #joiners = new Map<Value, Joined["by"]>()
  /** The functions that unknown code is given, each with the places where it gets them. */
  readonly #handedOver = new Map<FunctionExpression, Set<Place>>()
  readonly #inert = new InertFunctions(this)
  /** The results of calls that have no arguments, as those of most hooks have. */
  readonly #withoutArguments = new Map<Closure, Value>()
  readonly #later: (() => void)[] = []
  #isImporting = false

  /** `contexts` has what is known so far to be provided anywhere in the project. */
  constructor(imports: Imports, contexts: Provided = new Map(), outside?: Outside) {
    this.imports = imports
    this.outside = outside
    this.trace = outside && new Trace()
    this.#contexts = contexts
  }

  /** The frame that stands for every call of a function. */
  #openFrameOf(owner: FunctionExpression | undefined): Frame {
    if (!owner) return this.#top
    return obtain(this.#openFrames, owner, () => ({
      owner,
      args: undefined,
      outer: this.#openFrameOf(owner.outer),
      values: new Map(),
    }))
  }

  /** The call of a function that is visible from a frame inside it. */
  #frameOf(owner: FunctionExpression | undefined, inner: Frame): Frame {
    for (let frame: Frame | undefined = inner; frame; frame = frame.outer)
      if (frame.owner === owner) return frame
    return this.#openFrameOf(owner)
  }

  /** Follows a site for any call of the function that it stands in. */
  follow(site: Site, owner: FunctionExpression | undefined): void {
    const place = site.kind === "definition" ? site.definition.place : site.place
    this.log.start = place
    this.#later.push(() => this.#run(site, this.#openFrameOf(owner)))
    for (const step of this.#later) {
      const count = this.log.joins.length
      this.bounds = new Bounds(this.trace !== undefined)
      step()
      this.bounds.finish()
      if (this.bounds.isCut) this.log.cutSince(count)
      if (!this.bounds.hasLostValues) continue
      for (const file of [place.source.file, ...this.imports.consulted.keys()])
        this.trace?.lostFiles.set(file, { kind: "bound", reason: TOO_LONG, place, isDoubt: true })
    }
    this.#later.length = 0
  }

  /** The trace, unless another file's export is being worked out. That file accounts for its own places. */
  traceAt({ source }: Place): Trace | undefined {
    return this.#isImporting && source !== this.log.start?.source ? undefined : this.trace
  }

  /** Runs a step that is no part of the app, and gives what it would have added to the trace. */
  apart(step: () => void): Trace {
    const before = [this.trace, this.bounds, this.#isImporting] as const
    const trace = new Trace()
    ;[this.trace, this.bounds, this.#isImporting] = [trace, new Bounds(), false]
    this.log.muted(step)
    ;[this.trace, this.bounds, this.#isImporting] = before
    return trace
  }

  /**
   * Has `call` follow a function that unknown code is given. One that knows no arguments from around it,
   * or cannot touch a class, is followed once and apart from the site. So is any other, `inGeneral`.
   */
  callLater(callee: Value, place: Place, inGeneral: boolean, call: (callee: Value) => void): void {
    if (
      callee.kind !== "closure" ||
      (!inGeneral && knowsArguments(callee) && !this.#inert.has(callee))
    ) {
      this.bounds.postpone(() => call(callee))
      return
    }
    const { expression } = callee
    const places = obtain(this.#handedOver, expression, () => new Set())
    if (places.has(place)) return
    places.add(place)
    this.#later.push(() => call({ ...callee, frame: this.#openFrameOf(expression.outer) }))
  }

  /** What a function does with the classes that it joins. */
  joinerOf(callee: Value, place: Place): Joined["by"] {
    if (!this.#joiners.has(callee))
      this.#joiners.set(callee, "unknown").set(callee, probeJoiner(this, callee, place))
    return this.#joiners.get(callee)
  }

  /** Classes side by side. Only what merges them gives them an order. */
  joinBy(by: Joined["by"], items: Value[], place: Place, details?: JoinDetails): Joined {
    if (!by) return { kind: "joined", items, isOrdered: false, place }
    const joined = this.log.merge(items, place, details)
    joined.by = by
    return joined
  }

  /** The result of a macro, or of the aliased call or definition at `call`. */
  join(
    items: Value[],
    place: Place,
    callee: JoinExpression["callee"],
    call: Place,
    details?: JoinDetails,
  ): Joined {
    if (callee === undefined) return this.log.merge(items, place, details)
    if (callee === "macro" || !this.outside) return this.joinBy("macro", items, place, details)
    const joined = this.joinBy(this.joinerOf(this.evaluate(callee), call), items, place, details)
    joined.call = call
    return joined
  }

  /** The value of an expression by itself, as it is for any call of the functions around it. */
  valueOf(expression: Expression): Value {
    this.bounds = new Bounds()
    return this.evaluate(expression)
  }

  /** Evaluates a site, and follows the element or the definition that it makes. */
  #run(site: Site, frame: Frame): void {
    if (site.kind !== "definition") this.placeOfSite = site.place
    const value = this.evaluate(site, frame)
    if (site.kind === "element" && value.kind === "element") render(this, value)
    else if (site.kind === "definition" && value.kind === "definition") orderDefinition(this, value)
    else if (site.kind === "call" && value.kind === "native" && !frame.args)
      value.noteJoins?.(site.place)
  }

  /** Without a frame, the expression stands at the top of its file. */
  evaluate(expression: Expression, given: Frame = this.#top): Value {
    let frame = given
    switch (expression.kind) {
      case "list":
      case "text":
      case "scalar":
      case "unknown":
      case "external":
        return expression
      case "import":
        frame = this.#top
        break
      case "variable":
        frame = this.#frameOf(expression.owner, given)
    }
    const known = frame.values.get(expression)
    if (known) return known
    const { bounds } = this
    if (!bounds.descend()) return UNKNOWN
    // A value that depends on itself gains nothing from that.
    frame.values.set(expression, NOTHING)
    const value = this.#compute(expression, frame)
    frame.values.set(expression, value)
    bounds.ascend()
    return value
  }

  /** Without a key, any member. */
  member(object: Value, key: string | undefined): Value {
    const { bounds } = this
    if (!bounds.descend()) return UNKNOWN
    const member = memberOfAny(this, object, key)
    bounds.ascend()
    return member
  }

  call(callee: Value, args: Value[], place: Place, site?: CallExpression): Value {
    return mapOptions(callee, (option) => {
      if (option.kind === "closure" && args.length === 0 && this.traceAt(place))
        return obtain(this.#withoutArguments, option, () => this.#apply(option, args, place))
      if (option.kind === "closure") return this.#apply(option, args, place)
      if (option.kind === "native") return option.call(args, place)
      if (option.kind === "definition")
        return callDefinition(this, option, args[0] ?? UNDEFINED, place)
      if (option.kind === "external") return callExternal(this, option, args, place, site)
      // tailwind-variants' `cnMerge(…)` gives a function that takes a config.
      if (option.kind === "joined") return option
      return option.kind === "unknown" ? callUnknown(this, option, args, place) : NOTHING
    })
  }

  #apply(callee: Closure, args: Value[], place: Place): Value {
    const { expression, frame: outer } = callee
    this.trace?.called.add(expression)
    const body = (): Value => {
      const frame: Frame = { owner: expression, args, outer, values: new Map() }
      const results = expression.results.map((result) => this.evaluate(result, frame))
      for (const site of expression.sites) this.#run(site, frame)
      return results.length > 0 ? anyOf(results) : UNDEFINED
    }
    return this.bounds.enter(callee, place, body, () => {
      const receiver = { ...strangerAt(place, TOO_LONG, "bound"), isExhausted: true }
      for (const each of [callee, ...args]) escapeTo(this, receiver, each)
    })
  }

  /** Follows a callback that unknown code is given, if it knows more here than it does by itself. */
  followCallback(value: Value, place: Place): void {
    for (const option of optionsOf(value))
      if (
        option.kind === "closure" &&
        knowsArguments(option) &&
        !(this.trace && this.#inert.has(option))
      )
        this.call(option, [UNKNOWN, UNKNOWN, UNKNOWN], place)
  }

  readContext({ id, initial }: Value & { kind: "context" }): Value {
    this.contextsRead.add(id)
    return guessOf(anyOf([initial, ...(this.#contexts.get(id) ?? []), UNKNOWN]))
  }

  provide({ id }: Value & { kind: "context" }, value: Value, place: Place): void {
    obtain(this.provided, id, () => []).push(value)
    if (!this.trace) return
    const receiver = strangerAt(place, "It goes to a context, in a way that cannot be followed.")
    escapeTo(this, { ...receiver, spares: stringsHeldBy(value) }, value)
  }

  /** The values of arguments or items, with their spreads opened. */
  #items(expressions: Expression[], frame: Frame): Value[] {
    const items: Value[] = []
    for (const expression of expressions) {
      if (expression.kind !== "spread") items.push(this.evaluate(expression, frame))
      else {
        const spread = this.evaluate(expression.of, frame)
        if (spread.kind === "array") items.push(...spreadOf(spread.items))
        else items.push(this.member(spread, undefined))
      }
    }
    return items
  }

  #property(property: Property, frame: Frame): LazyProperty {
    if ("spread" in property) return { spread: () => this.evaluate(property.spread, frame) }
    const { key, value } = property
    const lazy = (): Value => this.evaluate(value, frame)
    if (typeof key === "string") return { key, value: lazy }
    const keys = primitivesOf(this.evaluate(key, frame))
    return { key: keys?.length === 1 ? String(keys[0]) : undefined, value: lazy }
  }

  #join({ items, isMacro, callerProps, callee, place }: JoinExpression, frame: Frame): Value {
    const values = this.#items(items, frame)
    if (!isMacro) return { kind: "joined", items: values, isOrdered: false, place }
    if (callerProps.length === 0) return this.join(values, place, callee, place)
    const callers = new Set(contentsOf(anyOf(this.#items(callerProps, frame))).origins)
    return this.join(values, place, callee, place, { callers })
  }

  #import(exported: Expression): Value {
    const before = this.#isImporting
    this.#isImporting = true
    const value = this.log.muted(() => this.evaluate(exported))
    this.#isImporting = before
    return value
  }

  #compute(expression: Expression, frame: Frame): Value {
    const evaluate = (part: Expression): Value => this.evaluate(part, frame)
    switch (expression.kind) {
      case "variable":
        return evaluate(expression.value)
      case "parameter": {
        const { args } = this.#frameOf(expression.owner, frame)
        if (!args) return this.trace ? { kind: "unknown", source: expression.owner } : UNKNOWN
        return expression.isRest
          ? { kind: "array", items: args.slice(expression.index) }
          : (args[expression.index] ?? UNDEFINED)
      }
      case "import":
        return this.imports.valueOf(expression, (exported) => this.#import(exported))
      case "function":
        return { kind: "closure", expression, frame: this.#frameOf(expression.outer, frame) }
      case "definition":
        return { kind: "definition", expression, frame }
      case "any":
        return anyOf(expression.of.map(evaluate))
      case "if": {
        const truth = truthOf(evaluate(expression.test))
        if (truth !== undefined) return evaluate(truth ? expression.yes : expression.no)
        return anyOf([evaluate(expression.yes), evaluate(expression.no)])
      }
      case "equals":
        return equals(evaluate(expression.left), evaluate(expression.right))
      case "fallback":
        return withFallback(expression.operator, evaluate(expression.value), () =>
          evaluate(expression.fallback),
        )
      case "array": {
        const isShifted = expression.items.some(({ kind }) => kind === "spread")
        return { kind: "array", items: this.#items(expression.items, frame), isShifted }
      }
      case "object":
        return objectFrom(
          this,
          expression.properties.map((each) => this.#property(each, frame)),
        )
      case "rest":
        return without(this, evaluate(expression.of), expression.without)
      case "member": {
        const { of, key } = expression
        return typeof key === "string"
          ? this.member(evaluate(of), key)
          : memberAt(this, evaluate(of), evaluate(key))
      }
      case "join":
        return this.#join(expression, frame)
      case "call":
        this.placeOfSite = expression.place
        return this.call(
          evaluate(expression.callee),
          this.#items(expression.args, frame),
          expression.place,
          expression,
        )
      case "element": {
        const { type, props, place } = expression
        return { kind: "element", type: type && evaluate(type), props: evaluate(props), place }
      }
      case "use": {
        const { values, target } = expression
        if (this.trace)
          followUse(this, expression, values.map(evaluate), target && evaluate(target))
        return UNDEFINED
      }
      default:
        return UNKNOWN
    }
  }
}
