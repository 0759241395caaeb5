import type { Node } from "@babel/types"
import type { Span } from "../../errors/diagnostic.js"
import { isClassProp } from "../definitions/definition.js"
import { createList, type List } from "../lists/list.js"
import { keyAt } from "../lists/name.js"
import type { Reader } from "../reader.js"
import { spanOf, type Tree, userOf } from "../syntax/tree.js"

// A plain utility counts as the latest, so one that has to lose would keep the calls around it from
// being compiled. If it is written in a class attribute, it is compiled instead, to a class that loses:
//
//   <Button asChild><a className="flex gap-2" /></Button>     Tailwind's order let `inline-flex` win
//   <Button asChild><a className="tf3k9x0aa gap-2" /></Button>

export const isClassAttribute = (node: Node | undefined): boolean =>
  node?.type === "JSXAttribute" && node.name.type === "JSXIdentifier" && isClassProp(node.name.name)

/** Whether a string is all or part of a class attribute. Vue puts several of those in an array. */
function isPartOfClassAttribute(tree: Tree, node: Node): boolean {
  const user = userOf(tree, node)
  if (user.type === "JSXExpressionContainer" || user.type === "ArrayExpression")
    return isPartOfClassAttribute(tree, user)
  return isClassAttribute(user)
}

/** Names a string in a class attribute, as `keyOfCall` does a call. Nothing for any other node. */
export function keyOfAttribute(
  { tree, source }: Pick<Reader, "tree" | "source">,
  node: Node,
): string | undefined {
  if (node.type !== "StringLiteral" || !isPartOfClassAttribute(tree, node)) return undefined
  const { start, end } = spanOf(node)
  // With an escape or an entity, the text could not be edited in place.
  if (!source.text.slice(start, end).includes(node.value)) return undefined
  return keyAt(tree, node, [node.value])
}

/** The list for a utility that has to lose to every other. */
export function loweredList(
  context: Pick<Reader, "source" | "naming">,
  name: string,
  place: Span,
): List {
  const basis = {
    macro: "variants",
    level: 0,
    scope: "<lowered>",
    position: "",
    isAliased: true,
  } as const
  return {
    ...createList(context, { text: name, spans: [place] }, basis),
    standing: "default on a tag",
  }
}

/** Where a verdict's lowered utilities are written, each with its class. */
export function findLowered(
  reader: Pick<Reader, "tree" | "source" | "naming">,
  lowered: [key: string, name: string][],
): (Span & { text: string })[] {
  if (lowered.length === 0) return []
  return [...reader.tree.parents.keys()].flatMap((node) => {
    const key = keyOfAttribute(reader, node)
    if (!key || node.type !== "StringLiteral") return []
    const offset = reader.source.text.indexOf(node.value, spanOf(node).start)
    return [...node.value.matchAll(/\S+/g)].flatMap(({ 0: name, index }) => {
      if (!lowered.some((each) => each[0] === key && each[1] === name)) return []
      const span = { start: offset + index, end: offset + index + name.length }
      return { ...span, text: loweredList(reader, name, span).name }
    })
  })
}
