import type { Node } from "@babel/types"
import { addImport, findImport, type ImportItem } from "../../compiler/edit/add-import.js"
import { type Edit, spansOfItems, withLines } from "../../compiler/edit/edits.js"
import type { Script } from "../../compiler/edit/script.js"
import { isFreeName, numberedName } from "../../compiler/edit/script.js"
import type { Span } from "../../compiler/errors/diagnostic.js"
import { contains } from "../../compiler/errors/diagnostic.js"
import { specifierOf } from "../../compiler/read/find/imports.js"
import { MACRO_SPECIFIER } from "../../compiler/read/find/specifier.js"
import { bindingOf, eachName, referencesTo } from "../../compiler/read/syntax/scope.js"
import { isMember, type Name, spanOf, unwrap } from "../../compiler/read/syntax/tree.js"

const ORDER = ["cx", "tw", "variants", "ClassValue", "VariantProps"] as const
export type MacroName = (typeof ORDER)[number]

const PLACEHOLDER = /\0(\w+)\0/g

/** A statement that imports, with the node that declares each of its names. */
interface ImportStatement {
  node: Node
  items: { node: Node; local: Name }[]
}

function statementOf(node: Node): ImportStatement[] {
  if (node.type === "ImportDeclaration")
    return [{ node, items: node.specifiers.map((each) => ({ node: each, local: each.local })) }]
  const [declarator, other] = node.type === "VariableDeclaration" ? node.declarations : []
  const init = declarator?.init && unwrap(declarator.init)
  if (!init || other || specifierOf(isMember(init) ? init.object : init) === undefined) return []
  const items: ImportStatement["items"] = []
  const { id } = declarator
  for (const part of id.type === "ObjectPattern" ? id.properties : [id])
    eachName(part.type === "ObjectProperty" ? part.value : part, (local) =>
      items.push({ node: part, local }),
    )
  return [{ node, items }]
}

/** Keeps a script's imports in step with its edits, in the file's own style. */
export class Imports {
  readonly #script: Script
  readonly #statements: ImportStatement[]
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

    const isFree = (local: string): boolean =>
      isFreeName(tree, local, (id) => isGone(id) || unused.has(id))
    const names = new Map<string, string>()
    const added: ImportItem[] = []
    for (const name of ORDER.filter((each) => this.#requested.has(each))) {
      const isType = /^[A-Z]/.test(name)
      const known = findImport(this.#script, MACRO_SPECIFIER, { name, isType })?.name
      const stem = `${isType ? "T" : "t"}ailfold${name[0]?.toUpperCase()}${name.slice(1)}`
      const local = known ?? (isFree(name) ? name : numberedName(stem, isFree))
      names.set(name, local)
      if (!known) added.push({ name, local, isType })
    }
    const named = edits.map((edit) => ({
      ...edit,
      text: edit.text.replace(PLACEHOLDER, (whole, name: string) => names.get(name) ?? whole),
    }))
    return [...this.#rewrite(unused, added), ...named]
  }

  #removeItems({ items }: ImportStatement, unused: Set<Node>): Span[] {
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

  #rewrite(unused: Set<Node>, added: ImportItem[]): Edit[] {
    const { text } = this.#script.source
    const isUnused = ({ local }: ImportStatement["items"][number]): boolean => unused.has(local)
    const changed = this.#statements.filter(({ items }) => items.some(isUnused))
    const unneeded = changed.find(({ items }) => items.every(isUnused))?.node
    const edits =
      added.length > 0 ? [addImport(this.#script, MACRO_SPECIFIER, added, unneeded)] : []
    const isReplaced = ({ node }: ImportStatement): boolean =>
      edits.some((edit) => contains(edit, spanOf(node)))
    let removed: Span | undefined
    for (const statement of changed.filter((each) => !isReplaced(each))) {
      if (!statement.items.every(isUnused)) {
        for (const span of this.#removeItems(statement, unused)) edits.push({ ...span, text: "" })
        continue
      }
      // Neighbours go as one, so that the blank lines around them can be seen.
      const span = withLines(text, spanOf(statement.node))
      const start = removed?.end === span.start ? removed.start : span.start
      const followsBlank = /(?:^\uFEFF?|\n\r?\n|\r\r)$/.test(text.slice(0, start))
      const blank = followsBlank ? /^(?:\r\n?|\n)?/.exec(text.slice(span.end))?.[0] : ""
      removed = { start, end: span.end + (blank?.length ?? 0) }
      edits.push({ ...removed, text: "" })
    }
    return edits
  }
}
