import type { Place } from "../errors/diagnostic.js"
import type { Evaluator } from "./evaluate.js"
import { BLANK, UNDEFINED, UNKNOWN } from "./expression.js"
import { callUnknown } from "./packages.js"
import { type ArrayValue, anyOf, itemsOf, native, spreadOf, type Value } from "./value.js"

export const shifted = (items: Value[]): ArrayValue => ({ kind: "array", items, isShifted: true })

export function mapArray(
  evaluator: Evaluator,
  items: Value[],
  callback: Value,
  place: Place,
): Value {
  const each = evaluator.bounds.mayUnroll(items.length) ? items : [anyOf(items)]
  return shifted(each.map((item) => evaluator.call(callback, [item, UNKNOWN], place)))
}

/** An item or a method of an array. Without a key, any item. */
export function arrayMember(
  evaluator: Evaluator,
  { items, isShifted }: ArrayValue,
  key: string | undefined,
): Value {
  if (key === undefined) return anyOf(items)
  if (/^\d+$/.test(key)) return (isShifted ? undefined : items[Number(key)]) ?? anyOf(items)
  // A test or a comparison makes no difference to the items that come out, but may read them.
  const visit = ([callback]: Value[], place: Place): void => {
    if (callback && evaluator.trace) evaluator.call(callback, [anyOf(items), anyOf(items)], place)
  }
  switch (key) {
    case "filter":
    case "slice":
    case "sort":
    case "toSorted":
      return native((args, place) => {
        visit(args, place)
        return shifted(items)
      })
    case "flat":
      return native(() => shifted(spreadOf(items.flatMap(itemsOf))))
    case "reverse":
    case "toReversed":
      return native(() => shifted(items.toReversed()))
    case "concat":
      return native((more) => shifted(spreadOf([...items, ...more.flatMap(itemsOf)])))
    case "find":
    case "findLast":
    case "at":
    case "pop":
    case "shift":
      return native((args, place) => {
        visit(args, place)
        return anyOf([...items, UNDEFINED])
      })
    case "join":
      return native((_, place) => ({ kind: "joined", items, isOrdered: false, place }))
    case "map":
    case "flatMap":
    case "forEach":
      return native(([callback = UNKNOWN], place) => mapArray(evaluator, items, callback, place))
    case "reduce":
      return native(([callback = UNKNOWN, ...initial], place) => {
        const each = evaluator.bounds.mayUnroll(items.length) ? items : [anyOf(items)]
        const [first = UNKNOWN, ...others] = [...initial, ...each]
        return others.reduce(
          (sum, item) => evaluator.call(callback, [sum, item, UNKNOWN], place),
          first,
        )
      })
    case "length":
      return BLANK
    case "some":
    case "every":
    case "findIndex":
      return native((args, place) => {
        visit(args, place)
        return BLANK
      })
    default:
      // Any other method may read the items, or store its arguments among them.
      if (!(key in Array.prototype)) return UNKNOWN
      return native((args, place) => callUnknown(evaluator, UNKNOWN, [...items, ...args], place))
  }
}
