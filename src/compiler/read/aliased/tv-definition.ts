import type { Node } from "@babel/types"
import { resolveDecided } from "../constants/conditions.js"
import { entriesOf, type ObjectEntry, scalarOf } from "../constants/constants.js"
import { isClassObject, readEntries, readItems } from "../definitions/config-values.js"
import {
  BASE_SLOT,
  CLASS_PROPS,
  type Definition,
  type OptionForm,
  TV_KEYS,
} from "../definitions/definition.js"
import { type DefinitionMacro, readDefinition, readKeys } from "../definitions/definition-macro.js"
import { type Reader, refuse } from "../reader.js"
import { earlierTvRelease } from "./tv-release.js"

// Definitions of tailwind-variants. Whatever is refused here stays a call of the original.

type WrittenConfig = Map<string, ObjectEntry>

/** A prop that is not set is `false`. In a compound, so is `null`. */
function letUnsetBeFalse({ steps }: Definition): void {
  for (const { when, part } of steps.flat()) {
    for (const [variant, keys] of when) {
      const others = keys.filter((key) => key && key !== "false")
      const unset = part === "variants" ? [undefined] : [undefined, null]
      if (others.length < keys.length) when.set(variant, [...others, "false", ...unset])
    }
  }
}

/**
 * An object names slots where there are slots, and is clsx's `{ "p-4": true }` where there are none.
 * One that would be taken for the other is refused.
 */
function formOf(reader: Reader, macro: DefinitionMacro, written: Node): OptionForm | undefined {
  const node = resolveDecided(reader, written)
  if (node.type === "ArrayExpression") return "array"
  const entries = entriesOf(reader, node)
  if (!entries) return scalarOf(node) && "nothing"
  const hasSlots = macro.lineage?.some(({ slots }) => slots.length > 0)
  if (isClassObject(reader, entries)) {
    if (hasSlots !== false || macro.parents.length > 0)
      refuse(reader, written, "An object of conditions stands where slots may be named.")
    return undefined
  }
  if (hasSlots === false && entries.size > 0)
    refuse(reader, written, "It names a slot, and has no slots.")
  return "map"
}

function readForms(reader: Reader, macro: DefinitionMacro, config: WrittenConfig): void {
  const { definition } = macro
  definition.forms = new Map()
  for (const [variant, { value }] of readEntries(reader, config.get("variants")?.value, "")) {
    const forms = new Map<string, OptionForm>()
    for (const [key, option] of readEntries(reader, value, "")) {
      const form = formOf(reader, macro, option.value)
      if (form) forms.set(key, form)
    }
    definition.forms.set(variant, forms)
  }
  for (const compound of readItems(reader, config.get("compoundVariants")?.value, ""))
    for (const [key, { value }] of readEntries(reader, compound, ""))
      if (CLASS_PROPS.includes(key)) formOf(reader, macro, value)
}

export function readTv(reader: Reader, node: Node, [first, second]: Node[]): DefinitionMacro {
  if (second) refuse(reader, second, "Its second argument configures how classes are merged.")
  const config: WrittenConfig = new Map(readKeys(reader, first, TV_KEYS))
  const slots = readEntries(reader, config.get("slots")?.value, "`slots`")
  if (config.has("slots") && slots.size === 0) refuse(reader, node, "Its `slots` are empty.")
  // In tailwind-variants, `slots.base` takes the place of `base`.
  if (slots.has(BASE_SLOT)) config.delete("base")
  const macro = readDefinition(reader, node, [], config, "tv")
  const mayBeMap = [...macro.imported.values()].find(({ slots }) => slots)
  if (mayBeMap && !macro.lineage)
    refuse(reader, mayBeMap.node, "An imported option may name slots that only its parent has.")
  // What the library then makes of a `null` prop depends on the other props.
  if ([...macro.definition.defaults.values()].includes(null))
    refuse(reader, node, "One of its defaults is `null`.")
  macro.definition.tvRelease = earlierTvRelease(reader.source.file)
  readForms(reader, macro, config)
  letUnsetBeFalse(macro.definition)
  return macro
}
