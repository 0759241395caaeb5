import { obtain } from "../maps.js"
import type { Evaluator } from "./evaluate.js"
import { type Expression, type FunctionExpression, partsOf } from "./expression.js"
import { COMPUTED_KEY } from "./unknown.js"
import { type Closure, classPartsOf, type Value } from "./value.js"

// Most functions that are handed around are event handlers, which never touch a class. Following each
// of them again for every caller of its component would take most of the analysis' time.

/** The names that a function uses from around it. Nothing if it has classes or elements of its own. */
function findCaptured(owner: FunctionExpression): Expression[] | null {
  const own = new Set([owner])
  const captured: Expression[] = []
  const reached = new Set(partsOf(owner))
  for (const each of reached) {
    if (/^(?:list|element|definition)$/.test(each.kind) || (each.kind === "join" && each.isMacro))
      return null
    if (each.kind === "function") own.add(each)
    const isName = each.kind === "variable" || each.kind === "parameter"
    if (each.kind === "import" || (isName && !(each.owner && own.has(each.owner))))
      captured.push(each)
    else for (const part of partsOf(each)) reached.add(part)
  }
  return captured
}

const knownCaptured = new WeakMap<FunctionExpression, Expression[] | null>()

/** Past this many values, following the function is the quicker way. */
const MOST_VALUES = 200

/** Tells the functions that can reach no compiled class, and no code that has any. */
export class InertFunctions {
  readonly #evaluator: Evaluator
  readonly #inert = new WeakSet<Value>()

  constructor(evaluator: Evaluator) {
    this.#evaluator = evaluator
  }

  #partsOf(value: Value): Value[] | undefined {
    switch (value.kind) {
      case "closure":
        return obtain(knownCaptured, value.expression, () => findCaptured(value.expression))?.map(
          (each) => this.#evaluator.evaluate(each, value.frame),
        )
      case "object":
        return [...value.keys(), COMPUTED_KEY].map((key) => this.#evaluator.member(value, key))
      case "text":
        return value.key ? undefined : []
      case "joined":
        return value.call ? undefined : value.items
      case "list":
      case "element":
      case "definition":
      case "native":
      case "context":
        return undefined
      default:
        return classPartsOf(value)
    }
  }

  has(closure: Closure): boolean {
    const reached = new Set<Value>([closure])
    for (const value of reached) {
      const parts = this.#inert.has(value) ? [] : this.#partsOf(value)
      if (!parts || reached.size > MOST_VALUES) return false
      for (const part of parts) reached.add(part)
    }
    for (const value of reached) this.#inert.add(value)
    return true
  }
}
