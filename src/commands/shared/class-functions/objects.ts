import type { Node, ObjectExpression } from "@babel/types"
import type { Script } from "../../../compiler/edit/script.js"
import { entriesOf, itemsOf, keyOf, resolve } from "../../../compiler/read/constants/constants.js"
import type { ConstantReader } from "../../../compiler/read/reader.js"
import { unwrap } from "../../../compiler/read/syntax/tree.js"

export const readerOf = (script: Script): ConstantReader => ({ ...script, depth: 0, steps: 0 })

export function objectAt(node: Node | null | undefined): ObjectExpression | undefined {
  const inner = node && unwrap(node)
  return inner?.type === "ObjectExpression" ? inner : undefined
}

/** The values of an object by their keys. Unlike a build, it passes over what is not constant. */
export function propertiesOf(script: Script, node: Node | undefined): Map<string, Node> {
  const reader = readerOf(script)
  const values = new Map<string, Node>()
  for (const each of objectAt(node && resolve(reader, node))?.properties ?? []) {
    if (each.type === "SpreadElement") {
      for (const [key, { value }] of entriesOf(reader, each.argument) ?? []) values.set(key, value)
      continue
    }
    const key = keyOf(reader, each.key, each.computed)
    if (key !== undefined) values.set(key, each.type === "ObjectProperty" ? each.value : each)
  }
  return values
}

/** The value that some keys lead to in nested objects. */
export function valueAt(
  script: Script,
  node: Node | undefined,
  ...keys: string[]
): Node | undefined {
  return keys.reduce((inner, key) => propertiesOf(script, inner).get(key), node)
}

/** The items of a constant array, or else the value itself. */
export const itemsAt = (script: Script, node: Node | undefined): Node[] =>
  node ? (itemsOf(readerOf(script), node) ?? [node]) : []
