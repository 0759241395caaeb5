import type { Node } from "@babel/types"
import type { Source } from "../errors/diagnostic.js"
import { bindingOf, roleOf } from "../read/syntax/scope.js"
import { type Name, spanOf, type Tree } from "../read/syntax/tree.js"

/** A parsed JavaScript or TypeScript file. */
export interface Script {
  source: Source
  tree: Tree
}

export const codeOf = ({ text }: Source, node: Node): string =>
  text.slice(spanOf(node).start, spanOf(node).end)

export const lineBreakOf = (text: string): string => /\r\n?|\n/.exec(text)?.[0] ?? "\n"

/** The quote that a file's imports use, or else its first string outside a JSX attribute. */
export function quoteOf(text: string): string {
  return (
    /\b(?:from|import|require\()\s*(["'])/.exec(text)?.[1] ??
    /(?:^|=\s+|(?<!import)[:(,[]\s*)(["'])/m.exec(text)?.[1] ??
    '"'
  )
}

/** Whether a file neither declares nor uses a name, apart from the places that are about to go. */
export function isFreeName(tree: Tree, name: string, isGone?: (id: Name) => boolean): boolean {
  const isKey = (id: Name): boolean =>
    roleOf(tree, id) === "label" && bindingOf(tree, id)?.id !== id
  return (tree.names.get(name) ?? []).every((id) => isGone?.(id) || isKey(id))
}

/** The first of `stem`, `stem2`, `stem3` and so on that is free. */
export function numberedName(stem: string, isFree: (name: string) => boolean): string {
  let name = stem
  for (let count = 2; !isFree(name); count++) name = stem + count
  return name
}
