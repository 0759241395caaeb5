import type { Node } from "@babel/types"
import { type Diagnostic, displayPlace, errorAt, type Place } from "../../errors/diagnostic.js"
import { didYouMean, quoteAll } from "../../errors/nearest.js"
import type { Primitive } from "../constants/constants.js"
import type { List } from "../lists/list.js"

/** What a prop selects: an option's key, `null` for none, or `undefined` when it is unset. */
export type Key = string | null | undefined

/** A list, and the props under which it applies. */
export interface Choice {
  list: List
  slot: string
  /** For each variant, the keys of which one must be selected. */
  when: Map<string, Key[]>
  /** In a compound of a library, which tells `1` from `"1"`: each prop's value as it is written. */
  written?: Map<string, Primitive | Primitive[]>
  /** In a compound of a library: whether its classes are written as an array. */
  isArray?: boolean
  /** The key of the config that it is written under. `slots` counts as `base`. */
  part?: "base" | "variants" | "compoundVariants" | "compoundSlots"
}

/** The library that an aliased definition is written for. */
export type Flavor = "cva 0.7" | "cva 1.0" | "tv"

export type OptionForm = "array" | "map" | "nothing"

/** An expression that a config uses as a list, and that is joined at run time. */
export interface ImportedList {
  node: Node
  /** Where the value may also be a map from slots to lists: the slots that it may name. */
  slots?: string[]
}

/** The names that a definition offers, its own or with the inherited ones. */
export interface Shape {
  options: Map<string, string[]>
  /** Empty for a definition that returns a string. */
  slots: string[]
  /** For each responsive variant, its breakpoints. */
  responsive: Map<string, string[]>
  /** For each variant that selects an imported list, the place of one. */
  importedLists?: Map<string, Place>
}

/** A name that a config mentions, and that must exist in it or in its parents. */
export type Mention = { place: Place } & ({ slot: string } | { variant: string; option?: string })

/** A `variants` config as plain data. */
export interface Definition extends Shape {
  /** Tells this definition's responsive classes from those of others on the same element. */
  id: string
  place: Place
  defaults: Map<string, Primitive>
  required: string[]
  flavor?: Flavor
  /** Whether `slots` itself names the base slot. */
  hasBaseSlot?: boolean
  /** For tailwind-variants, whose `extend` tells them apart: the options that are not written as text. */
  forms?: Map<string, Map<string, OptionForm>>
  /** See `earlierTvRelease`. */
  tvRelease?: number
  /** The base, each variant and each compound. A later step replaces an earlier one. */
  steps: Choice[][]
  mentions: Mention[]
  breakpointPlaces: Map<string, Place>
}

export const BASE_SLOT = "base"
export const CLASS_PROPS = ["class", "className"]

/** The keys of a config of tailwind-variants, and those of `variants`. */
export const TV_KEYS = [
  "base",
  "variants",
  "defaultVariants",
  "compoundVariants",
  "slots",
  "compoundSlots",
  "extend",
]
export const CONFIG_KEYS = [...TV_KEYS, "responsive", "required", "level"]

export const isClassProp = (name: string | undefined): boolean =>
  CLASS_PROPS.includes(name as string)

export function toKey(value: Primitive): Key {
  return value === null || value === undefined ? value : String(value)
}

/** The values of a prop for which cva takes a compound's condition to hold. */
export function valuesThatMatch(
  written: Primitive | Primitive[],
  fallback: Primitive,
): Primitive[] {
  const values = [written].flat()
  const given = values.filter((value) => value !== undefined)
  return values.includes(fallback) ? [...given, undefined] : given
}

export function mergeShapes(shapes: Shape[]): Shape {
  const merge = (maps: Map<string, string[]>[]): Map<string, string[]> => {
    const merged = new Map<string, string[]>()
    for (const [name, values] of maps.flatMap((map) => [...map])) {
      merged.set(name, [...new Set([...(merged.get(name) ?? []), ...values])])
    }
    return merged
  }
  return {
    options: merge(shapes.map(({ options }) => options)),
    slots: [...new Set(shapes.flatMap(({ slots }) => slots))],
    responsive: merge(shapes.map(({ responsive }) => responsive)),
    importedLists: new Map(shapes.flatMap(({ importedLists }) => [...(importedLists ?? [])])),
  }
}

function checkMention(mention: Mention, shape: Shape): Diagnostic[] {
  const missing = (what: string, name: string, known: string[], kind: string): Diagnostic[] => [
    errorAt(
      mention.place,
      `${what} \`${name}\`.${didYouMean(name, known)}`,
      known.length > 0 ? `The ${kind} are ${quoteAll(known)}.` : `Declare it under \`${kind}\`.`,
    ),
  ]
  if ("slot" in mention) {
    const exists = mention.slot === BASE_SLOT || shape.slots.includes(mention.slot)
    return exists ? [] : missing("There is no slot", mention.slot, shape.slots, "slots")
  }
  const { variant, option } = mention
  const options = shape.options.get(variant)
  // An unknown variant is reported once, where it is named, and not again for its options.
  if (!options)
    return option === undefined
      ? missing("There is no variant", variant, [...shape.options.keys()], "variants")
      : []
  const isBoolean = (key: string): boolean => key === "true" || key === "false"
  if (
    option === undefined ||
    options.includes(option) ||
    (isBoolean(option) && options.some(isBoolean))
  )
    return []
  return missing(`The variant \`${variant}\` has no option`, option, options, "options")
}

/** A list follows the width through copies of its CSS, and an imported one may be plain text. */
function checkResponsive(definition: Definition, shape: Shape): Diagnostic[] {
  return [...(shape.importedLists ?? [])].flatMap(([variant, place]) => {
    const isOwn = definition.responsive.has(variant) || definition.importedLists?.has(variant)
    if (!isOwn || !shape.responsive.has(variant)) return []
    return errorAt(
      place,
      `An imported list cannot follow the width, and the definition at ${displayPlace(definition.place)} has \`${variant}\` responsive.`,
      "Write the list out here, or move the variant to a definition in the list's file and `extend` that.",
    )
  })
}

/** Reports each variant, option and slot that a definition names but `shape` does not have. */
export function checkMentions(definition: Definition, shape: Shape): Diagnostic[] {
  return [
    ...definition.mentions.flatMap((mention) => checkMention(mention, shape)),
    ...checkResponsive(definition, shape),
  ]
}

/** Whether a name says that its value is for a class attribute, as `contentClassName` and `classNames` do. */
export const isClassKey = (key: string | undefined): boolean =>
  key !== undefined && /^class(?![a-z])|^classes$|[a-z]Class(?![a-z])|[a-z]Classes$/.test(key)
