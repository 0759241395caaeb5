import type { ArrayExpression, Node, ObjectExpression, TemplateLiteral } from "@babel/types"
import { LIMITS } from "../../limits.js"
import { obtain } from "../../maps.js"
import type { Literal } from "../lists/list.js"
import { type ConstantReader, descend, refuse, spend } from "../reader.js"
import { bindingOf, isConstant } from "../syntax/scope.js"
import { isCall, isMember, literalKey, perTree, spanOf, unwrap } from "../syntax/tree.js"
import { isChanged, isFreeze } from "./changes.js"

// Constants are resolved by reading the tree. No code of the user's is ever run.

export type Primitive = string | number | boolean | null | undefined

export interface ObjectEntry {
  key: Node
  value: Node
}

const CHARACTERS_PER_STEP = 8

// Many macros may each pick one member of one large constant, so it is only put together once.
const objectsOf = perTree(() => new Map<Node, Map<string, ObjectEntry> | null>())
const arraysOf = perTree(() => new Map<Node, Node[] | null>())

function pick(
  reader: ConstantReader,
  container: Node | undefined,
  key: string | undefined,
): Node | undefined {
  if (!container || key === undefined) return undefined
  const value = resolve(reader, container)
  if (value.type === "ObjectExpression") return entriesOf(reader, value)?.get(key)?.value
  const isIndex = value.type === "ArrayExpression" && /^(?:0|[1-9]\d*)$/.test(key)
  return isIndex ? itemsOf(reader, value)?.[Number(key)] : undefined
}

const isUndefined = (node: Node): boolean => (scalarOf(node) ?? { value: 0 }).value === undefined

function follow(reader: ConstantReader, node: Node): Node | undefined {
  if (node.type === "Identifier") {
    const binding = bindingOf(reader.tree, node)
    if (!isConstant(binding) || !binding.init) return undefined
    const init = unwrap(binding.init)
    const isData = /^(?:Object|Array)Expression$/.test(init.type) || isFreeze(init)
    if (isData && isChanged(reader.tree, binding)) return undefined
    return binding.path.reduce<Node | undefined>((value, step) => {
      const part = pick(reader, value, "key" in step ? step.key : undefined)
      // In place of `undefined`, a pattern may have a default.
      return part && isUndefined(resolve(reader, part)) ? undefined : part
    }, binding.init)
  }
  if (isMember(node)) return pick(reader, node.object, keyOf(reader, node.property, node.computed))
  return isCall(node) && isFreeze(node) ? node.arguments[0] : undefined
}

/** The expression that a node stands for, through constants and their members. */
export function resolve(reader: ConstantReader, node: Node): Node {
  return descend(reader, node, () => {
    const inner = unwrap(node)
    const next = follow(reader, inner)
    return next ? resolve(reader, next) : inner
  })
}

export function keyOf(reader: ConstantReader, key: Node, computed?: boolean): string | undefined {
  if (!computed) return literalKey(key)
  const known = primitiveOf(reader, key)
  return known && String(known.value)
}

function readObject(
  reader: ConstantReader,
  object: ObjectExpression,
): Map<string, ObjectEntry> | null {
  const entries = new Map<string, ObjectEntry>()
  for (const property of object.properties) {
    if (property.type === "SpreadElement") {
      const spread = entriesOf(reader, property.argument)
      if (!spread) return null
      spend(reader, property, spread.size)
      for (const [name, entry] of spread) entries.set(name, entry)
    } else {
      const name = keyOf(reader, property.key, property.computed)
      if (name === undefined) return null
      entries.set(name, {
        key: property.key,
        value: property.type === "ObjectProperty" ? property.value : property,
      })
    }
  }
  return entries
}

/** The entries of a constant object, with its spreads filled in. The result is shared. */
export function entriesOf(
  reader: ConstantReader,
  node: Node,
): Map<string, ObjectEntry> | undefined {
  return descend(reader, node, () => {
    const object = resolve(reader, node)
    if (object.type !== "ObjectExpression") return undefined
    return obtain(objectsOf(reader.tree), object, () => readObject(reader, object)) ?? undefined
  })
}

function readArray(reader: ConstantReader, array: ArrayExpression): Node[] | null {
  const items: Node[] = []
  for (const element of array.elements) {
    if (element?.type === "SpreadElement") {
      const spread = itemsOf(reader, element.argument)
      if (!spread) return null
      spend(reader, element, spread.length)
      for (const item of spread) items.push(item)
    } else items.push(element ?? { type: "Identifier", name: "undefined", ...spanOf(array) })
  }
  return items
}

/** The items of a constant array, with its spreads filled in. The result is shared. */
export function itemsOf(reader: ConstantReader, node: Node): Node[] | undefined {
  return descend(reader, node, () => {
    const array = resolve(reader, node)
    if (array.type !== "ArrayExpression") return undefined
    return obtain(arraysOf(reader.tree), array, () => readArray(reader, array)) ?? undefined
  })
}

/** The members of a constant object or array, by their keys. */
export function membersOf(reader: ConstantReader, node: Node): Map<string, Node> | undefined {
  const entries = entriesOf(reader, node)
  if (entries) return new Map([...entries].map(([key, { value }]) => [key, value]))
  const items = itemsOf(reader, node)
  return items && new Map(items.map((item, index) => [String(index), item]))
}

export function joinLiterals(
  reader: ConstantReader,
  node: Node,
  parts: Literal[],
  separator: string,
): Literal {
  let length = -separator.length
  for (const { text } of parts) length += text.length + separator.length
  if (length > LIMITS.listLength) {
    refuse(
      reader,
      node,
      `This list is longer than the limit of ${LIMITS.listLength} characters.`,
      "Split it into several lists.",
    )
  }
  const only = parts.length === 1 ? parts[0] : undefined
  const spans = only?.spans ?? parts.flatMap((part) => part.spans)
  spend(reader, node, spans.length + Math.max(0, length) / CHARACTERS_PER_STEP)
  return only ?? { text: parts.map((part) => part.text).join(separator), spans }
}

/** The text between a template's holes. `tw` reads it raw, so a backslash means what it does in HTML. */
export function quasisOf(template: TemplateLiteral, raw: boolean): Literal[] {
  return template.quasis.map((quasi) => ({
    text: raw ? quasi.value.raw : (quasi.value.cooked ?? ""),
    spans: [spanOf(quasi)],
  }))
}

/** The value of a constant string expression. */
export function textOf(reader: ConstantReader, node: Node): Literal | undefined {
  return descend(reader, node, () => {
    const value = resolve(reader, node)
    let parts: (Literal | undefined)[]
    let separator = ""
    if (value.type === "StringLiteral") parts = [{ text: value.value, spans: [spanOf(value)] }]
    else if (value.type === "BinaryExpression" && value.operator === "+") {
      parts = [textOf(reader, value.left), textOf(reader, value.right)]
    } else if (value.type === "TemplateLiteral") {
      const holes = value.expressions.map((hole) => textOf(reader, hole))
      parts = quasisOf(value, false).flatMap((quasi, index) =>
        index === 0 ? [quasi] : [holes[index - 1], quasi],
      )
    } else if (
      isCall(value) &&
      isMember(value.callee) &&
      literalKey(value.callee.property, value.callee.computed) === "join"
    ) {
      const between = value.arguments[0] && textOf(reader, value.arguments[0])
      separator = between?.text ?? ""
      parts = (between &&
        itemsOf(reader, value.callee.object)?.map((item) => textOf(reader, item))) ?? [undefined]
    } else return undefined
    return parts.every((part) => part !== undefined)
      ? joinLiterals(reader, node, parts, separator)
      : undefined
  })
}

/** The value of a literal that is not a string. */
export function scalarOf(node: Node): { value: Primitive } | undefined {
  if (node.type === "NumericLiteral" || node.type === "BooleanLiteral") return { value: node.value }
  if (node.type === "NullLiteral") return { value: null }
  if (node.type === "Identifier" && node.name === "undefined") return { value: undefined }
  if (node.type === "UnaryExpression" && node.argument.type === "NumericLiteral") {
    if (node.operator === "-") return { value: -node.argument.value }
    if (node.operator === "+") return { value: node.argument.value }
    if (node.operator === "void") return { value: undefined }
  }
  return undefined
}

/** Whether a node is a literal that clsx passes over, such as `null`, `0` or `true`. */
export function addsNoClass(node: Node): boolean {
  const scalar = scalarOf(node)
  return scalar !== undefined && (!scalar.value || scalar.value === true)
}

export function primitiveOf(reader: ConstantReader, node: Node): { value: Primitive } | undefined {
  const literal = textOf(reader, node)
  return literal ? { value: literal.text } : scalarOf(resolve(reader, node))
}
