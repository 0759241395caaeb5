import type { Place } from "../errors/diagnostic.js"
import { escapeTo, strangerAt } from "./escape.js"
import type { Evaluator } from "./evaluate.js"
import type { UseExpression } from "./expression.js"
import { dataOf, UNREADABLE } from "./mergers.js"
import { anyOf, type Value } from "./value.js"

/** `defaultConfig.twMergeConfig.extend = …` gives `{ twMergeConfig: { extend: … } }`. */
function tvSettingOf(target: Value, value: Value): unknown {
  if (target.kind !== "external" || !target.specifier.startsWith("tailwind-variants"))
    return undefined
  const [name, ...keys] = target.path
  if (name !== "defaultConfig") return undefined
  return keys.length > 0
    ? keys.reduceRight((inner, key) => ({ [key]: inner }), dataOf(value))
    : UNREADABLE
}

/** Notes that code looks at the text of a value. */
export function noteTest(evaluator: Evaluator, value: Value, place: Place | undefined): void {
  evaluator.trace?.lose(value, { kind: "read", reason: "Code reads its text.", place })
}

/** Notes what a use does with its values. */
export function followUse(
  evaluator: Evaluator,
  use: UseExpression,
  values: Value[],
  target: Value | undefined,
): void {
  const { how, place } = use
  const value = anyOf(values)
  const setting = target && tvSettingOf(target, value)
  if (setting) evaluator.trace?.tvSettings.push(setting)
  if (how === "test") noteTest(evaluator, value, place)
  else if (how === "class") evaluator.trace?.arrive(value, place)
  else if (how === "store")
    escapeTo(evaluator, strangerAt(place, "It is stored where it cannot be followed."), value)
}
