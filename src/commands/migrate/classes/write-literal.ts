import path from "node:path"
import { findPackage } from "../../../compiler/config/package.js"
import { createList, tokenize } from "../../../compiler/read/list.js"
import { namingOf } from "../../../compiler/read/name.js"
import { spanOf, userOf } from "../../../compiler/read/tree.js"
import type { Tailwind } from "../../../compiler/tailwind/tailwind.js"
import type { Draft } from "../draft.js"
import { quoteOf } from "../imports.js"
import type { Plan } from "./plan.js"
import type { Literal } from "./units.js"

/** Whether the compiler would take a name for a utility, although Tailwind does not know it. */
function needsDot(tailwind: Tailwind, { script: { source } }: Literal, token: string): boolean {
  if (tailwind.utility(token)) return false
  const naming = namingOf(findPackage(path.dirname(source.file)))
  const site = { macro: "cx", level: 0, scope: "", position: "" } as const
  return createList({ source, naming }, { text: token, spans: [] }, site).kept[0] !== token
}

/** A literal's classes as they are to be compiled, with the white space between them kept. */
export function reviseText(
  tailwind: Tailwind,
  plan: Plan,
  literal: Literal,
  text = literal.text,
): string {
  const removed = [...(plan.removed.get(literal) ?? [])].map(({ name }) => name)
  const added = [...(plan.added.get(literal) ?? [])].map(({ name }) => ` ${name}`).join("")
  let isFirstGone = false
  const revised = text.replace(
    /([ \t\n\r\f]*)([^ \t\n\r\f]+)/g,
    (_, space: string, token: string, offset: number) => {
      if (removed.includes(token)) {
        isFirstGone ||= offset === 0
        return offset === 0 ? space : ""
      }
      const gap = isFirstGone ? "" : space
      isFirstGone = false
      const isOwn = literal.tokens.includes(token) && needsDot(tailwind, literal, token)
      return gap + (isOwn ? "." : "") + token
    },
  )
  return revised.replace(/[ \t\n\r\f]*$/, (end) => added + end)
}

/** The text between the delimiters, which keeps its line endings, unless it holds escapes. */
function writtenText({ script, node, text }: Literal): string | undefined {
  const { start, end } = spanOf(node)
  const inset = node.type === "StringLiteral" ? 1 : 0
  const written = script.source.text.slice(start + inset, end - inset)
  return tokenize(written).join(" ") === tokenize(text).join(" ") ? written : undefined
}

/** Rewrites a literal that a macro around it compiles, if any of its classes must change. */
export function writeInPlace(tailwind: Tailwind, plan: Plan, draft: Draft, literal: Literal): void {
  const { script, node } = literal
  const revised = reviseText(tailwind, plan, literal)
  if (revised === literal.text) return
  const { text } = script.source
  const isQuasi = node.type === "TemplateElement"
  const quote = isQuasi
    ? ""
    : node.type === "StringLiteral"
      ? (text[spanOf(node).start] as string)
      : quoteOf(text)
  const written = writtenText(literal)
  const escaped = (): string =>
    isQuasi
      ? revised.replace(/[\\`]|\$(?=\{)/g, "\\$&")
      : JSON.stringify(revised)
          .slice(1, -1)
          .replace(/\\.|'/g, (sign) =>
            quote === '"' ? sign : sign === "'" ? "\\'" : sign === '\\"' ? '"' : sign,
          )
  const body = written === undefined ? escaped() : reviseText(tailwind, plan, literal, written)
  const parent = script.tree.parents.get(node)

  if (parent?.type === "ObjectProperty" && parent.shorthand) {
    // The name may be an import, which must not seem to lose its use.
    draft.insert(spanOf(node).start, `${quote}${body}${quote}: `)
  } else draft.replace(spanOf(node), quote + body + quote)
}

/** Turns a literal that stands alone into a `tw` template. */
export function writeTw(tailwind: Tailwind, plan: Plan, draft: Draft, literal: Literal): void {
  const { script, unit } = literal
  const code = `${draft.macro("tw")}\`${reviseText(tailwind, plan, literal, writtenText(literal))}\``
  const parent = script.tree.parents.get(unit.node)
  // `as const` is only allowed after a literal.
  const isConst =
    parent?.type === "TSAsExpression" &&
    /\bconst$/.test(script.source.text.slice(0, parent.end ?? 0).slice(-6))
  const isAttribute = userOf(script.tree, unit.node).type === "JSXAttribute"
  draft.replace(spanOf(isConst ? parent : unit.node), isAttribute ? `{${code}}` : code)
}
