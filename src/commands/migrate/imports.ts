import type { ImportDeclaration, Node } from "@babel/types"
import { type Edit, spansOfItems, withLines } from "../../compiler/edit/edits.js"
import type { Span } from "../../compiler/errors/diagnostic.js"
import { contains } from "../../compiler/errors/diagnostic.js"
import { specifierOf } from "../../compiler/read/imports.js"
import { isTypeScript } from "../../compiler/read/parse.js"
import { bindingOf, eachName, referencesTo, roleOf } from "../../compiler/read/scope.js"
import { MACRO_SPECIFIER } from "../../compiler/read/specifier.js"
import { isMember, literalKey, type Name, spanOf, unwrap } from "../../compiler/read/tree.js"
import type { Script } from "../shared/workspace.js"

const ORDER = ["cx", "tw", "variants", "ClassValue", "VariantProps"] as const
export type MacroName = (typeof ORDER)[number]

const isType = (name: string): boolean => /^[A-Z]/.test(name)
const PLACEHOLDER = /\0(\w+)\0/g

/** A statement that imports, with the node that declares each of its names. */
interface Statement {
  node: Node
  items: { node: Node; local: Name }[]
}

function statementOf(node: Node): Statement[] {
  if (node.type === "ImportDeclaration")
    return [{ node, items: node.specifiers.map((each) => ({ node: each, local: each.local })) }]
  const [declarator, other] = node.type === "VariableDeclaration" ? node.declarations : []
  const init = declarator?.init && unwrap(declarator.init)
  if (!init || other || specifierOf(isMember(init) ? init.object : init) === undefined) return []
  const items: Statement["items"] = []
  const { id } = declarator
  for (const part of id.type === "ObjectPattern" ? id.properties : [id])
    eachName(part.type === "ObjectProperty" ? part.value : part, (local) =>
      items.push({ node: part, local }),
    )
  return [{ node, items }]
}

export const lineBreakOf = (text: string): string => /\r\n?|\n/.exec(text)?.[0] ?? "\n"

/** The quote that a file's imports use, or else its first string. */
export function quoteOf(text: string): string {
  return (
    /\b(?:from|import|require\()\s*(["'])/.exec(text)?.[1] ??
    /[=:(,[]\s+(["'])/.exec(text)?.[1] ??
    '"'
  )
}

/** Keeps a script's imports in step with its edits, in the file's own style. */
export class Imports {
  readonly #script: Script
  readonly #statements: Statement[]
  readonly #requested = new Set<MacroName>()
  readonly #released: Span[] = []

  constructor(script: Script) {
    this.#script = script
    this.#statements = script.tree.program.body.flatMap(statementOf)
  }

  request(name: MacroName): string {
    this.#requested.add(name)
    return `\0${name}\0`
  }

  /** Marks the names in a span as no longer used. */
  release(span: Span): void {
    this.#released.push(span)
  }

  /** Returns the edits with the macros' local names filled in, and the edits of the imports. */
  complete(edits: Edit[]): Edit[] {
    const { tree } = this.#script
    const gone = [...edits, ...this.#released]
    const isGone = (id: Node): boolean => gone.some((span) => contains(span, spanOf(id)))
    const unused = new Set<Node>()
    for (const { local } of this.#statements.flatMap(({ items }) => items)) {
      const binding = bindingOf(tree, local)
      const references = binding ? referencesTo(tree, binding) : []
      if (references.length > 0 ? references.every(isGone) : isGone(local)) unused.add(local)
    }

    const names = new Map<string, string>()
    const added: string[] = []
    for (const name of ORDER.filter((each) => this.#requested.has(each))) {
      const known = this.#existing(name)
      const isFree = (local: string): boolean =>
        (tree.names.get(local) ?? []).every(
          (id) =>
            isGone(id) ||
            unused.has(id) ||
            (roleOf(tree, id) === "label" && bindingOf(tree, id)?.id !== id),
        )
      const stem = isType(name)
        ? `Tailfold${name}`
        : `tailfold${name[0]?.toUpperCase()}${name.slice(1)}`
      let local = known ?? (isFree(name) ? name : stem)
      for (let count = 2; !known && !isFree(local); count++) local = stem + count
      names.set(name, local)
      if (!known) added.push(local === name ? name : `${name} as ${local}`)
    }
    const named = edits.map((edit) => ({
      ...edit,
      text: edit.text.replace(PLACEHOLDER, (whole, name: string) => names.get(name) ?? whole),
    }))
    return [...this.#rewrite(unused, added), ...named]
  }

  #ours(): ImportDeclaration[] {
    return this.#statements.flatMap(({ node }) =>
      node.type === "ImportDeclaration" && node.source.value === MACRO_SPECIFIER ? [node] : [],
    )
  }

  /** The local name under which a macro is already imported, unless something shadows it. */
  #existing(name: string): string | undefined {
    const { tree } = this.#script
    for (const each of this.#ours().flatMap(({ specifiers }) => specifiers)) {
      if (each.type !== "ImportSpecifier" || literalKey(each.imported) !== name) continue
      const isShadowed = tree.names
        .get(each.local.name)
        ?.some((id) => id !== each.local && bindingOf(tree, id)?.id === id)
      if (!isShadowed) return each.local.name
    }
    return undefined
  }

  #statement(added: string[]): string {
    const { source, tree } = this.#script
    const model = this.#statements[0]?.node ?? tree.program.body[0]
    const end = model && source.text[spanOf(model).end - 1] === ";" ? ";" : ""
    const quote = quoteOf(source.text)
    const from = quote + MACRO_SPECIFIER + quote
    const space = /\b(?:import|const) \{\w/.test(source.text) ? "" : " "
    const braces = (names: string[]): string => `{${space}${names.join(", ")}${space}}`
    const isCommonJs =
      !isTypeScript(source.file) &&
      tree.program.sourceType === "script" &&
      (this.#statements.length > 0 || source.file.endsWith(".cjs"))
    if (isCommonJs)
      return `const ${braces(added.map((each) => each.replace(" as ", ": ")))} = require(${from})${end}`
    if (added.every(isType)) return `import type ${braces(added)} from ${from}${end}`
    return `import ${braces(added.map((each) => (isType(each) ? `type ${each}` : each)))} from ${from}${end}`
  }

  #removeItems({ items }: Statement, unused: Set<Node>): Span[] {
    const { text } = this.#script.source
    const spans = items.map(({ node }) => spanOf(node))
    const goes = (index: number): boolean => unused.has(items[index]?.local as Node)
    const [first, second] = spans
    if (items[0]?.node.type !== "ImportDefaultSpecifier" || !first || !second)
      return spansOfItems(text, spans, goes)
    // A default import stands outside the braces.
    const rest = spans.slice(1)
    if (rest.every((_, index) => goes(index + 1))) {
      const last = rest.at(-1) as Span
      const brace = /^[\s,]*\}/.exec(text.slice(last.end))?.[0] ?? ""
      return [{ start: first.end, end: last.end + brace.length }]
    }
    const comma = /^\s*,\s*/.exec(text.slice(first.end))?.[0] ?? ""
    const own = goes(0) ? [{ start: first.start, end: first.end + comma.length }] : []
    return [...own, ...spansOfItems(text, rest, (index) => goes(index + 1))]
  }

  #rewrite(unused: Set<Node>, added: string[]): Edit[] {
    const { source, tree } = this.#script
    const edits: Edit[] = []
    const insert = (start: number, text: string): number => edits.push({ start, end: start, text })
    let pending = added.length > 0
    const last = this.#ours()
      .find(({ importKind }) => importKind !== "type")
      ?.specifiers.at(-1)
    if (pending && last?.type === "ImportSpecifier") {
      insert(
        spanOf(last).end,
        added.map((each) => `, ${isType(each) ? "type " : ""}${each}`).join(""),
      )
      pending = false
    }

    let removed: Span | undefined
    for (const statement of this.#statements) {
      const { node, items } = statement
      if (!items.some(({ local }) => unused.has(local))) continue
      if (!items.every(({ local }) => unused.has(local)))
        for (const span of this.#removeItems(statement, unused)) edits.push({ ...span, text: "" })
      else if (pending) {
        edits.push({ ...spanOf(node), text: this.#statement(added) })
        pending = false
      } else {
        // Neighbours go as one, so that the blank lines around them can be seen.
        const span = withLines(source.text, spanOf(node))
        const start = removed?.end === span.start ? removed.start : span.start
        const followsBlank = /(?:^\uFEFF?|\n\r?\n|\r\r)$/.test(source.text.slice(0, start))
        const blank = followsBlank ? /^(?:\r\n?|\n)?/.exec(source.text.slice(span.end))?.[0] : ""
        removed = { start, end: span.end + (blank?.length ?? 0) }
        edits.push({ ...removed, text: "" })
      }
    }
    if (!pending) return edits

    const lineBreak = lineBreakOf(source.text)
    const { body, directives } = tree.program
    const leading = body.findIndex((node, index) => this.#statements[index]?.node !== node)
    const previous = body[(leading === -1 ? body.length : leading) - 1]
    const anchor = previous ?? directives.at(-1)
    if (anchor) {
      // A comment at the end of the line stays with its statement.
      const { end } = spanOf(anchor)
      const comment = /^[ \t]*\/\/.*/.exec(source.text.slice(end))?.[0] ?? ""
      insert(end + comment.length, lineBreak.repeat(previous ? 1 : 2) + this.#statement(added))
    } else {
      // Comments that a blank line or their meaning sets apart from the code stay at the top.
      const head = source.text.slice(0, body[0]?.start ?? 0)
      const top = /^\uFEFF?(?:#!.*\s+)?(?:[\s\S]*(?:\n\r?\n|@(?:jsx|flow|ts-nocheck)[\s\S]*\n))?/
      insert(top.exec(head)?.[0].length ?? 0, this.#statement(added) + lineBreak.repeat(2))
    }
    return edits
  }
}
