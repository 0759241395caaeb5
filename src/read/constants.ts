import type { Node, TemplateLiteral } from "@babel/types"
import { LIMITS } from "../limits.js"
import { obtain } from "../maps.js"
import type { Literal } from "./list.js"
import { descend, type Reader, refuse } from "./reader.js"
import { type Binding, bindingOf, referencesTo } from "./scope.js"
import {
  isCall,
  isMember,
  literalKey,
  memberOf,
  spanOf,
  type Tree,
  unwrap,
  userOf,
} from "./tree.js"

// Constants are resolved by reading the tree. No code of the user's is ever run.

export type Primitive = string | number | boolean | null | undefined

export interface Entry {
  key: Node
  value: Node
}

const MUTATORS = /^(?:push|pop|shift|unshift|splice|sort|reverse|fill)$/
const changedBindings = new WeakMap<Binding, boolean>()

/** Whether the file assigns to a part of a constant, as in `config.base = …`. */
function isChanged(tree: Tree, binding: Binding): boolean {
  return obtain(changedBindings, binding, () =>
    referencesTo(tree, binding).some((reference) => {
      let target: Node = reference
      for (let member = memberOf(tree, target); member; member = memberOf(tree, target))
        target = member
      const user = userOf(tree, target)
      if (user.type === "AssignmentExpression") return unwrap(user.left) === target
      if (user.type === "UnaryExpression") return user.operator === "delete"
      if (!isCall(user)) return user.type === "UpdateExpression"
      if (isGlobalCall(user, "assign")) return user.arguments[0] === target
      return (
        user.callee === target &&
        isMember(target) &&
        MUTATORS.test(literalKey(target.property) ?? "")
      )
    }),
  )
}

function isGlobalCall(node: Node, method: string): boolean {
  if (!isCall(node) || !isMember(node.callee)) return false
  const { object, property } = node.callee
  return literalKey(object) === "Object" && literalKey(property) === method
}

function pick(
  reader: Reader,
  container: Node | undefined,
  key: string | undefined,
): Node | undefined {
  if (!container || key === undefined) return undefined
  const value = resolve(reader, container)
  if (value.type === "ObjectExpression") return entriesOf(reader, value)?.get(key)?.value
  return value.type === "ArrayExpression" ? itemsOf(reader, value)?.[Number(key)] : undefined
}

function follow(reader: Reader, node: Node): Node | undefined {
  if (node.type === "Identifier") {
    const binding = bindingOf(reader.tree, node)
    if (binding?.kind !== "variable" || !binding.constant || !binding.init) return undefined
    const isData = /^(?:Object|Array)Expression$/.test(unwrap(binding.init).type)
    if (isData && isChanged(reader.tree, binding)) return undefined
    return binding.path.reduce<Node | undefined>(
      (value, step) => pick(reader, value, "key" in step ? step.key : undefined),
      binding.init,
    )
  }
  if (isMember(node)) return pick(reader, node.object, keyOf(reader, node.property, node.computed))
  return isCall(node) && isGlobalCall(node, "freeze") ? node.arguments[0] : undefined
}

/** The expression that a node stands for, through constants and their members. */
export function resolve(reader: Reader, node: Node): Node {
  return descend(reader, node, () => {
    const inner = unwrap(node)
    const next = follow(reader, inner)
    return next ? resolve(reader, next) : inner
  })
}

export function keyOf(reader: Reader, key: Node, computed?: boolean): string | undefined {
  if (!computed) return literalKey(key)
  const known = primitiveOf(reader, key)
  return known && String(known.value)
}

/** The entries of a constant object, with its spreads filled in. */
export function entriesOf(reader: Reader, node: Node): Map<string, Entry> | undefined {
  return descend(reader, node, () => {
    const object = resolve(reader, node)
    if (object.type !== "ObjectExpression") return undefined
    const entries = new Map<string, Entry>()
    for (const property of object.properties) {
      if (property.type === "SpreadElement") {
        const spread = entriesOf(reader, property.argument)
        if (!spread) return undefined
        for (const [name, entry] of spread) entries.set(name, entry)
      } else {
        const name = keyOf(reader, property.key, property.computed)
        if (name === undefined) return undefined
        entries.set(name, {
          key: property.key,
          value: property.type === "ObjectProperty" ? property.value : property,
        })
      }
    }
    return entries
  })
}

/** The items of a constant array, with its spreads filled in. */
export function itemsOf(reader: Reader, node: Node): Node[] | undefined {
  return descend(reader, node, () => {
    const array = resolve(reader, node)
    if (array.type !== "ArrayExpression") return undefined
    let items: Node[] = []
    for (const element of array.elements) {
      if (element?.type === "SpreadElement") {
        const spread = itemsOf(reader, element.argument)
        if (!spread) return undefined
        items = items.concat(spread)
      } else if (element) items.push(element)
    }
    return items
  })
}

export function joinLiterals(
  reader: Reader,
  node: Node,
  parts: Literal[],
  separator: string,
): Literal {
  const text = parts.map((part) => part.text).join(separator)
  if (text.length > LIMITS.listLength) {
    refuse(
      reader,
      node,
      `This list is longer than the limit of ${LIMITS.listLength} characters.`,
      "Split it into several lists.",
    )
  }
  return { text, spans: parts.flatMap((part) => part.spans) }
}

/** The text between a template's holes. `tw` reads it raw, so a backslash means what it does in HTML. */
export function quasisOf(template: TemplateLiteral, raw: boolean): Literal[] {
  return template.quasis.map((quasi) => ({
    text: raw ? quasi.value.raw : (quasi.value.cooked ?? ""),
    spans: [spanOf(quasi)],
  }))
}

/** The value of a constant string expression. */
export function textOf(reader: Reader, node: Node): Literal | undefined {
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

export function primitiveOf(reader: Reader, node: Node): { value: Primitive } | undefined {
  const literal = textOf(reader, node)
  return literal ? { value: literal.text } : scalarOf(resolve(reader, node))
}
