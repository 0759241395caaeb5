import type { Node, TemplateLiteral } from "@babel/types"
import { placeOf } from "../read/reader.js"
import { unwrap } from "../read/tree.js"
import { type Expression, UNKNOWN } from "./expression.js"
import type { Reducer } from "./reduce.js"

export function plainText({ reader }: Reducer, text: string, node: Node): Expression {
  return { kind: "text", text, place: placeOf(reader, node) }
}

/** Strings that are put side by side without a macro. */
export function concatenation({ reader }: Reducer, items: Expression[], node: Node): Expression {
  if (items.every((item) => item === UNKNOWN)) return UNKNOWN
  return { kind: "join", items, isMacro: false, callerProps: [], place: placeOf(reader, node) }
}

/** Whether a hole of a template ends a name that the text before it begins. */
export const isGluedHole = ({ quasis, expressions }: TemplateLiteral, index: number): boolean =>
  /\S$/.test(quasis[index]?.value.raw ?? "") && expressions[index]?.type !== "ConditionalExpression"

export function reduceTemplate(reducer: Reducer, node: TemplateLiteral): Expression {
  const { quasis, expressions } = node
  const [only] = quasis
  if (only && expressions.length === 0) return plainText(reducer, only.value.cooked ?? "", node)
  const items = quasis.flatMap((quasi, index) => {
    // Half a name, as in `p-${n}`, is no class.
    let text = quasi.value.cooked ?? ""
    if (index > 0) text = text.replace(/^\S+/, "")
    if (index < expressions.length) text = text.replace(/(?<!\S)\S+$/, "")
    const hole = expressions[index]
    return [
      ...(text.trim() ? [plainText(reducer, text, quasi)] : []),
      ...(hole ? [isGluedHole(node, index) ? UNKNOWN : reducer.reduce(hole)] : []),
    ]
  })
  return concatenation(reducer, items, node)
}

/** A long sum leans to the left, and is walked without recursion. */
export function reduceSum(reducer: Reducer, node: Node): Expression {
  const items: Expression[] = []
  let left = node
  for (; left.type === "BinaryExpression" && left.operator === "+"; left = unwrap(left.left))
    items.push(reducer.reduce(left.right))
  return concatenation(reducer, [reducer.reduce(left), ...items.reverse()], node)
}
