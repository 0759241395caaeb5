import type { Node } from "@babel/types"
import { type Binding, bindingOf, eachName, isConstant, referencesTo } from "../syntax/scope.js"
import {
  closest,
  isCall,
  isMember,
  literalKey,
  memberOf,
  perTree,
  type Tree,
  unwrap,
  userOf,
} from "../syntax/tree.js"

// `const` only fixes a name. These tell whether the object behind it stays as it was written.

const MUTATORS = /^(?:push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)$/
const WRITERS =
  /^(?:Object|Reflect)\.(?:assign|set|setPrototypeOf|de(?:fine|lete)Propert(?:y|ies))$/

/** The callee of a call such as `Object.freeze(…)`, as text. */
function methodOf(node: Node): string {
  if (!isCall(node) || !isMember(node.callee)) return ""
  return `${literalKey(node.callee.object)}.${literalKey(node.callee.property)}`
}

export const isFreeze = (node: Node): boolean => methodOf(node) === "Object.freeze"

function isWritten(tree: Tree, target: Node): boolean {
  const user = userOf(tree, target)
  switch (user.type) {
    case "AssignmentExpression":
    case "AssignmentPattern":
    case "ForInStatement":
    case "ForOfStatement":
      return unwrap(user.left) === target
    case "ObjectProperty":
      return unwrap(user.value) === target && tree.parents.get(user)?.type === "ObjectPattern"
    case "UnaryExpression":
      return user.operator === "delete"
    case "UpdateExpression":
    case "ArrayPattern":
    case "RestElement":
      return true
  }
  if (!isCall(user)) return false
  if (unwrap(user.callee) === target)
    return isMember(target) && MUTATORS.test(literalKey(target.property) ?? "")
  return WRITERS.test(methodOf(user)) && unwrap(user.arguments[0] as Node) === target
}

const changedIn = perTree(() => new Map<Binding, boolean>())

/** Whether the file assigns to a part of a constant, as in `config.base = …`, under any name. */
export function isChanged(tree: Tree, binding: Binding): boolean {
  const changed = changedIn(tree)
  const known = changed.get(binding)
  if (known !== undefined) return known
  changed.set(binding, false)
  const result = referencesTo(tree, binding).some((reference) => {
    let target: Node = reference
    for (let member = memberOf(tree, target); member; member = memberOf(tree, target))
      target = member
    const user = userOf(tree, target)
    if (user.type !== "VariableDeclarator") return isWritten(tree, target)
    const others: (Binding | undefined)[] = []
    eachName(user.id, (id) => others.push(bindingOf(tree, id)))
    return others.some((other) => isConstant(other) && isChanged(tree, other))
  })
  changed.set(binding, result)
  return result
}

function isReadOnly(node: Node): boolean {
  if (node.type === "TSSatisfiesExpression") return isReadOnly(node.expression)
  const type = node.type === "TSAsExpression" ? node.typeAnnotation : undefined
  return type?.type === "TSTypeReference"
    ? literalKey(type.typeName) === "const"
    : isFreeze(unwrap(node))
}

/**
 * Whether a value that the reader could resolve is out of reach of other code too. A plain object
 * may be changed by any function or file that gets hold of it, so where a value could as well be
 * left to run time, its members are only trusted under `as const` or `Object.freeze`.
 */
export function isSettled(tree: Tree, expression: Node): boolean {
  const node = unwrap(expression)
  const recur = (each: Node): boolean => isSettled(tree, each)
  if (isReadOnly(expression)) return true
  if (isMember(node)) return recur(node.object) && (!node.computed || recur(node.property))
  if (node.type === "BinaryExpression") return recur(node.left) && recur(node.right)
  if (node.type === "TemplateLiteral") return node.expressions.every(recur)
  if (isCall(node) && isMember(node.callee) && literalKey(node.callee.property) === "join")
    return recur(node.callee.object)
  if (node.type !== "Identifier") return !/^(?:Object|Array)Expression$/.test(node.type)
  const binding = bindingOf(tree, node)
  return binding?.kind !== "variable" || !binding.init || recur(binding.init)
}

/** Whether a value is part of an object that another file or function gets, and so may change. */
export function isHandedOut(tree: Tree, expression: Node): boolean {
  let node = unwrap(expression)
  while (isMember(node)) node = unwrap(node.object)
  const binding = bindingOf(tree, node)
  if (binding?.kind !== "variable" || isSettled(tree, expression)) return false
  const statement = closest(tree, binding.id, ({ type }) => type === "VariableDeclaration")
  return (
    tree.parents.get(statement as Node)?.type === "ExportNamedDeclaration" ||
    referencesTo(tree, binding).some((reference) => {
      const user = userOf(tree, reference)
      return reference !== node && (isCall(user) || user.type.startsWith("Export"))
    })
  )
}
