import type { Node } from "@babel/types"
import { readEntries } from "./config-values.js"
import { type Entry, entriesOf, itemsOf, resolve } from "./constants.js"
import { BASE_SLOT, type Definition, toKey } from "./definition.js"
import {
  type DefinitionMacro,
  readDefinition,
  readKeys,
  requireKnownKind,
} from "./definition-macro.js"
import { type Reader, refuse } from "./reader.js"
import { bindingOf } from "./scope.js"
import { type Call, isCall, isMember } from "./tree.js"

// Definitions of cva and tailwind-variants. Whatever is refused here stays a call of the original.

const CVA_KEYS = ["variants", "defaultVariants", "compoundVariants"]
const CVA_1_KEYS = ["base", ...CVA_KEYS, "composes"]
const TV_KEYS = ["base", ...CVA_KEYS, "slots", "compoundSlots", "extend"]

/** A compiled list does not replace a plain one, so a parent must be one that can be compiled too. */
function requireCompiledParents(reader: Reader, { parents }: DefinitionMacro): void {
  for (const parent of parents) {
    let node = resolve(reader, parent)
    if (reader.uses.get(node)?.alias) continue
    while (isMember(node)) node = resolve(reader, node.object)
    const binding = node.type === "Identifier" ? bindingOf(reader.tree, node) : undefined
    if (binding?.kind !== "import")
      refuse(reader, parent, "It builds on a definition that is not compiled.")
    if (!reader.naming.aliases?.isOwn(binding.specifier))
      refuse(reader, parent, `It builds on a definition from the package \`${binding.specifier}\`.`)
  }
}

/** cva 1.0 gives `null` the default's classes, where 0.7 gives it none. */
function letNullSelectDefaults({ steps, defaults }: Definition): void {
  for (const { when, part } of steps.flat())
    for (const [variant, keys] of part === "variants" ? when : [])
      if (keys[0] === toKey(defaults.get(variant)) && !keys.includes(null)) keys.push(null)
}

function readCva(reader: Reader, node: Node, [first, second, extra]: Node[]): DefinitionMacro {
  if (extra) refuse(reader, extra, "It has more than two arguments.")
  if (first && !second) requireKnownKind(reader, first)
  if (!first || second || resolve(reader, first).type !== "ObjectExpression")
    return readDefinition(
      reader,
      node,
      first ? [first] : [],
      readKeys(reader, second, CVA_KEYS),
      "cva 0.7",
    )
  const config = new Map(readKeys(reader, first, CVA_1_KEYS))
  if (config.has("composes")) config.set("extend", config.get("composes") as Entry)
  const macro = readDefinition(reader, node, [], config, "cva 1.0")
  const { steps, options } = macro.definition
  letNullSelectDefaults(macro.definition)
  // A compound may test any prop, and a composed definition only reads those that it lists.
  for (const variant of steps.flat().flatMap(({ when }) => [...when.keys()]))
    if (!options.has(variant)) options.set(variant, [])
  return macro
}

/** To tailwind-variants, a prop that is not set is `false`. In a compound, so is `null`. */
function letUnsetBeFalse({ steps }: Definition): void {
  for (const { when, part } of steps.flat()) {
    for (const [variant, keys] of when) {
      const others = keys.filter((key) => key && key !== "false")
      const unset = part === "variants" ? [undefined] : [undefined, null]
      if (others.length < keys.length) when.set(variant, [...others, "false", ...unset])
    }
  }
}

function readTv(reader: Reader, node: Node, [first, second]: Node[]): DefinitionMacro {
  if (second) refuse(reader, second, "Its second argument configures how classes are merged.")
  const config = new Map(readKeys(reader, first, TV_KEYS))
  // In tailwind-variants, `slots.base` takes the place of `base`.
  if (readEntries(reader, config.get("slots")?.value, "`slots`").has(BASE_SLOT))
    config.delete("base")
  const macro = readDefinition(reader, node, [], config, "tv")
  const mayBeMap = [...macro.imported.values()].find(({ slots }) => slots)
  if (mayBeMap && !macro.lineage)
    refuse(reader, mayBeMap.node, "An imported option may name slots that only its parent has.")
  letUnsetBeFalse(macro.definition)
  return macro
}

export function readAliasedDefinition(
  reader: Reader,
  node: Node,
  args: Node[],
  isTv: boolean,
): DefinitionMacro {
  const macro = isTv ? readTv(reader, node, args) : readCva(reader, node, args)
  requireCompiledParents(reader, macro)
  return macro
}

/** The calls of this file that a definition names as its parents, whether or not it can be read. */
export function parentCallsOf(reader: Reader, call: Call): Node[] {
  const config = call.arguments[0] && resolve(reader, call.arguments[0])
  if (config?.type !== "ObjectExpression") return []
  // A config with a spread that is not known has no entries, but may still name its parents.
  const written = config.properties.filter(({ type }) => type !== "SpreadElement")
  const entries = entriesOf(reader, config) ?? entriesOf(reader, { ...config, properties: written })
  const parents = (entries?.get("extend") ?? entries?.get("composes"))?.value
  return (parents ? (itemsOf(reader, parents) ?? [parents]) : [])
    .map((parent) => resolve(reader, parent))
    .filter(isCall)
}
