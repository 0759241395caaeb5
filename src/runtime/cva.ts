import { join } from "./join.js"
import type { Definition, Props, Shape, Table } from "./types.js"

/** What cva 1.0 reads of a definition in `composes`, `compose` and `getSchema`. */
interface Config {
  variants?: Table<Props>
  defaultVariants?: Props
}

/** What a parent shows of its config. One that is not compiled has only `config`. */
type Fields = Partial<Shape> & { config?: Config }

/** The option key that a prop selects under cva. */
export function cvaKey(prop: unknown, fallback?: string | null): string | null | undefined {
  return prop === null ? prop : prop || prop === 0 || prop === false ? "" + prop : fallback
}

/** Adds the `config` of cva 1.0. */
export function toCva(definition: Definition): Definition & { config: Config } {
  const variants: Table<Props> = {}
  for (const name in definition.options)
    for (const key of definition.options[name] as string[])
      variants[name] = { ...variants[name], [key]: "" }
  return Object.assign(definition, { config: { variants, defaultVariants: definition.defaults } })
}

/** A definition of cva 1.0 with `composes`. `own` is given the props and the key that each selects. */
export function composeCva(
  own: (props: Props, keyOf: (name: string) => unknown) => string,
  shape: Fields,
  parents: (Fields & ((props: Props) => string))[],
): Definition {
  const options: Table<string[]> = {}
  const defaults: Props = {}
  for (const each of [...parents, shape]) {
    const { variants, defaultVariants } = each.config || {}
    for (const name in each.options || variants)
      options[name] = [
        ...new Set([
          ...(options[name] || []),
          ...(each.options
            ? (each.options[name] as string[])
            : Object.keys((variants as Props)[name] as Props)),
        ]),
      ]
    Object.assign(defaults, each === shape ? shape.defaults : defaultVariants)
  }
  const definition = (given?: Props): string => {
    const props = { ...defaults }
    for (const name in given)
      if (given[name] !== undefined && name != "class" && name != "className")
        props[name] = given[name]
    const keyOf = (name: string): unknown =>
      cvaKey(props[name] === null ? "" : props[name], "" + defaults[name])
    const classes = join(parents.map((parent) => parent({ ...props }))) + own(props, keyOf)
    return (given ? classes + join(given.class) + join(given.className) : classes).slice(1)
  }
  return Object.assign(definition, { options, defaults })
}
