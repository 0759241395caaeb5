import type { Node } from "@babel/types"
import { scalarOf } from "../../../compiler/read/constants.js"
import { unwrap } from "../../../compiler/read/tree.js"
import type { Script } from "../workspace.js"
import type { Guard } from "./value.js"

function constantOf(node: Node): string | undefined {
  const scalar = node.type === "StringLiteral" ? node : scalarOf(node)
  return scalar && String(scalar.value)
}

/** What must hold for a test to pass, or with `negated` to fail. */
export function guardsOf(script: Script, test: Node, negated = false): Guard[] {
  const node = unwrap(test)
  const textOf = ({ start, end }: Node): string =>
    script.source.file + script.source.text.slice(start ?? 0, end ?? 0)
  if (node.type === "UnaryExpression" && node.operator === "!")
    return guardsOf(script, node.argument, !negated)
  if (node.type === "LogicalExpression" && node.operator !== "??") {
    const sides = [node.left, node.right].map((side) => guardsOf(script, side, negated))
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
    const isEnum = /^[A-Z]\w*\.\w+$/.test(textOf(other).slice(script.source.file.length))
    const value = constantOf(other) ?? (isEnum ? textOf(other) : undefined)
    const isNegated = negated !== node.operator.startsWith("!")
    if (value !== undefined)
      return [{ subject: `${textOf(subject)} =`, values: [value], negated: isNegated }]
  }
  return [{ subject: textOf(node), values: ["truthy"], negated }]
}

function contradicts(a: Guard, b: Guard): boolean {
  if (a.subject !== b.subject || a.negated) return false
  return a.values.every((value) => b.values.includes(value) === Boolean(b.negated))
}

/** Whether two sets of conditions can never hold together. */
export function excludes(first: Guard[], second: Guard[]): boolean {
  return first.some((a) => second.some((b) => contradicts(a, b) || contradicts(b, a)))
}
