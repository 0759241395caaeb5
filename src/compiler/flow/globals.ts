import type { Place } from "../errors/diagnostic.js"
import { mapArray } from "./arrays.js"
import type { Evaluator } from "./evaluate.js"
import { BLANK, UNDEFINED, UNKNOWN } from "./expression.js"
import { mergeObjects, objectFrom } from "./members.js"
import { anyOf, itemsOf, mapOptions, type Value } from "./value.js"

/** `Object.values` and its kin, and `Array.from`. */
export function callGlobal(
  evaluator: Evaluator,
  name: string,
  args: Value[],
  place: Place,
): Value | undefined {
  const [first = UNKNOWN, second] = args
  const arrayOf = (item: (member: Value) => Value): Value =>
    mapOptions(first, (object) => {
      const keys = object.kind === "object" ? object.keys() : [undefined]
      return { kind: "array", items: keys.map((key) => item(evaluator.member(object, key))) }
    })
  switch (name) {
    case "Object.freeze":
    case "String":
      return first
    case "Array.from":
      return second ? mapArray(evaluator, itemsOf(first), second, place) : first
    case "Object.fromEntries": {
      const value = (): Value => evaluator.member(evaluator.member(first, undefined), "1")
      return objectFrom(evaluator, [{ key: undefined, value }])
    }
    case "Object.assign":
      return anyOf([first, mergeObjects(evaluator, args.slice(1))])
    case "Object.values":
      return arrayOf((member) => member)
    case "Object.entries":
      return arrayOf((member) => ({ kind: "array", items: [UNKNOWN, member] }))
    case "Object.keys":
    case "Object.hasOwn":
      return UNKNOWN
    case "Array.isArray":
    case "Boolean":
      return BLANK
    default:
      return name.startsWith("console.") ? UNDEFINED : undefined
  }
}
