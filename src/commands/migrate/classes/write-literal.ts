import type { Node } from "@babel/types"
import { quoteOf } from "../../../compiler/edit/script.js"
import { contains, type Span } from "../../../compiler/errors/diagnostic.js"
import { tokenize } from "../../../compiler/read/lists/list.js"
import { perTree, spanOf, type Tree, userOf } from "../../../compiler/read/syntax/tree.js"
import type { Draft } from "../draft.js"

/** The new spelling of some tokens. An empty one removes its token. */
export type Respelling = Map<string, string>

export function textOfLiteral(node: Node): string | undefined {
  if (node.type === "TemplateElement") return node.value.cooked ?? ""
  if (node.type === "StringLiteral") return node.value
  return node.type === "Identifier" ? node.name : undefined
}

/** The strings, the parts of templates and the keys of objects. */
const literalsOf = perTree(({ parents }) =>
  [...parents].flatMap(([node, parent]) => {
    const isKey = parent.type === "ObjectProperty" && parent.key === node && !parent.computed
    return isKey || node.type === "StringLiteral" || node.type === "TemplateElement" ? [node] : []
  }),
)

export const literalsIn = (tree: Tree, span: Span): Node[] =>
  literalsOf(tree).filter((node) => contains(span, spanOf(node)))

export const literalAt = (tree: Tree, { start, end }: Span): Node | undefined =>
  literalsOf(tree).find((node) => start < spanOf(node).end && spanOf(node).start < end)

/** Keeps the white space between the tokens that stay. */
function respell(text: string, respelling: Respelling): string {
  let isFirstGone = false
  return text.replace(
    /([ \t\n\r\f]*)([^ \t\n\r\f]+)/g,
    (_, space: string, token: string, offset: number) => {
      const spelling = respelling.get(token) ?? token
      if (spelling === "") {
        isFirstGone ||= offset === 0
        return offset === 0 ? space : ""
      }
      const gap = isFirstGone ? "" : space
      isFirstGone = false
      return gap + spelling
    },
  )
}

/** The text between the delimiters, which keeps its line endings, unless it holds escapes. */
function writtenText({ source }: Draft, node: Node): string | undefined {
  const { start, end } = spanOf(node)
  const inset = node.type === "StringLiteral" ? 1 : 0
  const written = source.text.slice(start + inset, end - inset)
  const isSame = tokenize(written).join(" ") === tokenize(textOfLiteral(node) ?? "").join(" ")
  return isSame ? written : undefined
}

export const escapeFor = (quote: string, text: string): string =>
  quote === ""
    ? text.replace(/[\\`]|\$(?=\{)/g, "\\$&")
    : JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll(quote, `\\${quote}`)

/** Changes some tokens of a literal, which stays what it is. */
export function writeInPlace(draft: Draft, tree: Tree, node: Node, respelling: Respelling): void {
  const { text } = draft.source
  const ownQuote = node.type === "StringLiteral" ? text[spanOf(node).start] : undefined
  const quote = node.type === "TemplateElement" ? "" : (ownQuote ?? quoteOf(text))
  const written = writtenText(draft, node)
  const body =
    written === undefined
      ? escapeFor(quote, respell(textOfLiteral(node) ?? "", respelling))
      : respell(written, respelling)
  const parent = tree.parents.get(node)
  // The name may be an import, which must not seem to lose its use.
  if (parent?.type === "ObjectProperty" && parent.shorthand)
    draft.insert(spanOf(node).start, `${quote}${body}${quote}: `)
  else draft.replace(spanOf(node), quote + body + quote)
}

/** Turns a string, or the only part of a template, into a `tw` template. */
export function writeTw(draft: Draft, tree: Tree, literal: Node, respelling: Respelling): void {
  const text = writtenText(draft, literal) ?? textOfLiteral(literal) ?? ""
  const code = `${draft.macro("tw")}\`${respell(text, respelling)}\``
  const node = literal.type === "TemplateElement" ? (tree.parents.get(literal) as Node) : literal
  const parent = tree.parents.get(node)
  // `as const` is only allowed after a literal.
  const isConst =
    parent?.type === "TSAsExpression" &&
    /\bconst$/.test(draft.source.text.slice(spanOf(node).end, parent.end ?? 0))
  const isAttribute = userOf(tree, node).type === "JSXAttribute"
  draft.replace(spanOf(isConst ? parent : node), isAttribute ? `{${code}}` : code)
}
