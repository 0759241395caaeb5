import { obtain } from "../../../compiler/maps.js"
import { get, keysOf, optionsOf, type Value } from "./value.js"

const ids = new WeakMap<object, number>()
let count = 0

const idOf = (thing: object): string => `#${obtain(ids, thing, () => count++)}`

/** A text that is equal for values which stand for the same classes, from the same literals. */
export function signatureOf(value: Value, depth = 4): string {
  const each = (values: Value[]): string =>
    `[${values.map((item) => signatureOf(item, depth - 1))}]`
  if (value.kind === "text") return idOf(value.literal)
  if (value.kind === "scalar") return `=${value.value}`
  if (value.kind === "open") return ""
  if (value.kind === "unknown") return `${idOf(value.place.source)}:${value.place.start}`
  if (value.kind === "external") return `${value.specifier} ${value.name}`
  if (depth === 0) return idOf(value)
  if (value.kind === "any" || value.kind === "guarded") return `?${each(optionsOf(value))}`
  if (value.kind === "array") return each(value.items)
  if (value.kind === "join") return `${value.unit?.id}+${each(value.items)}`
  if (value.kind !== "object") return idOf(value)
  // A name that no object has shows what the spreads of unknown objects add.
  const keys = [...keysOf(value).filter((key) => !/^on[A-Z]/.test(key)), ""]
  return `{${keys}${each(keys.map((key) => get(value, key)))}}`
}
