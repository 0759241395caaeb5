import type { ImportDeclaration } from "@babel/types"
import type { Place } from "../../errors/diagnostic.js"
import { bindingOf, importedBy, lookUp, roleOf } from "../../read/scope.js"
import { MACRO_SPECIFIER } from "../../read/specifier.js"
import { spanOf } from "../../read/tree.js"
import type { Located } from "../syntax.js"

/** New text for a range of a source. An empty range inserts. */
export interface Edit extends Place {
  text: string
}

/** The quote that a file's imports use. */
export const quoteOf = (text: string): string => /\b(?:from|import)\s*(["'])/.exec(text)?.[1] ?? '"'

function addStatement({ source, tree }: Located, imports: ImportDeclaration[], item: string): Edit {
  const { text } = source
  const { body, directives } = tree.program
  const lineBreak = /\r\n?|\n/.exec(text)?.[0] ?? "\n"
  const anchor = imports.at(-1) ?? directives.at(-1)
  const model = anchor ?? body[0]
  const semicolon = model && text[spanOf(model).end - 1] === ";" ? ";" : ""
  const [quote, space] = [quoteOf(text), /\bimport \{\w/.test(text) ? "" : " "]
  const statement = `import {${space}${item}${space}} from ${quote}${MACRO_SPECIFIER}${quote}${semicolon}`
  const insert = (at: number, added: string): Edit => ({ source, start: at, end: at, text: added })
  if (anchor) {
    // A comment at the end of the line stays with its statement.
    const { end } = spanOf(anchor)
    const comment = /^[ \t]*\/\/.*/.exec(text.slice(end))?.[0] ?? ""
    return insert(end + comment.length, lineBreak.repeat(imports.length > 0 ? 1 : 2) + statement)
  }
  // Comments that a blank line or their meaning sets apart from the code stay at the top.
  const top = /^\uFEFF?(?:#!.*\s+)?(?:[\s\S]*(?:\n\r?\n|@(?:jsx|flow|ts-nocheck)[\s\S]*\n))?/
  const head = top.exec(text.slice(0, body[0]?.start ?? 0))?.[0] ?? ""
  return insert(head.length, statement + lineBreak.repeat(2))
}

/** The name that a macro has at a node, and the edits that import it in the file's own style. */
export function importMacro(at: Located, macro: "cx" | "tw"): { name: string; edits: Edit[] } {
  const { source, tree, node } = at
  const imports = tree.program.body.filter((each) => each.type === "ImportDeclaration")
  const specifiers = imports
    .filter((each) => each.source.value === MACRO_SPECIFIER && each.importKind !== "type")
    .flatMap((each) => each.specifiers)
  const known = specifiers.find(
    (each) => importedBy(each) === macro && lookUp(tree, each.local.name, node)?.id === each.local,
  )
  if (known) return { name: known.local.name, edits: [] }

  const isTaken = (name: string): boolean =>
    tree.names
      .get(name)
      ?.some((id) => roleOf(tree, id) !== "label" || bindingOf(tree, id)?.id === id) ?? false
  let name: string = macro
  for (let count = 2; isTaken(name); count++) name = macro + count
  const item = name === macro ? name : `${macro} as ${name}`
  const last = specifiers.findLast(({ type }) => type === "ImportSpecifier")
  if (!last) return { name, edits: [addStatement(at, imports, item)] }
  const { start, end } = spanOf(last)
  const ownLine = /(?:\r\n?|\n)[ \t]*$/.exec(source.text.slice(0, start))?.[0]
  return { name, edits: [{ source, start: end, end, text: `,${ownLine ?? " "}${item}` }] }
}
