import { FALSE, type FallbackOperator, TRUE, UNKNOWN } from "./expression.js"
import {
  anyOf,
  isOpaque,
  isUndefined,
  optionsOf,
  primitivesOf,
  truthOf,
  type Value,
} from "./value.js"

/** Whether an operator takes its fallback in place of a value, if that is known. */
function fallsBack(operator: FallbackOperator, value: Value): boolean | undefined {
  if (isOpaque(value)) return undefined
  if (operator !== "||")
    return (
      isUndefined(value) || (operator === "??" && value.kind === "scalar" && value.value === null)
    )
  const truth = truthOf(value)
  return truth === undefined ? undefined : !truth
}

/** `value || fallback` and its kin. The fallback is only evaluated if it may be needed. */
export function withFallback(
  operator: FallbackOperator,
  value: Value,
  fallback: () => Value,
): Value {
  const options = optionsOf(value)
  if (options.length > 0 && options.every((each) => fallsBack(operator, each) === false))
    return value
  return anyOf([...options.filter((each) => !fallsBack(operator, each)), fallback()])
}

/** `left === right`. */
export function equals(left: Value, right: Value): Value {
  const [lefts, rights] = [primitivesOf(left), primitivesOf(right)]
  if (!lefts || !rights) return UNKNOWN
  if (!lefts.some((each) => rights.includes(each))) return FALSE
  return lefts.length === 1 && rights.length === 1 ? TRUE : UNKNOWN
}
