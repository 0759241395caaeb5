import type { BinaryExpression, Node } from "@babel/types"
import { unlessInvalid } from "../../errors/tailfold-error.js"
import { type ConstantReader, descend } from "../reader.js"
import { spanOf, type Tree } from "../syntax/tree.js"
import { type Primitive, primitiveOf, resolve } from "./constants.js"

const booleanAt = (node: Node, value: boolean): Node => ({
  type: "BooleanLiteral",
  value,
  ...spanOf(node),
})

/** The value of a constant, or of a condition over constants. */
export function knownValueOf(reader: ConstantReader, node: Node): { value: Primitive } | undefined {
  return primitiveOf(reader, decide(reader, node))
}

/** The same for a command, which has a tree and no reader. A value past the limits is not known. */
export function knownValueIn(tree: Tree, node: Node): { value: Primitive } | undefined {
  const reader = { tree, source: { file: "", text: "" }, depth: 0, steps: 0 }
  return unlessInvalid(() => knownValueOf(reader, node))
}

/** The expression that a node stands for, through constants and the conditions over them. */
export const resolveDecided = (reader: ConstantReader, node: Node): Node =>
  resolve(reader, decide(reader, node))

function compare(
  reader: ConstantReader,
  { operator, left, right }: BinaryExpression,
): boolean | undefined {
  if (!/^(?:[=!]==?|[<>]=?)$/.test(operator)) return undefined
  const [first, second] = [knownValueOf(reader, left), knownValueOf(reader, right)]
  if (!first || !second) return undefined
  const [a, b] = [first.value as number, second.value as number]
  if (operator === "===" || operator === "!==") return (a === b) === (operator === "===")
  // biome-ignore lint/suspicious/noDoubleEquals: the source asks for loose equality.
  if (operator === "==" || operator === "!=") return (a == b) === (operator === "==")
  if (operator === "<") return a < b
  if (operator === ">") return a > b
  return operator === "<=" ? a <= b : a >= b
}

function decideOutermost(reader: ConstantReader, node: Node): Node | undefined {
  if (node.type === "ConditionalExpression") {
    const test = knownValueOf(reader, node.test)
    return test && (test.value ? node.consequent : node.alternate)
  }
  if (node.type === "LogicalExpression") {
    const left = knownValueOf(reader, node.left)
    if (!left) return undefined
    if (node.operator === "??") return left.value == null ? node.right : node.left
    return Boolean(left.value) === (node.operator === "&&") ? node.right : node.left
  }
  if (node.type === "UnaryExpression" && node.operator === "!") {
    const operand = knownValueOf(reader, node.argument)
    return operand && booleanAt(node, !operand.value)
  }
  const result = node.type === "BinaryExpression" ? compare(reader, node) : undefined
  return result === undefined ? undefined : booleanAt(node, result)
}

/** What is left of an expression once its conditions over constants are decided. */
export function decide(reader: ConstantReader, node: Node): Node {
  const value = resolve(reader, node)
  if (!/^(?:Conditional|Logical|Unary|Binary)Expression$/.test(value.type)) return node
  return descend(reader, node, () => {
    const outcome = decideOutermost(reader, value)
    return outcome ? decide(reader, outcome) : node
  })
}
