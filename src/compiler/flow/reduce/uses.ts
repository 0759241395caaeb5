import type { AssignmentExpression, Node, TemplateLiteral } from "@babel/types"
import { placeOf } from "../../read/reader.js"
import { isFunction, isMember, literalKey, type Tree, unwrap } from "../../read/syntax/tree.js"
import type { Expression, UseExpression } from "../expression.js"
import { isUsedFromAfar } from "./names.js"
import type { Reducer } from "./reduce.js"
import { isGluedHole } from "./strings.js"

// Calls and elements are followed. These are all the other ways in which code can use a string of classes.

const TESTS = /^(?:[=!]==?|[<>]=?|in)$/

/** As in `className === undefined`, which holds for compiled classes too. */
function isEmpty(expression: Node): boolean {
  const node = unwrap(expression)
  if (node.type === "StringLiteral") return node.value === ""
  return node.type === "NullLiteral" || literalKey(node) === "undefined"
}

/** As in `Card.Title = Title`, which `Names` follows. */
function addsComponent({ left, right }: AssignmentExpression): boolean {
  const [holder, value] = [isMember(left) ? unwrap(left.object) : undefined, unwrap(right)]
  if (holder?.type !== "Identifier" || !/^[A-Z]/.test(holder.name)) return false
  return isFunction(value) || (value.type === "Identifier" && /^[A-Z][a-z]/.test(value.name))
}

type Found = [how: UseExpression["how"], values: (Node | null | undefined)[]]

function usesInAssignment(tree: Tree, node: AssignmentExpression): Found | undefined {
  const left = unwrap(node.left)
  const isExport = isMember(left) && /^(?:module|exports)$/.test(literalKey(left.object) ?? "")
  const isLocal = left.type === "Identifier" && !isUsedFromAfar(tree, left)
  if (isLocal || isExport || addsComponent(node)) return undefined
  const isClass = isMember(left) && literalKey(left.property, left.computed) === "className"
  return [isClass && node.operator === "=" ? "class" : "store", [node.right]]
}

const gluedHolesOf = (node: TemplateLiteral): Node[] =>
  node.expressions.filter((_, index) => isGluedHole(node, index))

function usesIn(tree: Tree, node: Node): Found | undefined {
  switch (node.type) {
    case "BinaryExpression": {
      const sides = [node.left, node.right]
      return TESTS.test(node.operator) && !sides.some(isEmpty) ? ["test", sides] : undefined
    }
    case "SwitchStatement":
      return ["test", [node.discriminant]]
    case "MemberExpression":
    case "OptionalMemberExpression":
      if (/^(?:length|\d+)$/.test(literalKey(node.property, node.computed) ?? ""))
        return ["member", [node]]
      return node.computed ? ["test", [node.property]] : undefined
    case "ObjectProperty":
      return node.computed ? ["test", [node.key]] : undefined
    case "TemplateLiteral":
      return ["test", gluedHolesOf(node)]
    case "TaggedTemplateExpression":
      return ["store", node.quasi.expressions]
    case "NewExpression":
      return ["store", [node.callee, ...node.arguments]]
    case "ThrowStatement":
    case "YieldExpression":
      return ["store", [node.argument]]
    case "ClassPrivateProperty":
    case "ClassAccessorProperty":
      return ["store", [node.value]]
    case "ClassPrivateMethod":
      return ["store", [node]]
    case "AssignmentExpression":
      return usesInAssignment(tree, node)
    default:
      return undefined
  }
}

const canHoldClasses = ({ kind }: Expression): boolean =>
  kind !== "text" && kind !== "scalar" && kind !== "unknown"

/** The site for a node that uses values which may be classes, or that sets an option of a package. */
export function reduceUse(reducer: Reducer, node: Node): UseExpression | undefined {
  const [how, nodes] =
    (reducer.reader.uses.has(node) ? undefined : usesIn(reducer.reader.tree, node)) ?? []
  if (!how || !nodes) return undefined
  const values = nodes.map((each) =>
    reducer.reduce(each?.type === "SpreadElement" ? each.argument : each),
  )
  const place = placeOf(reducer.reader, node)
  if (node.type === "AssignmentExpression" && isMember(node.left))
    return { kind: "use", how, values, place, target: reducer.reduce(node.left) }
  return values.some(canHoldClasses) ? { kind: "use", how, values, place } : undefined
}
