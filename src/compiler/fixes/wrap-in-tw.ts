import { ensureImport } from "../edit/add-import.js"
import type { Edit } from "../edit/edits.js"
import { MACRO_SPECIFIER } from "../read/find/specifier.js"
import type { Located } from "../read/syntax/reparse.js"
import { spanOf } from "../read/syntax/tree.js"
import type { Tailwind } from "../tailwind/tailwind.js"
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
  const { local, edits } = ensureImport(at, MACRO_SPECIFIER, "tw")
  const macro = `${local}\`${classes}\``
  const text = parent?.type === "JSXAttribute" ? `{${macro}}` : macro
  return [...edits, { start, end, text }]
}
