import type { ArrowFunctionExpression, ExpressionStatement, Node, Statement } from "@babel/types"
import type { Source, Span } from "../../errors/diagnostic.js"
import { type ParseCode, syntaxError } from "./parts.js"

/** Parses the pieces of JavaScript in one file, each with the file's own offsets. */
export class Snippets {
  readonly #source: Source
  readonly #parse: ParseCode
  readonly #extension: string

  constructor(source: Source, parse: ParseCode, extension: string) {
    this.#source = source
    this.#parse = parse
    this.#extension = extension
  }

  #textAt({ start, end }: Span): string {
    return this.#source.text.slice(start, end)
  }

  statements(span: Span, code = this.#textAt(span)): Statement[] {
    return this.#parse(code, this.#extension, span.start).body
  }

  #wrapped(span: Span, code: string): Node {
    const [first, second] = this.statements({ ...span, start: span.start - 1 }, code)
    if (first?.type !== "ExpressionStatement" || second)
      throw syntaxError(this.#source, span.start, "Expected one expression")
    return (first as ExpressionStatement).expression
  }

  /** Nothing for a piece that holds only comments. */
  optional(span: Span, code = this.#textAt(span)): Node | undefined {
    const isEmpty = code.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, "").trim() === ""
    return isEmpty ? undefined : this.expression(span, code)
  }

  expression(span: Span, code = this.#textAt(span)): Node {
    return this.#wrapped(span, `(${code}\n)`)
  }

  parameters(span: Span, code = this.#textAt(span)): Node[] {
    return (this.#wrapped(span, `(${code}\n)=>0`) as ArrowFunctionExpression).params
  }
}
