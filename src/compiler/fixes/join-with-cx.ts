import type { Node } from "@babel/types"
import { ensureImport } from "../edit/add-import.js"
import type { Edit } from "../edit/edits.js"
import { codeOf, quoteOf } from "../edit/script.js"
import { MACRO_SPECIFIER } from "../read/find/specifier.js"
import type { Located } from "../read/syntax/reparse.js"
import { spanOf, unwrap } from "../read/syntax/tree.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { spellForMacro } from "./spelling.js"

/** Text that is written out, or an expression. */
type Part = string | Node

export const isSum = (node: Node): node is Node & { type: "BinaryExpression" } =>
  node.type === "BinaryExpression" && node.operator === "+"

function partsOf(expression: Node): Part[] {
  const node = unwrap(expression)
  if (isSum(node)) return [node.left, node.right].flatMap(partsOf)
  if (node.type === "StringLiteral") return [node.value]
  if (node.type !== "TemplateLiteral") return [expression]
  return node.quasis.flatMap(({ value }, index) => [value.raw, node.expressions[index] ?? ""])
}

/** Whether no class name is put together from two parts. */
const areWhole = (parts: Part[]): boolean =>
  parts.slice(1).every((part, index) => {
    const before = parts[index]
    const endsInSpace = typeof before === "string" && /\s$/.test(before)
    return endsInSpace || (typeof part === "string" && /^\s/.test(part))
  })

/** Whether an expression gives the same classes as an argument of `cx`, which compiles its literals. */
function canBeArgument(expression: Node, compiles: (text: string) => boolean): boolean {
  const node = unwrap(expression)
  const all = (...nodes: Node[]): boolean => nodes.every((each) => canBeArgument(each, compiles))
  if (node.type === "StringLiteral") return compiles(node.value)
  if (node.type === "ConditionalExpression") return all(node.consequent, node.alternate)
  if (node.type === "LogicalExpression")
    return node.operator === "&&" ? all(node.right) : all(node.left, node.right)
  return /^(?:Identifier|NullLiteral|TaggedTemplateExpression)$|(?:Member|Call)Expression$/.test(
    node.type,
  )
}

/** Turns `` `${a} p-4` `` or `a + " p-4"` into `cx(a, "p-4")`. */
export function joinWithCx(tailwind: Tailwind, at: Located): Edit[] | undefined {
  const { source, node } = at
  const parts = partsOf(node).filter((part) => part !== "")
  const hasComment = /\/[/*]/.test(codeOf(source, node))
  if (hasComment || !areWhole(parts)) return undefined
  const quote = quoteOf(source.text)
  const compiles = (text: string): boolean => spellForMacro(tailwind, source, text) === text
  const items = parts
    .filter((part) => typeof part !== "string" || part.trim() !== "")
    .map((part) => {
      if (typeof part !== "string")
        return canBeArgument(part, compiles) ? codeOf(source, part) : undefined
      const classes = spellForMacro(tailwind, source, part.trim().replace(/\s+/g, " "))
      const mark = classes?.includes(quote) ? "`" : quote
      return classes && mark + classes + mark
    })
  if (items.includes(undefined)) return undefined
  const { local, edits } = ensureImport(at, MACRO_SPECIFIER, "cx")
  return [...edits, { ...spanOf(node), text: `${local}(${items.join(", ")})` }]
}
