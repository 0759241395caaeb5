import type { Node } from "@babel/types"
import { fixedLists, literalOfList } from "./classes.js"
import {
  type Entry,
  entriesOf,
  itemsOf,
  joinLiterals,
  type Primitive,
  primitiveOf,
  resolve,
  scalarOf,
  textOf,
} from "./constants.js"
import type { Literal } from "./list.js"
import { macroAt } from "./macro.js"
import { descend, type Reader, report, spend } from "./reader.js"
import { isWithin, spanOf } from "./tree.js"

// The values of a `variants` config. Each reader reports what it cannot read and returns an empty
// value, so that the rest of the config is still checked.

const CONSTANT_HINT =
  "Write it out, or use a `const` of this file that nothing changes. To build on a definition from another file, use `extend`."

/** The part of an object or array that keeps it from being a constant. */
function culpritIn(reader: Reader, node: Node): Node {
  const value = resolve(reader, node)
  const parts =
    value.type === "ObjectExpression"
      ? value.properties
      : value.type === "ArrayExpression"
        ? value.elements
        : []
  const isUnknown = (part: Node | null): boolean => {
    if (part?.type === "SpreadElement")
      return !entriesOf(reader, part.argument) && !itemsOf(reader, part.argument)
    return part?.type === "ObjectProperty" && part.computed && !primitiveOf(reader, part.key)
  }
  return (parts as (Node | null)[]).find(isUnknown) ?? node
}

function reportUnknown(reader: Reader, node: Node, what: string, kind: string): void {
  report(
    reader,
    culpritIn(reader, node),
    `${what} must be ${kind} that is known at build time.`,
    CONSTANT_HINT,
  )
}

const isAbsent = (reader: Reader, node: Node): boolean =>
  (scalarOf(resolve(reader, node)) ?? { value: true }).value == null

export function readEntries(
  reader: Reader,
  node: Node | undefined,
  what: string,
): Map<string, Entry> {
  if (!node || isAbsent(reader, node)) return new Map()
  const entries = entriesOf(reader, node)
  if (!entries) reportUnknown(reader, node, what, "an object")
  spend(reader, node, entries?.size ?? 0)
  return entries ?? new Map()
}

export function readItems(reader: Reader, node: Node | undefined, what: string): Node[] {
  if (!node || isAbsent(reader, node)) return []
  const items = itemsOf(reader, node)
  if (!items) reportUnknown(reader, node, what, "an array")
  return items ?? []
}

export function readPrimitive(reader: Reader, node: Node, what: string): Primitive {
  const known = primitiveOf(reader, node)
  if (!known) reportUnknown(reader, node, what, "a string, a number or a boolean")
  return known?.value
}

export function readNames(reader: Reader, node: Node | undefined, what: string): Map<string, Node> {
  const names = new Map<string, Node>()
  for (const item of readItems(reader, node, what)) {
    const name = textOf(reader, item)?.text
    if (name === undefined) reportUnknown(reader, item, `Each name in ${what}`, "a string")
    else names.set(name, item)
  }
  return names
}

/** Whether an object is clsx's `{ "p-4": true }`, and not a map from slots to lists. */
export function isClassObject(reader: Reader, entries: Map<string, Entry>): boolean {
  const values = [...entries.values()].map(({ value }) => scalarOf(resolve(reader, value)))
  return values.every(Boolean) && values.some((each) => each?.value)
}

/** One list: a string, a `tw` template, or an array or clsx object of them. */
export function readLiteral(reader: Reader, node: Node, root: Node): Literal {
  return descend(reader, node, () => {
    const join = (parts: Literal[]): Literal => joinLiterals(reader, node, parts, " ")
    const value = resolve(reader, node)
    const scalar = scalarOf(value)
    if (scalar && (!scalar.value || scalar.value === true)) return join([])
    const text = textOf(reader, value)
    if (text) return text
    const items = itemsOf(reader, value)
    if (items) return join(items.map((item) => readLiteral(reader, item, root)))
    const entries = entriesOf(reader, value)
    if (entries && (entries.size === 0 || isClassObject(reader, entries))) {
      const chosen = [...entries].filter(([, entry]) => primitiveOf(reader, entry.value)?.value)
      return join(chosen.map(([name, { key }]) => ({ text: name, spans: [spanOf(key)] })))
    }
    const macro = macroAt(reader, value)
    const lists = macro?.kind === "classes" ? fixedLists(macro.classes) : undefined
    if (lists?.some(({ level }) => level !== 0)) {
      report(
        reader,
        node,
        "A list in a definition has the definition's level.",
        "Set `level` in the config instead.",
      )
    } else if (!lists) reportUnknown(reader, node, "A list", "a string or an array of strings")
    if (lists && isWithin(reader.tree, value, root)) reader.absorbed.add(value)
    return join(lists?.map(literalOfList) ?? [])
  })
}
