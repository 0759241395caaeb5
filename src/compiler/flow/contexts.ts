import { obtain } from "../maps.js"
import type { CallExpression } from "./expression.js"
import { classPartsOf, type Value } from "./value.js"

// Which provider is above a component is not known. So whatever reads a context is followed with
// everything that the project provides to it, as a guess.

/** The values that the providers of each context are given. A context is known by the call that creates it. */
export type Provided = Map<CallExpression, Value[]>

/** As in `{ theme: { card: { title: cx("p-2") } } }`. */
const DEEPEST_MEMBER = 4

/** The strings that a value holds, also as members of members, and those that they are joined from. */
export function stringsHeldBy(value: Value): Set<Value> {
  const strings = new Set<Value>()
  let level = new Set([value])
  for (let depth = 0; level.size > 0; depth++) {
    const members = new Set<Value>()
    for (const each of level) {
      if (each.kind === "list" || each.kind === "text" || each.kind === "joined") strings.add(each)
      if (each.kind === "object" && depth < DEEPEST_MEMBER) members.add(each.get(undefined))
      else for (const part of classPartsOf(each)) level.add(part)
    }
    level = members
  }
  return strings
}

/** What several files provide, together. */
export function mergeProvided(all: Provided[]): Provided {
  const merged: Provided = new Map()
  for (const provided of all)
    for (const [id, values] of provided)
      for (const value of values) obtain(merged, id, () => []).push(value)
  return merged
}

/** Whether some contexts are given the very same values in both. */
export function agreeOn(ids: Set<CallExpression>, one: Provided, other: Provided): boolean {
  if (ids.size === 0) return true
  return [...ids].every((id) => {
    const [first = [], second = []] = [one.get(id), other.get(id)]
    return first.length === second.length && first.every((value, at) => value === second[at])
  })
}
