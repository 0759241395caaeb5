import type { Node, TaggedTemplateExpression, TemplateLiteral } from "@babel/types"
import { keyOfAttribute } from "../../read/aliased/class-attributes.js"
import { placeOf } from "../../read/reader.js"
import { isMember, literalKey, unwrap } from "../../read/syntax/tree.js"
import { type Expression, UNKNOWN } from "../expression.js"
import type { Reducer } from "./reduce.js"

export function plainText({ reader, canLower }: Reducer, text: string, node: Node): Expression {
  const key = canLower ? keyOfAttribute(reader, node) : undefined
  return { kind: "text", text, place: placeOf(reader, node), key }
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
    const prefix = /(?<!\S)\S+$/.exec(quasi.value.raw)?.[0]
    const name: Expression = {
      kind: "unknown",
      prefix: index > 0 && prefix === quasi.value.raw ? "" : prefix,
    }
    const endsName = index > 0 && /^\S/.test(quasi.value.raw) && !isGluedHole(node, index - 1)
    return [
      ...(endsName ? [UNKNOWN] : []),
      ...(text.trim() ? [plainText(reducer, text, quasi)] : []),
      ...(hole ? [isGluedHole(node, index) ? name : reducer.reduce(hole)] : []),
    ]
  })
  return concatenation(reducer, items, node)
}

/** The text of ``String.raw`…` ``, which spares a class name its double backslashes. */
export function reduceTagged(
  reducer: Reducer,
  { tag, quasi }: TaggedTemplateExpression,
): Expression {
  const [only, another] = quasi.quasis
  const isRaw =
    isMember(tag) && literalKey(tag.object) === "String" && literalKey(tag.property) === "raw"
  return isRaw && only && !another ? plainText(reducer, only.value.raw, quasi) : UNKNOWN
}

/** A long sum leans to the left, and is walked without recursion. */
export function reduceSum(reducer: Reducer, node: Node): Expression {
  const items: Expression[] = []
  let left = node
  for (; left.type === "BinaryExpression" && left.operator === "+"; left = unwrap(left.left))
    items.push(reducer.reduce(left.right))
  const terms = [reducer.reduce(left), ...items.reverse()]
  // In `"p-" + size` and `shade + "-500"`, two terms make one name.
  const withNames = terms.flatMap((term, at): Expression[] => {
    const next = terms[at + 1]
    if (!next || next.kind === "if" || (term.kind !== "text" && next.kind !== "text")) return [term]
    const prefix = term.kind === "text" ? /(?<!\S)\S+$/.exec(term.text)?.[0] : ""
    const isGlued = prefix !== undefined && (next.kind !== "text" || /^\S/.test(next.text))
    return isGlued ? [term, { kind: "unknown", prefix }] : [term]
  })
  return concatenation(reducer, withNames, node)
}
