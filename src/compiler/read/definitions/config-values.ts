import type { Node } from "@babel/types"
import { decide, knownValueOf, resolveDecided } from "../constants/conditions.js"
import {
  entriesOf,
  itemsOf,
  type ObjectEntry,
  type Primitive,
  primitiveOf,
  resolve,
  scalarOf,
  textOf,
} from "../constants/constants.js"
import type { Literal } from "../lists/list.js"
import { type Reader, report, spend } from "../reader.js"
import { spanOf } from "../syntax/tree.js"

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

export function reportUnknown(reader: Reader, node: Node, what: string, kind: string): void {
  report(
    reader,
    culpritIn(reader, node),
    `${what} must be ${kind} that is known at build time.`,
    CONSTANT_HINT,
  )
}

export const isAbsent = (reader: Reader, node: Node): boolean =>
  (knownValueOf(reader, node) ?? { value: true }).value == null

export function readEntries(
  reader: Reader,
  node: Node | undefined,
  what: string,
): Map<string, ObjectEntry> {
  if (!node || isAbsent(reader, node)) return new Map()
  const entries = entriesOf(reader, decide(reader, node))
  if (!entries) reportUnknown(reader, node, what, "an object")
  spend(reader, node, entries?.size ?? 0)
  return entries ?? new Map()
}

export function readItems(reader: Reader, node: Node | undefined, what: string): Node[] {
  if (!node || isAbsent(reader, node)) return []
  const items = itemsOf(reader, decide(reader, node))
  if (!items) reportUnknown(reader, node, what, "an array")
  return items ?? []
}

export function readPrimitive(reader: Reader, node: Node, what: string): Primitive {
  const known = knownValueOf(reader, node)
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

const conditionOf = (reader: Reader, { value }: ObjectEntry): { value: Primitive } | undefined =>
  scalarOf(resolveDecided(reader, value))

/** Whether an object is clsx's `{ "p-4": true }`, and not a map from slots to lists. */
export function isClassObject(reader: Reader, entries: Map<string, ObjectEntry>): boolean {
  const conditions = [...entries.values()].map((entry) => conditionOf(reader, entry))
  return conditions.every(Boolean) && conditions.some((each) => each?.value != null)
}

/** The keys of such an object whose conditions hold, if all of them are known. */
export function readClassObject(reader: Reader, node: Node): Literal[] | undefined {
  const entries = entriesOf(reader, node)
  if (!entries) return undefined
  const chosen: Literal[] = []
  for (const [text, entry] of entries) {
    const condition = conditionOf(reader, entry)
    if (!condition) return undefined
    if (condition.value) chosen.push({ text, spans: [spanOf(entry.key)] })
  }
  return chosen
}
