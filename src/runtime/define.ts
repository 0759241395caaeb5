import { join } from "./join.js"
import type { respond } from "./respond.js"
import type { Definition, Props, Result, Shape, Table } from "./types.js"

/** The classes of one slot, with a space before each. */
type Select = (props: Props, slot: string) => string

/** The option key that a prop selects. */
export function key(prop: unknown, fallback?: string | null): string | null | undefined {
  if (typeof prop == "string") return prop || fallback
  return prop === undefined ? fallback : prop === null ? prop : String(prop)
}

/**
 * A definition with parents, slots or responsive props. `respond` is handed in, so that a bundle has
 * it only if some definition may be responsive.
 */
export function define(
  own: Select,
  shape: Shape & { slots: string[] },
  parents: Definition[],
  respondTo: typeof respond,
  id: string,
): Definition {
  const options: Table<string[]> = {}
  const responsive: Table<string[]> = {}
  const defaults: Props = {}
  let slots: string[] = []
  const unite = (a: string[] = [], b: string[] = []): string[] => [...new Set([...a, ...b])]
  const count = (all?: Table<string[]>): number => Object.values(all || {}).flat().length
  const isUnset = (value: unknown): boolean => value === undefined || value === ""
  for (const each of [...parents, shape]) {
    for (const name in each.options) options[name] = unite(options[name], each.options[name])
    for (const name in each.responsive)
      responsive[name] = unite(responsive[name], each.responsive[name])
    Object.assign(defaults, each.defaults)
    const result = each === shape ? "" : (each as Definition)()
    slots = unite(
      slots,
      typeof result == "string" ? (each as typeof shape).slots : Object.keys(result),
    )
  }

  const followWidth = (select: Select): Select =>
    count(responsive)
      ? (props, slot) => respondTo((mix) => select(mix, slot), id, responsive, props)
      : select
  const parts = parents.map((parent) => {
    const select: Select = (props, slot) => {
      const result = parent(props)
      return join(
        typeof result == "string" ? slot == "base" && result : result[slot] && result[slot](),
      )
    }
    return count(parent.responsive) == count(responsive) ? select : followWidth(select)
  })
  parts.push(followWidth(own))

  const fillIn = (given: Props | undefined, before: Props): Props => {
    const props: Props = {}
    for (const name in options) {
      let value = given && given[name]
      if (isUnset(value)) value = before[name]
      else if (value && typeof value == "object" && isUnset((value as Props).base))
        value = { ...value, base: defaults[name] }
      props[name] = value
    }
    return props
  }
  const extraIn = (given?: Props): string =>
    given ? join(given.class) + join(given.className) : ""
  const render = (props: Props, slot: string, extra: string): string => {
    let classes = ""
    for (const part of parts) classes += part(props, slot)
    return (classes + extra).slice(1)
  }
  const definition = (given?: Props): Result => {
    const props = fillIn(given, defaults)
    const extra = extraIn(given)
    const result: Result = {}
    if (!slots.length) return render(props, "base", extra)
    for (const slot of slots)
      result[slot] = (more) =>
        render(
          more ? fillIn(more, props) : props,
          slot,
          (slot == "base" ? extra : "") + extraIn(more),
        )
    return result
  }
  return Object.assign(definition, { options, defaults }, count(responsive) ? { responsive } : {})
}
