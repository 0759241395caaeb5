import type { Function as FunctionNode, Node } from "@babel/types"
import type { Place } from "../../../compiler/errors/diagnostic.js"
import type { Library, Merge } from "../../../compiler/read/class-libraries.js"
import type { Script } from "../workspace.js"
import type { Literal, Unit } from "./units.js"

// What an expression can be at run time, as far as class names go. No code of the user's is run.

/** One call of a function. A file's root frame stands for calls with any arguments. */
export interface Frame {
  script: Script
  owner?: FunctionNode
  args: Value[]
  /** The frame in which the function was created. */
  outer?: Frame
  depth: number
  cache: Map<object, Value>
}

/** A condition: that an expression is, or is not, one of some values. */
export interface Guard {
  subject: unknown
  values: string[]
  negated?: boolean
}

export type Part =
  | { key: string | undefined; value(): Value; asClass?(): Value }
  | { spread(): Value; without?: (string | undefined)[] }

/** Classes that end up side by side, in this order. */
export interface Join {
  kind: "join"
  items: Value[]
  merge: Merge
  /** The call, definition or template that joins them. */
  unit?: Unit
  call?: { script: Script; node: Node }
}

export interface Definition {
  kind: "definition"
  unit: Unit
  merge: Merge
  base: Value
  config: Value
  parents: Definition[]
}

export interface Element {
  kind: "element"
  type(): Value
  props: Value
  place: Place
}

/** An import, an export or a helper through which a library's function is reached. */
export interface Alias {
  script: Script
  node: Node
  from: Alias | undefined
}

export type Value =
  | Join
  | Definition
  | Element
  | { kind: "text"; literal: Literal }
  | { kind: "scalar"; value: string | number | boolean | null | undefined }
  | { kind: "any"; of: Value[] }
  | { kind: "guarded"; guards: Guard[]; value: Value }
  /** Literals that a definition compiles, wherever they are written. */
  | { kind: "owned"; unit: Unit; value: Value }
  | { kind: "array"; items: Value[] }
  | { kind: "object"; parts: Part[] }
  | { kind: "function"; node: FunctionNode; frame: Frame; members?: Value }
  | { kind: "slot"; definition: Definition; slot: string; props: Value }
  | { kind: "library"; library: Library; alias?: Alias }
  | { kind: "module"; script: Script }
  /** Something from a package. `name` is the path to it from the package's exports. */
  | { kind: "external"; specifier: string; name: string; importer: string }
  /** A value that could hold utilities. */
  | { kind: "unknown"; place: Place }
  /** A value that holds no classes, or whose classes are seen where the function is called. */
  | { kind: "open" }

export const NOTHING: Value = { kind: "any", of: [] }
export const OPEN: Value = { kind: "open" }
export const UNDEFINED: Value = { kind: "scalar", value: undefined }

export function anyOf(values: Value[]): Value {
  const of = [...new Set(values.flatMap((each) => (each.kind === "any" ? each.of : [each])))]
  return of.length === 1 ? (of[0] as Value) : { kind: "any", of }
}

export function optionsOf(value: Value): Value[] {
  if (value.kind === "guarded") return optionsOf(value.value)
  return value.kind === "any" ? value.of.flatMap(optionsOf) : [value]
}

export const mapOptions = (value: Value, map: (option: Value) => Value): Value =>
  anyOf(optionsOf(value).map(map))

export const isUndefined = (value: Value): boolean =>
  value.kind === "scalar" && value.value === undefined

/** A value, with another in the place of `undefined`. */
export function withDefault(value: Value, fallback: () => Value): Value {
  const options = optionsOf(value)
  const given = options.filter((each) => !isUndefined(each))
  const mayBeUnset = options.some((each) => each.kind === "open" || each.kind === "unknown")
  return mayBeUnset || given.length < options.length ? anyOf([...given, fallback()]) : value
}

/** Whether a value is truthy, if that is known. */
export function truthOf(value: Value): boolean | undefined {
  const [first, ...others] = optionsOf(value).map((each) => {
    if (each.kind === "scalar") return Boolean(each.value)
    return each.kind === "text" ? each.literal.text !== "" : undefined
  })
  return others.every((each) => each === first) ? first : undefined
}

export const objectOf = (entries: [string, () => Value][]): Value => ({
  kind: "object",
  parts: entries.map(([key, value]) => ({ key, value })),
})

/** The keys that an object is known to have, in order. */
export function keysOf(value: Value): string[] {
  const keys = optionsOf(value)
    .flatMap((each) => (each.kind === "object" ? each.parts : []))
    .flatMap((part) =>
      "spread" in part
        ? keysOf(part.spread()).filter((key) => !part.without?.includes(key))
        : (part.key ?? []),
    )
  return [...new Set(keys)]
}

/** A property of plain data. Without a key, any of its properties. */
export function get(value: Value, key: string | undefined): Value {
  return mapOptions(value, (each) => {
    if (each.kind === "array") return key === "length" ? OPEN : anyOf(each.items)
    if (each.kind === "external")
      return { ...each, name: each.name === "*" ? (key ?? "") : `${each.name}.${key}` }
    if (each.kind === "scalar") return UNDEFINED
    if (each.kind === "function") return each.members ? get(each.members, key) : UNDEFINED
    if (each.kind !== "object") return each.kind === "unknown" ? each : OPEN
    const found: Value[] = []
    for (const part of each.parts.toReversed()) {
      if (!("spread" in part)) {
        if (key === undefined || part.key === undefined) found.push(part.value())
        else if (part.key === key) return anyOf([...found, part.value()])
      } else if (key === undefined || !part.without?.includes(key)) {
        const options = optionsOf(get(part.spread(), key))
        found.push(...options.filter((option) => !isUndefined(option)))
        const isSure = options.every(({ kind }) => !/^(?:open|unknown|external)$/.test(kind))
        if (key !== undefined && isSure && !options.some(isUndefined)) return anyOf(found)
      }
    }
    return anyOf([...found, UNDEFINED])
  })
}

/** The items of an array, or else the value itself. */
export const itemsOf = (value: Value): Value[] =>
  optionsOf(value).flatMap((each) => (each.kind === "array" ? each.items : [each]))

/** The keys that a value selects in an object, if all of them are known. */
export function keysSelectedBy(value: Value): string[] | undefined {
  const keys = optionsOf(value).map((each) => {
    if (each.kind === "scalar") return String(each.value)
    return each.kind === "text" ? each.literal.text : undefined
  })
  return keys.every((key) => key !== undefined) ? keys : undefined
}
