import type { Place } from "../errors/diagnostic.js"
import type { List } from "../read/lists/list.js"
import type { Evaluator } from "./evaluate.js"
import type { External } from "./expression.js"
import { kindOf } from "./receivers.js"
import type { Mix } from "./trace.js"
import { COMPUTED_KEY } from "./unknown.js"
import { isUndefined, type Joined, objectOf, optionsOf, type Value } from "./value.js"

/** A function of tailwind-merge or its kin. */
export interface Merger {
  /** The package whose rules it follows, and a file that imports it. */
  package: string
  importer: string
  /** What it was configured with, as `dataOf` gives it. */
  configs: unknown[]
}

/** Stands in a config for a part that cannot be read. */
export const UNREADABLE = Symbol("unreadable")

/** Stands in a config for one of tailwind-merge's `validators`. */
export class Validator {
  readonly name: string

  constructor(name: string) {
    this.name = name
  }
}

const DEEPEST_CONFIG = 12

/** A config as plain data. */
export function dataOf(value: Value, depth = 0): unknown {
  const recur = (each: Value): unknown =>
    depth < DEEPEST_CONFIG ? dataOf(each, depth + 1) : UNREADABLE
  if (value.kind === "text" && !value.key) return value.text
  if (value.kind === "scalar") return value.value
  if (value.kind === "array") return value.items.map(recur)
  if (value.kind === "external" && value.path.at(-2) === "validators")
    return new Validator(value.path.at(-1) as string)
  if (value.kind !== "object" || !isUndefined(value.get(COMPUTED_KEY))) return UNREADABLE
  return Object.fromEntries(value.keys().map((key) => [key, recur(value.get(key))]))
}

export const mergerOf = ({ importer = "" }: External, name: string, configs: Value[]): Merger => ({
  package: name,
  importer,
  configs: configs.filter((each) => !isUndefined(each)).map((each) => dataOf(each)),
})

const probeFor = (name: string): Value => ({ kind: "list", list: { name } as List })
const [FIRST, SECOND] = [probeFor("first"), probeFor("second")]

function joinerIn(mix: Mix | undefined): Joined["by"] {
  const leaves: Mix[] = []
  const joiners: Joined["by"][] = []
  const walk = (each: Mix): void => {
    if (each.kind === "joined" && each.by) joiners.push(each.by)
    if (each.kind === "joined") each.items.forEach(walk)
    else if (each.kind === "any") each.of.forEach(walk)
    else if (!leaves.includes(each)) leaves.push(each)
  }
  if (mix) walk(mix)
  const [joiner, another] = new Set(joiners)
  const known = joiner ? leaves : leaves.filter(({ kind }) => kind !== "unknown")
  return !another && known.length === 2 && known[0] === FIRST && known[1] === SECOND
    ? joiner
    : "unknown"
}

/**
 * What an aliased function does with classes. It is called with two lists, and has to give back both,
 * side by side or through one merger. So has a definition that it makes.
 */
export function probeJoiner(evaluator: Evaluator, callee: Value, place: Place): Joined["by"] {
  const { outside } = evaluator
  const attempt = (call: () => Value): Joined["by"] => {
    const { escaped, arrivals } = evaluator.apart(() => evaluator.trace?.arrive(call(), place))
    return escaped.size === 0 ? joinerIn(arrivals.at(-1)) : "unknown"
  }
  let joiner = attempt(() => evaluator.call(callee, [FIRST, SECOND], place))
  if (joiner === "unknown")
    joiner = attempt(() => {
      const definition = evaluator.call(callee, [objectOf({ base: FIRST })], place)
      return evaluator.call(definition, [objectOf({ class: SECOND })], place)
    })
  const [only, another] = optionsOf(callee)
  if (joiner !== "unknown" || another || only?.kind !== "external" || !outside) return joiner
  // The option says that this export of a package joins classes, and the package tells if it merges them.
  const { isInstalled, merger } = kindOf(outside, only)
  if (!isInstalled) return "unknown"
  return merger === undefined ? undefined : mergerOf(only, "tailwind-merge", [])
}
