import type { Node } from "@babel/types"
import type { Edit, Fix } from "../edit/edits.js"
import type { Place } from "../errors/diagnostic.js"
import type { ClassPair } from "../flow/pairs.js"
import type { Located, Syntax } from "../read/syntax/reparse.js"
import { userOf } from "../read/syntax/tree.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { isOnlyClasses } from "./class-uses.js"
import { isSum, joinWithCx } from "./join-with-cx.js"
import { wrapInTw } from "./wrap-in-tw.js"

/** Code such as `className.includes("w-")`, which would find only a hashed name. */
const READS_CLASSES =
  /class\w*\??\.(?:includes|indexOf|match|replace|split|startsWith)|\.test\(\w*class/i

/** Whether an `import` can be added to a file. */
function isModule({ source, tree }: Located): boolean {
  if (!/\.(?:m?[jt]s|[jt]sx)$/i.test(source.file)) return false
  return tree.program.sourceType === "module"
}

/** The whole template or sum that a node is a part of, or else the node. */
function wholeOf({ tree, node }: Located): Node {
  let whole = node.type === "TemplateElement" ? userOf(tree, node) : node
  while (isSum(userOf(tree, whole))) whole = userOf(tree, whole)
  return whole
}

/** Turns a template or a sum into `cx`, and a literal with the given value into `tw`. */
function compileInPlace(tailwind: Tailwind, at: Located, value?: string): Edit[] | undefined {
  const { tree, node } = at
  if (!isOnlyClasses(tree, node)) return undefined
  if (isSum(node) || (node.type === "TemplateLiteral" && node.expressions.length > 0))
    return joinWithCx(tailwind, at)
  const isLiteral = node.type === "StringLiteral" || node.type === "TemplateLiteral"
  return value !== undefined && isLiteral ? wrapInTw(tailwind, at, value) : undefined
}

/** The edits that make a pair win as it is written, if some are safe. `cause` is what has to change. */
export function fixFor(
  tailwind: Tailwind,
  syntax: Syntax,
  { earlier, later, join }: ClassPair,
  cause: Place,
): Fix | undefined {
  // A compiled string would still have no order there.
  const needsOrder = !join.isOrdered && later.kind === "list"
  const found = syntax.at(needsOrder ? join.place : cause)
  if (!found || !isModule(found)) return undefined
  if ([cause, join.place].some(({ source }) => READS_CLASSES.test(source.text))) return undefined
  const plain = [earlier, later].find((each) => each.kind === "text")
  const edits = compileInPlace(tailwind, { ...found, node: wholeOf(found) }, plain?.text)
  return edits && { source: found.source, edits }
}
