import type { Node } from "@babel/types"
import { scalarOf } from "../../../compiler/read/constants.js"
import { ancestorsOf, unwrap } from "../../../compiler/read/tree.js"
import type { Script } from "../workspace.js"

/** That an expression, known by its text, has one of some values, or has none of them. */
export interface Condition {
  subject: string
  values: string[]
  negated?: boolean
}

function constantOf(node: Node): string | undefined {
  const scalar = node.type === "StringLiteral" ? node : scalarOf(node)
  return scalar && String(scalar.value)
}

/** What must hold for a test to pass, or with `negated` to fail. */
function conditionsOfTest(script: Script, test: Node, negated = false): Condition[] {
  const node = unwrap(test)
  const textOf = ({ start, end }: Node): string => script.source.text.slice(start ?? 0, end ?? 0)
  if (node.type === "UnaryExpression" && node.operator === "!")
    return conditionsOfTest(script, node.argument, !negated)
  if (node.type === "LogicalExpression" && node.operator !== "??") {
    const sides = [node.left, node.right].map((side) => conditionsOfTest(script, side, negated))
    if ((node.operator === "&&") !== negated) return sides.flat()
    // `size === "sm" || size === "md"` is one condition with two values.
    const [a, b, more] = sides.flat()
    if (a && b && !more && a.subject === b.subject && !a.negated && !b.negated)
      return [{ subject: a.subject, values: [...a.values, ...b.values] }]
  }
  if (node.type === "BinaryExpression" && /^[!=]==?$/.test(node.operator)) {
    const [subject, other] =
      constantOf(node.left) === undefined ? [node.left, node.right] : [node.right, node.left]
    // A member of an enum counts as a constant too.
    const isEnum = /^[A-Z]\w*\.\w+$/.test(textOf(other))
    const value = constantOf(other) ?? (isEnum ? textOf(other) : undefined)
    const isNegated = negated !== node.operator.startsWith("!")
    if (value !== undefined)
      return [{ subject: `${textOf(subject)} =`, values: [value], negated: isNegated }]
  }
  return [{ subject: textOf(node), values: ["truthy"], negated }]
}

/** What must hold for a node inside a call to count. */
export function conditionsAround(script: Script, node: Node, call: Node): Condition[] {
  const path = [node, ...ancestorsOf(script.tree, node)]
  return path.slice(1, path.indexOf(call)).flatMap((parent, index) => {
    const child = path[index]
    if (parent.type === "ConditionalExpression")
      return conditionsOfTest(script, parent.test, child === parent.alternate)
    if (parent.type === "LogicalExpression" && parent.operator === "&&")
      return conditionsOfTest(script, parent.left)
    return parent.type === "ObjectProperty" ? conditionsOfTest(script, parent.value) : []
  })
}

function contradicts(a: Condition, b: Condition): boolean {
  if (a.subject !== b.subject || a.negated) return false
  return a.values.every((value) => b.values.includes(value) === Boolean(b.negated))
}

/** Whether two sets of conditions can never hold together. */
export function excludes(first: Condition[], second: Condition[]): boolean {
  return first.some((a) => second.some((b) => contradicts(a, b) || contradicts(b, a)))
}
