import type { Place } from "../errors/diagnostic.js"
import type { Primitive } from "../read/constants/constants.js"
import type { Choice } from "../read/definitions/definition.js"
import {
  type CallExpression,
  type CompiledList,
  type Constant,
  type DefinitionExpression,
  type Expression,
  type FunctionExpression,
  type PlainText,
  UNDEFINED,
  UNKNOWN,
} from "./expression.js"
import type { Merger } from "./mergers.js"

// What an expression can be at run time, as far as classes go. No code of the user's is run.

/** One call of a function, or a file's top level. */
export interface Frame {
  owner: FunctionExpression | undefined
  /** Missing where the frame stands for calls with any arguments. */
  args: Value[] | undefined
  /** The frame in which the function was made. */
  outer: Frame | undefined
  values: Map<Expression, Value>
}

/** Where some classes are written. */
export type Origin = CompiledList | PlainText

export type Conditions = Map<Origin, Choice["when"][]>

/** Classes that end up side by side, in this order. */
export interface Joined {
  kind: "joined"
  items: Value[]
  /** Whether their order has been noted already, as by a macro or a merger. */
  isOrdered: boolean
  place: Place
  /** What merges them in the app as it is written, if anything does. */
  by?: Merger | "macro" | "unknown"
  /** The aliased call or definition that does so, and merges nothing once it is compiled. */
  call?: Place
  /** In a definition, the props under which each origin applies. */
  conditions?: Conditions
}

export interface ArrayValue {
  kind: "array"
  items: Value[]
  /** Whether the items may stand at other indexes, as after `filter`. */
  isShifted?: boolean
}

export interface ObjectValue {
  kind: "object"
  /** A member, or without a key any of them. */
  get(key: string | undefined): Value
  keys(): string[]
}

export interface ElementValue {
  kind: "element"
  type: Value | undefined
  props: Value
  place: Place
}

export interface DefinitionValue {
  kind: "definition"
  expression: DefinitionExpression
  frame: Frame
}

/** A function of the project, with the call in which it was made. */
export interface Closure {
  kind: "closure"
  expression: FunctionExpression
  frame: Frame
}

export type Value =
  | Constant
  | Joined
  | ObjectValue
  | ElementValue
  | DefinitionValue
  | { kind: "any"; of: Value[] }
  | ArrayValue
  | Closure
  /** A function whose effect is known, such as an array's `map`. */
  | {
      kind: "native"
      call(args: Value[], place: Place): Value
      /** Notes the joins that any call would make, since the callers may be in another package. */
      noteJoins?(place: Place): void
    }
  | { kind: "context"; id: CallExpression; initial: Value }
  /** A value that may have been meant for another part of the app, as a context's may. */
  | { kind: "guess"; value: Value }

export const NOTHING: Value = { kind: "any", of: [] }

/** More strings than this are data, such as the cells of a table, and are not told apart further. */
const MOST_OPTIONS = 500

export const optionsOf = (value: Value): Value[] => (value.kind === "any" ? value.of : [value])

const isPlainData = ({ kind }: Value): boolean =>
  kind === "text" || kind === "scalar" || kind === "unknown"

/** Searching an array of this length is quicker than making a set. */
const FEW = 8

function distinctOptionsOf(values: Value[]): Value[] {
  const all: Value[] = []
  for (const value of values) {
    if (value.kind === "any") for (const option of value.of) all.push(option)
    else all.push(value)
  }
  if (all.length === 2 && all[0] === all[1]) all.pop()
  if (all.length <= 2) return all
  return all.length > FEW ? [...new Set(all)] : all.filter((each, at) => all.indexOf(each) === at)
}

export function anyOf(values: Value[]): Value {
  if (values.length === 1) return values[0] as Value
  let of = distinctOptionsOf(values)
  if (of.length === 1) return of[0] as Value
  const guesses = of.filter((each) => each.kind === "guess")
  if (guesses.length > 1) {
    of = of.filter((each) => each.kind !== "guess")
    of.push({ kind: "guess", value: anyOf(guesses.map(({ value }) => value)) })
  }
  if (of.length > MOST_OPTIONS)
    of = [...of.filter((each, at) => at < MOST_OPTIONS || !isPlainData(each)), UNKNOWN]
  return of.length === 1 ? (of[0] as Value) : { kind: "any", of }
}

/** The items of an array that goes into another. Arrays that double at each step thus stay short. */
export const spreadOf = (items: Value[]): Value[] =>
  items.length > MOST_OPTIONS ? [anyOf(items)] : items

/** Marks a value as a guess. Guesses never nest. */
export function guessOf(value: Value): Value {
  const options = optionsOf(value).map((each) => (each.kind === "guess" ? each.value : each))
  return { kind: "guess", value: anyOf(options) }
}

/** Applies a function to each thing that a value can be. What comes of a guess is a guess. */
export function mapOptions(value: Value, map: (option: Value) => Value): Value {
  if (value.kind === "guess") return guessOf(mapOptions(value.value, map))
  if (value.kind !== "any") return map(value)
  return anyOf(value.of.map((option) => mapOptions(option, map)))
}

export const native = (call: (args: Value[], place: Place) => Value): Value => ({
  kind: "native",
  call,
})

export const isUndefined = (value: Value): boolean =>
  value.kind === "scalar" && value.value === undefined

/** Whether nothing is known of a value, not even that it is defined. */
export const isOpaque = ({ kind }: Value): boolean =>
  kind === "unknown" || kind === "external" || kind === "guess"

function truthOfOption(value: Value): boolean | undefined {
  if (value.kind === "scalar") return Boolean(value.value)
  if (value.kind === "text") return value.text !== ""
  return isOpaque(value) || value.kind === "joined" ? undefined : true
}

/** Whether a value is truthy, if that is known. */
export function truthOf(value: Value): boolean | undefined {
  if (value.kind !== "any") return truthOfOption(value)
  const [first, ...others] = optionsOf(value).map(truthOfOption)
  return others.every((each) => each === first) ? first : undefined
}

export const looksLikeClasses = (text: string): boolean => /[a-z]-[\w[(]/.test(text)

/** Every primitive that a value can be, if it can be nothing else. A class attribute's text is not known: see `rebind`. */
export function primitivesOf(value: Value): Primitive[] | undefined {
  const primitives: Primitive[] = []
  for (const option of optionsOf(value)) {
    if (option.kind === "text" && !option.key) primitives.push(option.text)
    else if (option.kind === "scalar") primitives.push(option.value)
    else return undefined
  }
  return primitives.length > 0 ? primitives : undefined
}

/** The items of an array, or else the value itself. */
export const itemsOf = (value: Value): Value[] =>
  optionsOf(value).flatMap((each) => (each.kind === "array" ? each.items : [each]))

export function objectOf(members: Record<string, Value>): ObjectValue {
  return {
    kind: "object",
    keys: () => Object.keys(members),
    get(key) {
      if (key === undefined) return anyOf(Object.values(members))
      return Object.hasOwn(members, key) ? (members[key] as Value) : UNDEFINED
    },
  }
}

export function keysOf(value: Value): string[] {
  if (value.kind !== "any") return value.kind === "object" ? value.keys() : []
  return [...new Set(value.of.flatMap(keysOf))]
}

/** The compiled lists and plain strings in a value that is used as classes. */
export interface Contents {
  origins: Origin[]
  /** Those of them that are only there by a guess. */
  guessed: Origin[]
}

const isOrigin = (value: Value): value is Origin =>
  value.kind === "list" ? value.list.name !== "" : value.kind === "text"

/** The distinct origins in some values. With `guesses`, what is guessed goes there instead. */
function originsIn(values: Value[], guesses?: Value[]): Origin[] {
  const origins: Origin[] = []
  const reached = new Set(values)
  for (const each of reached) {
    if (isOrigin(each)) origins.push(each)
    else if (each.kind === "guess" && guesses) guesses.push(each.value)
    else for (const part of classPartsOf(each)) reached.add(part)
  }
  return origins
}

export function contentsOf(value: Value): Contents {
  if (isOrigin(value)) return { origins: [value], guessed: [] }
  if (classPartsOf(value).length === 0) return { origins: [], guessed: [] }
  const guesses: Value[] = []
  const origins = originsIn([value], guesses)
  if (guesses.length === 0) return { origins, guessed: [] }
  const sure = new Set(origins)
  const guessed = originsIn(guesses).filter((origin) => !sure.has(origin))
  return { origins: origins.concat(guessed), guessed }
}

export function classPartsOf(value: Value): Value[] {
  if (value.kind === "any") return value.of
  if (value.kind === "guess") return [value.value]
  return value.kind === "joined" || value.kind === "array" ? value.items : []
}
