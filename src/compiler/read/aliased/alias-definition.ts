import type { Node } from "@babel/types"
import { entriesOf, itemsOf, type ObjectEntry, resolve } from "../constants/constants.js"
import { isAbsent } from "../definitions/config-values.js"
import { type Key, toKey } from "../definitions/definition.js"
import {
  type DefinitionMacro,
  readDefinition,
  readKeys,
  requireKnownKind,
} from "../definitions/definition-macro.js"
import { type Reader, refuse } from "../reader.js"
import { bindingOf } from "../syntax/scope.js"
import { type Call, isCall, isMember } from "../syntax/tree.js"
import { readTv } from "./tv-definition.js"

// Definitions of cva, and what tailwind-variants shares with them. Whatever is refused here stays a call of the original.

const CVA_KEYS = ["variants", "defaultVariants", "compoundVariants"]
const CVA_1_KEYS = ["base", ...CVA_KEYS, "composes"]

/** A compiled list does not replace a plain one, so a parent must be one that can be compiled too. */
function requireCompiledParents(reader: Reader, { parents }: DefinitionMacro): void {
  for (const parent of parents) {
    let node = resolve(reader, parent)
    if (reader.uses.get(node)?.alias) continue
    while (isMember(node)) node = resolve(reader, node.object)
    const binding = bindingOf(reader.tree, node)
    if (binding?.kind !== "import")
      refuse(reader, parent, "It builds on a definition that is not compiled.")
    if (!reader.naming.aliases?.isOwn(binding.specifier))
      refuse(reader, parent, `It builds on a definition from the package \`${binding.specifier}\`.`)
  }
}

/** cva 1.0 gives `null` the default's classes, where 0.7 gives it none. An inherited default may be any. */
function letNullSelectDefaults({ definition, parents }: DefinitionMacro): void {
  const { steps, defaults } = definition
  const mayBeDefault = (variant: string, key: Key): boolean =>
    defaults.has(variant) ? key === toKey(defaults.get(variant)) : parents.length > 0
  for (const { when, part } of steps.flat())
    for (const [variant, keys] of part === "variants" ? when : [])
      if (mayBeDefault(variant, keys[0]) && !keys.includes(null)) keys.push(null)
}

/** The analysis takes a prop that is empty, `null` or `undefined` to select nothing by that name. */
function requireUsualKeys(reader: Reader, { node, definition, parents }: DefinitionMacro): void {
  const { options, steps, defaults } = definition
  const odd = [...options.values()].flat().find((key) => /^(?:|null|undefined)$/.test(key))
  if (odd !== undefined) refuse(reader, node, `It has an option named "${odd}".`)
  if (steps.flat().some(({ written }) => [...(written?.values() ?? [])].flat().includes("")))
    refuse(reader, node, "One of its compounds tests for an empty string.")
  if (parents.length > 0 && [...defaults.values()].some((value) => value == null || value === ""))
    refuse(reader, node, "It takes back a default of the definition that it builds on.")
}

function readOldCva(reader: Reader, node: Node, [base, second]: Node[]): DefinitionMacro {
  const config = new Map(readKeys(reader, second, CVA_KEYS))
  // Without `variants`, cva 0.7 looks no further than the base.
  const variants = config.get("variants")?.value
  if (!variants || isAbsent(reader, variants)) config.delete("compoundVariants")
  return readDefinition(reader, node, base ? [base] : [], config, "cva 0.7")
}

function readCva(reader: Reader, node: Node, args: Node[]): DefinitionMacro {
  const [first, second, extra] = args
  if (extra) refuse(reader, extra, "It has more than two arguments.")
  if (first && !second) requireKnownKind(reader, first)
  if (!first || second || resolve(reader, first).type !== "ObjectExpression")
    return readOldCva(reader, node, args)
  const config = new Map(readKeys(reader, first, CVA_1_KEYS))
  if (config.has("composes")) config.set("extend", config.get("composes") as ObjectEntry)
  const macro = readDefinition(reader, node, [], config, "cva 1.0")
  const { steps, options } = macro.definition
  letNullSelectDefaults(macro)
  // A compound may test any prop, and a composed definition only reads those that it lists.
  for (const variant of steps.flat().flatMap(({ when }) => [...when.keys()]))
    if (!options.has(variant)) options.set(variant, [])
  return macro
}

export function readAliasedDefinition(
  reader: Reader,
  node: Node,
  args: Node[],
  isTv: boolean,
): DefinitionMacro {
  const macro = isTv ? readTv(reader, node, args) : readCva(reader, node, args)
  if (!isTv) requireUsualKeys(reader, macro)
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
