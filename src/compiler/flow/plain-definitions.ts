import type { Place } from "../errors/diagnostic.js"
import { classPropsOf } from "./definitions.js"
import { escapeTo, strangerAt } from "./escape.js"
import type { Evaluator } from "./evaluate.js"
import { UNDEFINED, UNKNOWN } from "./expression.js"
import { memberAt, mergeObjects } from "./members.js"
import {
  anyOf,
  isUndefined,
  itemsOf,
  type Joined,
  keysOf,
  mapOptions,
  native,
  optionsOf,
  primitivesOf,
  type Value,
} from "./value.js"

/** A definition of cva or tailwind-variants that is not compiled. Its classes are plain strings. */
export function plainDefinition(
  evaluator: Evaluator,
  args: Value[],
  by: Joined["by"],
  written: Place,
): Value {
  const [first = UNDEFINED, second = UNDEFINED] = args
  const [base, config] =
    first.kind === "object" ? [evaluator.member(first, "base"), first] : [first, second]
  const at = (...keys: string[]): Value =>
    keys.reduce((value, key) => evaluator.member(value, key), config)

  // These are not followed, so their classes count as unknown.
  const others = ["extend", "composes", "compoundSlots"]
    .map((key) => at(key))
    .filter((each) => !isUndefined(each))
  const stranger = strangerAt(
    written,
    "A definition that is not compiled builds on it.",
    "unsupported",
  )
  for (const each of others) escapeTo(evaluator, stranger, each)

  const select = (props: Value, slot: string, place: Place): Value => {
    const inSlot = (value: Value): Value =>
      mapOptions(value, (each) =>
        each.kind === "object" ? each.get(slot) : slot === "base" ? each : UNDEFINED,
      )
    const keyOf = (variant: string): Value =>
      anyOf(
        optionsOf(evaluator.member(props, variant)).map((each) =>
          isUndefined(each) ? at("defaultVariants", variant) : each,
        ),
      )
    const variants = keysOf(at("variants"))
    const mayApply = (compound: Value): boolean =>
      keysOf(compound)
        .filter((key) => variants.includes(key))
        .every((variant) => {
          const [given, wanted] = [
            keyOf(variant),
            anyOf(itemsOf(evaluator.member(compound, variant))),
          ].map(primitivesOf)
          return (
            !given ||
            !wanted ||
            given.some((each) => wanted.includes(each ?? false) || wanted.includes(each))
          )
        })
    const items = [
      others.length > 0 ? UNKNOWN : UNDEFINED,
      slot === "base" ? base : UNDEFINED,
      at("slots", slot),
      ...variants.map((variant) =>
        inSlot(memberAt(evaluator, at("variants", variant), keyOf(variant))),
      ),
      ...itemsOf(at("compoundVariants"))
        .filter(mayApply)
        .flatMap((compound) => classPropsOf(evaluator, compound, place).map(inSlot)),
      ...classPropsOf(evaluator, props, place),
    ]
    return evaluator.joinBy(by, items, place)
  }

  const noteJoins = (place: Place): void => {
    for (const slot of by ? new Set(["base", ...keysOf(at("slots"))]) : [])
      select(UNKNOWN, slot, place)
  }

  const call = ([props = UNDEFINED]: Value[], place: Place): Value => {
    const slots = keysOf(at("slots"))
    if (slots.length === 0) return select(props, "base", place)
    const slotOf = (slot: string): Value =>
      native(([inner = UNDEFINED], at) => select(mergeObjects(evaluator, [props, inner]), slot, at))
    return {
      kind: "object",
      keys: () => slots,
      get: (key) => anyOf((key === undefined ? slots : [key]).map(slotOf)),
    }
  }
  return { kind: "native", call, noteJoins }
}
