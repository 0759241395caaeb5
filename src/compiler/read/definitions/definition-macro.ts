import type { Node } from "@babel/types"
import { didYouMean, quoteAll } from "../../errors/nearest.js"
import { LIMITS } from "../../limits.js"
import {
  entriesOf,
  itemsOf,
  type ObjectEntry,
  resolve,
  scalarOf,
  textOf,
} from "../constants/constants.js"
import { macroAt } from "../macro.js"
import { type Reader, refuse, report, spend } from "../reader.js"
import { checkBorrowed } from "./borrowed.js"
import { readConfig } from "./config.js"
import { isImported } from "./config-list.js"
import { isClassObject, readEntries } from "./config-values.js"
import {
  type Choice,
  CONFIG_KEYS,
  checkMentions,
  type Definition,
  type Flavor,
  type ImportedList,
  mergeShapes,
} from "./definition.js"

/** A use of `variants` or of `styled`. */
export interface DefinitionMacro {
  kind: "definition"
  node: Node
  definition: Definition
  /** What stands for each choice whose list is joined at run time. */
  imported: Map<Choice, ImportedList>
  /** The expressions in `extend`. */
  parents: Node[]
  /** This definition and its ancestors, oldest first, if they are all in this file. */
  lineage: Definition[] | undefined
  styled?: { tag: Node; attrs: Node | undefined }
}

const isObject = (reader: Reader, node: Node): boolean =>
  resolve(reader, node).type === "ObjectExpression"

export function readKeys(
  reader: Reader,
  node: Node | undefined,
  known: string[],
): Map<string, ObjectEntry> {
  const config = readEntries(reader, node, "The config")
  for (const [name, { key }] of config) {
    if (!known.includes(name))
      report(
        reader,
        key,
        `A config has no key \`${name}\`.${didYouMean(name, known)}`,
        `The keys are ${quoteAll(known)}.`,
      )
  }
  return config
}

/** Where a list or a config may stand, an imported value could be either. */
export function requireKnownKind(reader: Reader, node: Node): void {
  if (isImported(reader, node))
    refuse(
      reader,
      node,
      "A config must be known at build time, and this value is imported.",
      "If it is a list, write { base: list }. If it is a definition, write { extend: definition }.",
    )
}

function lineageOf(reader: Reader, parent: Node): Definition[] | undefined {
  const target = resolve(reader, parent)
  const macro = macroAt(reader, target)
  if (macro?.kind === "definition" && !macro.styled) return macro.lineage
  const isCircular = reader.uses.has(target) && !macro && reader.diagnostics.length === 0
  if (
    macro ||
    isCircular ||
    target.type === "ObjectExpression" ||
    textOf(reader, target) ||
    scalarOf(target)
  ) {
    report(
      reader,
      parent,
      "`extend` takes the result of another `variants()` call, or an array of them.",
      "To share a list or a part of a config, use it as a constant, or spread it.",
    )
  }
  return undefined
}

export function readDefinition(
  reader: Reader,
  node: Node,
  bases: Node[],
  config: Map<string, ObjectEntry>,
  flavor?: Flavor,
): DefinitionMacro {
  const extend = config.get("extend")?.value
  const parents = extend ? (itemsOf(reader, extend) ?? [extend]) : []
  const lineages = parents.map((parent) => lineageOf(reader, parent))
  const inheritedSlots = lineages.flatMap((each) => each ?? []).flatMap(({ slots }) => slots)
  const { definition, imported } = readConfig(reader, node, bases, config, inheritedSlots, flavor)
  const lineage = lineages.every((each) => each !== undefined)
    ? [...new Set(lineages.flat()), definition]
    : undefined
  for (const parent of parents) checkBorrowed(reader, node, parent)
  if (lineage && lineage.length > LIMITS.nesting)
    refuse(
      reader,
      node,
      `This definition has more than ${LIMITS.nesting} ancestors.`,
      "Merge some of the definitions that it extends.",
    )
  for (const { options } of lineages.flatMap((each) => each ?? []))
    spend(reader, node, 1 + [...options.values()].reduce((sum, keys) => sum + keys.length, 0))
  // With a parent in another file, the CSS pass checks the names once it has followed the import.
  for (const diagnostic of lineage ? checkMentions(definition, mergeShapes(lineage)) : [])
    reader.diagnostics.push(diagnostic)
  return { kind: "definition", node, definition, imported, parents, lineage }
}

export function readVariants(
  reader: Reader,
  node: Node,
  [first, second, extra]: Node[],
): DefinitionMacro {
  if (extra) refuse(reader, extra, "`variants` takes a config, or a base list and a config.")
  if (first && !second) requireKnownKind(reader, first)
  const entries = first && entriesOf(reader, first)
  const isConfig =
    first &&
    !second &&
    isObject(reader, first) &&
    !(entries && !entries.has("level") && !entries.has("base") && isClassObject(reader, entries))
  const config = readKeys(reader, isConfig ? first : second, CONFIG_KEYS)
  return readDefinition(reader, node, first && !isConfig ? [first] : [], config)
}

export function readStyled(
  reader: Reader,
  node: Node,
  [tag, styles, extra]: Node[],
): DefinitionMacro {
  if (!tag || tag.type === "SpreadElement" || !styles || extra) {
    refuse(
      reader,
      node,
      "`styled` takes a tag or a component, and a list or a config.",
      'Write styled("button", "px-4") or styled(Link, { base: "px-4" }).',
    )
  }
  requireKnownKind(reader, styles)
  const isDefinition = reader.uses.get(resolve(reader, styles))?.macro === "variants"
  const isConfig = isObject(reader, styles)
  const config = readKeys(reader, isConfig ? styles : undefined, [...CONFIG_KEYS, "attrs"])
  if (isDefinition) config.set("extend", { key: styles, value: styles })
  const macro = readDefinition(reader, node, isConfig || isDefinition ? [] : [styles], config)
  const slots = config.get("slots")
  if (slots)
    report(
      reader,
      slots.key,
      "`styled` makes one element, so it has no slots.",
      "Use `variants()` and write the component yourself.",
    )
  const attrs = config.get("attrs")?.value
  if (attrs) checkBorrowed(reader, node, attrs)
  return { ...macro, styled: { tag, attrs } }
}
