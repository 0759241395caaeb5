import path from "node:path"
import type { ArrayExpression, Node, ObjectExpression } from "@babel/types"
import MagicString from "magic-string"
import { parseSource } from "../../compiler/read/syntax/parse.js"
import { indexTree, spanOf, type Tree } from "../../compiler/read/syntax/tree.js"

export type Container = ArrayExpression | ObjectExpression

const COMMENT = String.raw`\/\/[^\r\n]*|\/\*[\s\S]*?\*\/`
/** What may stand between an item and its comma. The tree leaves out an item's own parentheses. */
const AFTER_ITEM = new RegExp(String.raw`^((?:(?:\s|${COMMENT})*\))*)((?:\s|${COMMENT})*,)?`)
const REST_OF_LINE = new RegExp(String.raw`^(?:[ \t]|${COMMENT})*(?=[\r\n]|$)`)

export function itemsOf(container: Container): Node[] {
  const items = container.type === "ArrayExpression" ? container.elements : container.properties
  return items.filter((item) => item !== null)
}

/** A config in JavaScript, TypeScript or JSON with comments, and additions in its own style. */
export class ConfigFile {
  readonly file: string
  readonly isJson: boolean
  readonly tree: Tree
  /** The text that the tree's offsets refer to. */
  readonly text: string
  readonly edits: MagicString
  readonly newline: string
  readonly indent: string
  readonly semicolon: string
  readonly #quote: string

  constructor(file: string, original: string) {
    this.file = file
    this.isJson = !/^\.[cm]?[jt]s$/.test(path.extname(file))
    // In parentheses, JSON with comments and trailing commas is a JavaScript expression.
    const text = this.isJson ? `(${original}\n)` : original
    this.text = text
    this.tree = indexTree(parseSource({ file, text }))
    this.edits = new MagicString(text)
    this.newline = /\r\n?|\n/.exec(original)?.[0] ?? "\n"
    this.indent = /^(?:\t| +)(?=[^\s*])/m.exec(original)?.[0] ?? "  "
    const firstString = [...this.tree.parents.keys()].find(({ type }) => type === "StringLiteral")
    this.#quote = firstString ? text.charAt(spanOf(firstString).start) : '"'
    this.semicolon = this.tree.program.body.some((each) => this.textOf(each).endsWith(";"))
      ? ";"
      : ""
  }

  textOf(node: Node): string {
    return this.text.slice(spanOf(node).start, spanOf(node).end)
  }

  string(value: string): string {
    return this.#quote + JSON.stringify(value).slice(1, -1) + this.#quote
  }

  key(name: string): string {
    return !this.isJson && /^\w+$/.test(name) ? name : this.string(name)
  }

  wrap(node: Node, before: string, after: string): void {
    this.edits.appendRight(spanOf(node).start, before).appendLeft(spanOf(node).end, after)
  }

  /** The end of the line at `offset` if only comments follow on it, and otherwise `offset`. */
  pastComments(offset: number): number {
    return offset + (REST_OF_LINE.exec(this.text.slice(offset))?.[0].length ?? 0)
  }

  #lineBefore(offset: number): string {
    const before = this.text.slice(0, offset)
    return before.slice(Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1)
  }

  #indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.#lineBefore(offset))?.[0] ?? ""
  }

  #fill(container: Container, items: string[]): void {
    const { start, end } = spanOf(container)
    const inside = this.text.slice(start + 1, end - 1)
    if (container.type === "ArrayExpression" && !/[\r\n]/.test(inside)) {
      this.edits.appendLeft(start + 1, items.join(", "))
      return
    }
    const outer = this.newline + this.#indentAt(start)
    const lines = items.map((item) => outer + this.indent + item).join(",")
    const closing = /[\r\n][ \t]*$/.test(inside) ? "" : outer
    const comma = this.isJson ? "" : ","
    this.edits.appendLeft(start + 1 + inside.trimEnd().length, lines + comma + closing)
  }

  /** Adds items to an array or an object, by default at its end. Call it once for a container. */
  add(container: Container, items: string[], after = itemsOf(container).at(-1)): void {
    if (items.length === 0) return
    if (!after) {
      this.#fill(container, items)
      return
    }
    const { start, end } = spanOf(after)
    const [, parentheses = "", comma = ""] = AFTER_ITEM.exec(this.text.slice(end)) ?? []
    const itemEnd = end + parentheses.length
    if (!/^[\s(]*$/.test(this.#lineBefore(start))) {
      this.edits.appendLeft(itemEnd, `, ${items.join(", ")}`)
      return
    }
    const lines = items.map((item) => this.newline + this.#indentAt(start) + item).join(",")
    if (!comma) this.edits.appendLeft(itemEnd, ",")
    this.edits.appendLeft(this.pastComments(itemEnd + comma.length), comma ? `${lines},` : lines)
  }

  toString(): string {
    const text = this.edits.toString()
    return this.isJson ? text.slice("(".length, -"\n)".length) : text
  }
}
