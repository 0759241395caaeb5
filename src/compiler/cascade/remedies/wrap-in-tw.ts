import { spanOf } from "../../read/tree.js"
import type { Tailwind } from "../../tailwind/tailwind.js"
import type { Located } from "../syntax.js"
import { type Edit, importMacro } from "./macro-import.js"
import { spellForMacro } from "./spelling.js"

/** Turns `"p-4"` into `` tw`p-4` ``. `value` is what the literal means. */
export function wrapInTw(tailwind: Tailwind, at: Located, value: string): Edit[] | undefined {
  const { source, tree, node } = at
  const { start, end } = spanOf(node)
  const written = source.text.slice(start + 1, end - 1)
  const parent = tree.parents.get(node)
  const hasEscapes = written.replaceAll("\r", "") !== value.replaceAll("\r", "")
  // `as const` only takes a literal.
  if (hasEscapes || parent?.type === "TSAsExpression") return undefined
  const classes = spellForMacro(tailwind, source, written)
  if (classes === undefined) return undefined
  const { name, edits } = importMacro(at, "tw")
  const macro = `${name}\`${classes}\``
  const text = parent?.type === "JSXAttribute" ? `{${macro}}` : macro
  return [...edits, { source, start, end, text }]
}
