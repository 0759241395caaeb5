import { arrayMember } from "./arrays.js"
import { configOf } from "./definitions.js"
import type { Evaluator } from "./evaluate.js"
import { UNDEFINED, UNKNOWN } from "./expression.js"
import { COMPUTED_KEY, memberOfUnknown, unknownFrom } from "./unknown.js"
import { noteTest } from "./uses.js"
import {
  anyOf,
  isOpaque,
  isUndefined,
  itemsOf,
  keysOf,
  mapOptions,
  NOTHING,
  native,
  type ObjectValue,
  optionsOf,
  primitivesOf,
  type Value,
} from "./value.js"

/** A property of an object literal, or a spread. A key that is not known is `undefined`. */
export type LazyProperty = { key: string | undefined; value(): Value } | { spread(): Value }

/** The object that some properties make. Of two with one key, the later counts. */
export function objectFrom(evaluator: Evaluator, properties: LazyProperty[]): ObjectValue {
  const find = (key: string | undefined): Value => {
    const found: Value[] = []
    for (let at = properties.length - 1; at >= 0; at--) {
      const property = properties[at] as LazyProperty
      if ("spread" in property) {
        const options = optionsOf(evaluator.member(property.spread(), key))
        for (const option of options) if (!isUndefined(option)) found.push(option)
        const isSure =
          options.length > 0 && !options.some((each) => isOpaque(each) || isUndefined(each))
        if (key !== undefined && isSure) return anyOf(found)
      } else if (key === undefined || property.key === undefined) found.push(property.value())
      else if (property.key === key)
        return found.length === 0 ? property.value() : anyOf([...found, property.value()])
    }
    return found.length === 0 ? UNDEFINED : anyOf([...found, UNDEFINED])
  }
  const listKeys = (): string[] => {
    const found = new Set<string>()
    for (const each of properties) {
      if ("spread" in each) for (const key of keysOf(each.spread())) found.add(key)
      else if (each.key !== undefined) found.add(each.key)
    }
    return [...found]
  }
  // Each answer is kept, since many objects may spread this one. Until it is found it is empty, since
  // the object may be spread into itself.
  const members = new Map<string | undefined, Value>()
  let keys: string[] | undefined
  return {
    kind: "object",
    get(key) {
      let member = members.get(key)
      if (member) return member
      members.set(key, NOTHING)
      member = find(key)
      members.set(key, member)
      return member
    },
    keys() {
      if (keys) return keys
      keys = []
      keys = evaluator.bounds.nest(listKeys, [])
      return keys
    },
  }
}

/** An object with the members of all the given ones. */
export const mergeObjects = (evaluator: Evaluator, objects: Value[]): ObjectValue =>
  objectFrom(
    evaluator,
    objects.map((object) => ({ spread: () => object })),
  )

export function without(evaluator: Evaluator, object: Value, omitted: string[]): Value {
  return {
    kind: "object",
    get: (key) => (omitted.includes(key as string) ? UNDEFINED : evaluator.member(object, key)),
    keys: () =>
      evaluator.bounds.nest(() => keysOf(object), []).filter((key) => !omitted.includes(key)),
  }
}

/** Nothing that is known of a package lies deeper than `React.Children.map`, or `Radix.Slot.Root`. */
const LONGEST_PATH = 4

/** `call`, `apply` and `bind`. Other members are only there if they are assigned somewhere. */
function functionMember(evaluator: Evaluator, callee: Value, key: string | undefined): Value {
  if (key === "call") return native(([, ...args], place) => evaluator.call(callee, args, place))
  if (key === "apply")
    return native(([, args = NOTHING], place) => evaluator.call(callee, itemsOf(args), place))
  if (
    callee.kind === "definition" &&
    /^(?:base|slots|variants|compound\w+|config)$/.test(key ?? "")
  )
    return configOf(evaluator, callee)
  if (key !== "bind") return NOTHING
  return native(([, ...bound]) =>
    native((args, place) =>
      evaluator.bounds.spend(() => evaluator.call(callee, [...bound, ...args], place)),
    ),
  )
}

function memberOfEach(evaluator: Evaluator, value: Value, key: string | undefined): Value {
  return mapOptions(value, (option) => memberOfAny(evaluator, option, key))
}

/** A member of each thing that a value can be. Without a key, any of its members. */
export function memberOfAny(evaluator: Evaluator, value: Value, key: string | undefined): Value {
  switch (value.kind) {
    case "object":
      return value.get(key)
    case "unknown":
      return memberOfUnknown(value, key)
    case "any":
    case "guess":
      return memberOfEach(evaluator, value, key)
    case "array":
      return arrayMember(evaluator, value, key)
    case "external":
      if (key === undefined || value.path.length >= LONGEST_PATH)
        return value.specifier === "" ? UNKNOWN : unknownFrom(value)
      return { ...value, path: [...value.path, key] }
    case "element":
      return key === "props" ? value.props : key === "type" ? (value.type ?? UNKNOWN) : UNKNOWN
    case "context":
      if (key !== "Consumer") return value
      return native(([props = UNKNOWN], place) =>
        evaluator.call(evaluator.member(props, "children"), [evaluator.readContext(value)], place),
      )
    case "list":
    case "text":
    case "joined":
      if (key === "trim" || key === "toString") return native(() => value)
      if (key === COMPUTED_KEY) return UNDEFINED
      // A definition's result may be a string or an object of slots, so only a string's own members count.
      if (key === undefined || key in String.prototype || /^\d+$/.test(key))
        noteTest(evaluator, value, evaluator.placeOfSite)
      return UNKNOWN
    case "scalar":
      return UNDEFINED
    case "closure":
    case "native":
    case "definition":
      return functionMember(evaluator, value, key)
    default:
      return UNKNOWN
  }
}

/** The members that a computed key can select. */
export function memberAt(evaluator: Evaluator, object: Value, key: Value): Value {
  const keys = primitivesOf(key)?.map(String) ?? [undefined]
  return anyOf(keys.map((each) => evaluator.member(object, each)))
}
