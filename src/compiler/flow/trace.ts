import type { Place } from "../errors/diagnostic.js"
import { obtain } from "../maps.js"
import type { Cause } from "./calls.js"
import type { CompiledList, FunctionExpression, PlainText, Unknown } from "./expression.js"
import { givenTo, unknownFrom, withoutGiven } from "./unknown.js"
import { classPartsOf, type Joined, type Origin, type Value } from "./value.js"

/** The classes of one element, as they are put together. It holds nothing else of the code. */
export type Mix =
  | Origin
  | Unknown
  | { kind: "any"; of: Mix[] }
  | (Pick<Joined, "kind" | "place" | "by" | "call" | "conditions"> & { items: Mix[] })

const EMPTY: Mix = { kind: "any", of: [] }

function mixOf(start: Value, place: Place): Mix {
  const known = new Map<Value, Mix>()
  const all = (values: Value[]): Mix[] => values.map(convert).filter((each) => each !== EMPTY)
  const either = (of: Mix[]): Mix => (of.length > 1 ? { kind: "any", of } : (of[0] ?? EMPTY))
  const create = (value: Value): Mix => {
    switch (value.kind) {
      case "list":
        return value
      case "text":
        return value.text.trim() === "" ? EMPTY : value
      case "any":
        return either(all(value.of))
      case "guess":
        return convert(value.value)
      case "array":
      case "joined": {
        const items = all(value.items)
        if (items.length === 0) return EMPTY
        if (value.kind === "array") return { kind: "joined", items, place }
        const { by, call, conditions } = value
        return { kind: "joined", items, place: value.place, by, call, conditions }
      }
      case "object": {
        // As in clsx and in Vue, its keys are classes.
        const items = value.keys().map((text): Mix => ({ kind: "text", text, place }))
        return items.length === 0 ? EMPTY : { kind: "joined", items, place }
      }
      case "external":
        return unknownFrom(value)
      case "unknown":
        return value.source === "blank"
          ? EMPTY
          : either([withoutGiven(value), ...all(givenTo(value))])
      default:
        return EMPTY
    }
  }
  function convert(value: Value): Mix {
    if (!known.has(value)) known.set(value, EMPTY).set(value, create(value))
    return known.get(value) as Mix
  }
  return convert(start)
}

/** What became of the classes on the routes from one file's sites. The verdicts are drawn from this. */
export class Trace {
  /** The classes that reach an element. */
  readonly arrivals: Mix[] = []
  /** The lists, and the results of aliased calls, that get anywhere else. Each has the first such place. */
  readonly escaped = new Map<CompiledList | Place, Cause>()
  /** The strings of class attributes that do. */
  readonly escapedStrings = new Set<PlainText>()
  /** The files of whose classes no account can be given. */
  readonly lostFiles = new Map<string, Cause>()
  /** The functions whose calls have been followed. Nothing is known to call the others. */
  readonly called = new Set<FunctionExpression>()
  /** What is assigned to tailwind-variants' `defaultConfig`. */
  readonly tvSettings: unknown[] = []
  /** What each aliased function does with classes, by the name under which the file calls it. */
  readonly joiners = new Map<string, Joined["by"]>()

  arrive(classes: Value, place: Place): void {
    const mix = mixOf(classes, place)
    if (mix !== EMPTY && mix.kind !== "unknown") this.arrivals.push(mix)
  }

  /** Notes that the classes in a value go where their names may matter, and so how they were merged. */
  lose(classes: Value, cause: Cause): void {
    const reached = new Set([classes])
    for (const value of reached) {
      const source = value.kind === "list" ? value : value.kind === "joined" && value.call
      if (source) obtain(this.escaped, source, () => cause)
      else if (value.kind === "text" && value.key) this.escapedStrings.add(value)
      for (const part of classPartsOf(value)) reached.add(part)
    }
  }
}
