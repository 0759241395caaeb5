import type { Node } from "@babel/types"
import type { Edit } from "../../../compiler/edit/edits.js"
import type { Script } from "../../../compiler/edit/script.js"
import { quoteOf } from "../../../compiler/edit/script.js"
import { contains, type Place, type Span } from "../../../compiler/errors/diagnostic.js"
import { resolve } from "../../../compiler/read/constants/constants.js"
import { exportsOf } from "../../../compiler/read/syntax/exports.js"
import { bindingOf } from "../../../compiler/read/syntax/scope.js"
import { spanOf } from "../../../compiler/read/syntax/tree.js"
import { itemsAt, readerOf } from "../../shared/class-functions/objects.js"
import { escapeFor } from "./write-literal.js"

/** An exported string, or an exported array of nothing but strings. */
export interface SharedList {
  name: string
  texts: string[]
}

export function sharedListAt(script: Script, place: Place): SharedList | undefined {
  for (const [name, target] of exportsOf(script.tree).names) {
    const value = "local" in target ? resolve(readerOf(script), target.local) : undefined
    if (!value || !contains(spanOf(value), place)) continue
    const items = itemsAt(script, value)
    const texts = items.flatMap((item) => (item.type === "StringLiteral" ? [item.value] : []))
    return texts.length === items.length ? { name, texts } : undefined
  }
  return undefined
}

/** The edits that write a list out where a config imports it. */
export function inlineList({ tree, source }: Script, config: Span, list: SharedList): Edit[] {
  const quote = quoteOf(source.text)
  const text = quote + escapeFor(quote, list.texts.join(" ")) + quote
  return (tree.names.get(list.name) ?? []).flatMap((id) => {
    const binding = bindingOf(tree, id)
    const parent = tree.parents.get(id) as Node
    const isList = binding?.kind === "import" && binding.imported === list.name
    if (!isList || !contains(config, spanOf(id))) return []
    const isItem = tree.parents.get(parent)?.type === "ArrayExpression"
    if (parent.type === "SpreadElement" && isItem) return [{ ...spanOf(parent), text }]
    const isValue = parent.type === "ObjectProperty" && parent.value === id && !parent.shorthand
    return isValue || parent.type === "ArrayExpression" ? [{ ...spanOf(id), text }] : []
  })
}
