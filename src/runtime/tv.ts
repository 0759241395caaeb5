import { join } from "./join.js"
import type { Definition, Props, Result, Table } from "./types.js"

// `release` is that of tailwind-variants, as `32` for 3.2, since its rules for compounds and arrays changed.

/** A config of tailwind-variants, with classes in place of its lists. */
interface Config {
  base: unknown
  slots: Props
  variants: Table<Props>
  defaultVariants: Props
  compoundVariants: Props[]
  compoundSlots: (Props & { slots: string[] })[]
}

interface Parent extends Partial<Config> {
  (props: Props): Result | undefined
  /** In a compiled one: the config of its compiled ancestors and itself, and the other ancestors. */
  tailfold?: { config: Config; plain: Parent[] }
}

/** Merges a config over its parents' as tailwind-variants does, where a map mixes with no array. */
export function extendTv(
  own: Partial<Config>,
  parents: Partial<Config>[],
  release: number,
): Config {
  const isArray = Array.isArray
  const isMap = (value: unknown): value is Props =>
    (value as boolean) && typeof value == "object" && !isArray(value)
  const isEmpty = (map?: Props): boolean => !Object.keys(map || {}).length
  const both = (a: unknown, b: unknown): unknown => {
    const [older, newer] = [a, b].map((value) =>
      typeof value == "string" && release >= 40 ? { base: value } : value,
    )
    if (!(isMap(a) || isMap(b)) || !isMap(older) || !isMap(newer)) {
      const text = join([a, b].filter((value) => !isMap(value))).slice(1)
      return isArray(a) || isArray(b) ? [text] : text
    }
    const all = { ...newer }
    for (const key in older) all[key] = key in newer ? both(older[key], newer[key]) : older[key]
    return all
  }
  const slotsOf = (config: Partial<Config>): unknown =>
    isEmpty(config.slots) ? { base: config.base } : config.slots
  const merge = (a: Partial<Config>, b: Partial<Config>): Config => ({
    base: both(a.base, b.base),
    slots: isEmpty(a.slots) && isEmpty(b.slots) ? {} : (both(slotsOf(a), slotsOf(b)) as Props),
    variants: both(a.variants || {}, b.variants || {}) as Table<Props>,
    defaultVariants: { ...a.defaultVariants, ...b.defaultVariants },
    compoundVariants: [...(a.compoundVariants || []), ...(b.compoundVariants || [])],
    compoundSlots: [...((release >= 33 && a.compoundSlots) || []), ...(b.compoundSlots || [])],
  })
  const parent = parents.reduce(merge, {})
  const slots = own.slots && { base: own.base, ...own.slots }
  const config = merge(parent, { ...own, slots })
  if (slots && isEmpty(parent.slots))
    config.slots = { base: both(own.base, parent.base), ...own.slots }
  return config
}

/**
 * A definition of tailwind-variants. Only the library can merge the plain classes of a parent that
 * is not compiled, so such a parent is called, and is kept apart from the compiled config.
 */
export function tv(own: Partial<Config>, parents: Parent[], release = 41): Definition & Parent {
  const shown = extendTv(own, parents, release)
  const defaults = shown.defaultVariants
  const config = extendTv(
    own,
    parents.flatMap((parent) => (parent.tailfold ? parent.tailfold.config : [])),
    release,
  )
  const plain = parents.flatMap((parent) => (parent.tailfold ? parent.tailfold.plain : parent))
  const slots = Object.keys(shown.slots)
  const variantKeys = Object.keys(shown.variants)
  const isArray = Array.isArray
  const isOff = (prop: unknown): boolean => prop == null || prop === false
  const keyOf = (prop: unknown): string | undefined =>
    prop && typeof prop == "object" ? undefined : prop === 0 ? "0" : "" + (prop || false)
  const overlay = (before: Props, given?: Props, takesUndefined?: boolean): Props => {
    const props = { ...before }
    for (const name in given)
      if ((takesUndefined || given[name] !== undefined) && name != "class" && name != "className")
        props[name] = given[name]
    return props
  }
  const matches = (wanted: unknown, prop: unknown, forSlots?: boolean): boolean => {
    if (release >= 33)
      return [wanted]
        .flat()
        .some((each) =>
          release > 40
            ? keyOf(each) === keyOf(prop)
            : each === prop || (isOff(each) && isOff(prop)),
        )
    if (forSlots && prop === undefined) return false
    if (isArray(wanted)) return wanted.includes(prop)
    return wanted === prop || (!forSlots && isOff(wanted) && isOff(prop))
  }

  /** `outer` are the props of the definition's call, and `given` those of the slot's. */
  const render = (outer: Props, slot: string, given?: Props): string => {
    const props = overlay({ ...defaults, ...outer }, given, release < 33)
    const forSlot = (styles: unknown): string =>
      join(
        styles && typeof styles == "object" && (!isArray(styles) || (release < 40 && slots.length))
          ? (styles as Props)[slot]
          : slot == "base" && styles,
      )
    const holds = (compound: Props, forSlots?: boolean): boolean =>
      Object.keys(compound).every(
        (name) =>
          name == "class" ||
          (forSlots && name == "slots") ||
          matches(compound[name], props[name], forSlots),
      )
    let classes = ""
    for (const parent of plain) {
      const result = parent(props)
      classes +=
        result && typeof result == "object" ? join(result[slot] && result[slot]()) : forSlot(result)
    }
    classes += forSlot("base" in config.slots ? config.slots : config.base)
    for (const name in config.variants) {
      const prop = given && given[name] != null ? given[name] : outer[name]
      const key = prop !== null && keyOf(prop === undefined ? defaults[name] : prop)
      if (key) classes += forSlot((config.variants[name] as Props)[key])
    }
    if (slots.length || variantKeys.length)
      for (const compound of config.compoundVariants)
        if (holds(compound)) classes += forSlot(compound.class)
    if (slots.length)
      for (const compound of config.compoundSlots)
        if (compound.slots.includes(slot) && holds(compound, true)) classes += join(compound.class)
    return classes
  }
  const finish = (classes: string, given?: Props): string =>
    (given ? classes + join(given.class) + join(given.className) : classes).slice(1)
  const definition = (given?: Props): Result => {
    const props = overlay({}, given)
    const result: Result = {}
    if (!slots.length) return finish(render(props, "base"), given)
    for (const slot of slots) result[slot] = (more) => finish(render(props, slot, more), more)
    return result
  }

  const extend = parents.length > 1 ? parents : parents[0] || null
  const options: Table<string[]> = {}
  for (const name of variantKeys) options[name] = Object.keys(shown.variants[name] as Props)
  return Object.assign(definition, shown, {
    options,
    defaults,
    extend,
    variantKeys,
    tailfold: { config, plain },
  })
}
