import type { Span } from "../errors/diagnostic.js"
import { obtain } from "../maps.js"
import { HOLE } from "./sought.js"

// Lookups also stand in markup attributes, in HTML and in inline scripts that are strings, so scripts
// are searched as text. That spares the parse too.

/** A string on one line, in a script or in CSS. */
export const QUOTED = String.raw`"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'`
const COMMENT_OR_LITERAL = new RegExp(
  String.raw`(?<![^\s{(;,])(?:/\*[\s\S]*?(?:\*/|$)|//.*)|${QUOTED}|\`(?:\\[\s\S]|[^\`\\])*\``,
  "g",
)
const QUOTED_HERE = new RegExp(QUOTED, "y")
const PATH_HERE = /[A-Za-z_$][\w$]*(?:\??\.[\w$]+)*/y
const ASSIGNMENT = /(?<![\w$.-])([\w$]+)(?:\s*:[^=;,(){}\n]{1,80})?\s*(?:=(?![=>{])|\sof\s)/g
const CALLBACK = /\.(?:forEach|some|every|map|filter|find)\(\s*\(?([\w$]+)/g
const ARRAY_AT_END = /(?:\[[^[\]]*\]|(?<![\w$.])[\w$]+)$/
const TYPED_AS_ELEMENT = /(?<![\w$])([\w$]+)\??: *(?:HTML\w*|SVG\w*)?Element\b/g
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" }
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" }
const MOST = { length: 20_000, depth: 6, pairs: 32, values: 500, assignments: 20 }

export const unescapeString = (text: string): string =>
  text.replace(/\\([\s\S])/g, (_, sign: string) => ESCAPES[sign] ?? sign)

/** Each head with each tail. If those are too many, each of them still comes up once. */
function product(heads: string[], tails: string[]): string[] {
  if (heads.length === 0 || tails.length === 0) return [...heads, ...tails]
  if (heads.length * tails.length <= MOST.pairs)
    return heads.flatMap((head) => tails.map((tail) => head + tail))
  return Array.from(
    { length: Math.max(heads.length, tails.length) },
    (_, index) => `${heads[index % heads.length]}${tails[index % tails.length]}`,
  )
}

/** A script's text, and the strings that its expressions can be. */
export class ScriptText {
  /** The text with spaces for its comments. */
  readonly text: string
  readonly literals: Span[] = []
  readonly #initializers = new Map<string, Span[]>()
  readonly #indexes = new Map<RegExp, Map<string, Span[]>>()
  readonly #values = new Map<string, string[]>()

  constructor(text: string) {
    this.text = text.replace(COMMENT_OR_LITERAL, (token, start: number) => {
      // A comment that never ends is text in some markup.
      if (token.startsWith("/*") && !token.endsWith("*/")) return token
      if (token.startsWith("/")) return token.replace(/./g, " ")
      this.literals.push({ start, end: start + token.length })
      return token
    })
  }

  #matchAt(pattern: RegExp, at: number): string | undefined {
    pattern.lastIndex = at
    return pattern.exec(this.text)?.[0]
  }

  /** The offset after the string, the brackets or the single character at `at`. */
  #skip(at: number, limit: number, depth = 0): number {
    const { text } = this
    const sign = text[at] as string
    if (sign === '"' || sign === "'") return at + (this.#matchAt(QUOTED_HERE, at)?.length ?? 1)
    const closer = sign === "`" ? sign : CLOSERS[sign]
    let next = at + 1
    if (!closer || depth > 100) return next
    while (next < limit && text[next] !== closer) {
      if (text[next] === "\\") next += 2
      else if (sign !== "`") next = this.#skip(next, limit, depth + 1)
      else next = text.startsWith("${", next) ? this.#skip(next + 1, limit, depth + 1) : next + 1
    }
    return next + 1
  }

  /** The string or template that starts at an offset. */
  literalAt(start: number): Span {
    return { start, end: Math.min(this.text.length, this.#skip(start, this.text.length)) }
  }

  /** The expression that starts at an offset. It ends at a comma, or with its brackets or statement. */
  expressionAt(start: number): Span {
    const { text } = this
    const limit = Math.min(text.length, start + MOST.length)
    const goesOn = (at: number): boolean =>
      /(?:^|[-+?:|&=.>])\s*$/.test(text.slice(Math.max(start, at - 80), at)) ||
      /^\s*[+?:|&.)]/.test(text.slice(at, at + 80))
    let end = start
    while (end < limit && !/[,;)\]}]/.test(text[end] as string)) {
      if (text[end] === "\n" && !goesOn(end)) break
      end = this.#skip(end, limit)
    }
    return { start, end: Math.min(end, limit) }
  }

  /** The arguments of a call, from the offset after its `(`. */
  argumentsAt(start: number): Span[] {
    const spans = [this.expressionAt(start)]
    for (let last = spans[0] as Span; this.text[last.end] === ","; spans.push(last))
      last = this.expressionAt(last.end + 1)
    return spans.filter((span) => this.slice(span).trim())
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end)
  }

  /** The matches of a pattern whose group is a name. The text is searched once for all names. */
  #mentions(pattern: RegExp, name: string): Span[] {
    const byName = obtain(this.#indexes, pattern, () => {
      const found = new Map<string, Span[]>()
      for (const { 0: match, 1: each = "", index: start } of this.text.matchAll(pattern))
        obtain(found, each, () => []).push({ start, end: start + match.length })
      return found
    })
    return byName.get(name)?.slice(0, MOST.assignments) ?? []
  }

  isTypedAsElement(name: string): boolean {
    return this.#mentions(TYPED_AS_ELEMENT, name).length > 0
  }

  /** What the file assigns to a name, in any scope: also as a default, or in `for (… of …)`. */
  initializersOf(name: string): Span[] {
    return obtain(this.#initializers, name, () =>
      this.#mentions(ASSIGNMENT, name).map(({ end }) => this.expressionAt(end)),
    )
  }

  /** The strings that a variable can be or hold. A callback's parameter stands for its array's items. */
  #valuesOfName(name: string, depth: number): string[] {
    const known = this.#values.get(name)
    if (known) return known
    this.#values.set(name, [HOLE])
    const arrays = this.#mentions(CALLBACK, name).flatMap(({ start: end }) => {
      const array = ARRAY_AT_END.exec(this.text.slice(Math.max(0, end - 500), end))?.[0]
      return array ? { start: end - array.length, end } : []
    })
    const spans = [...this.initializersOf(name), ...arrays]
    // So common a name says nothing without its scope.
    const values =
      spans.length < MOST.assignments ? spans.flatMap((span) => this.valuesOf(span, depth + 1)) : []
    if (values.length > 0) this.#values.set(name, [...new Set(values)])
    return this.#values.get(name) as string[]
  }

  #valuesOfTemplate({ start, end }: Span, depth: number): string[] {
    let values = [""]
    for (let at = start + 1; at < end - 1; ) {
      const opening = this.text.indexOf("${", at)
      const stop = opening === -1 || opening >= end ? end - 1 : opening
      values = product(values, [unescapeString(this.text.slice(at, stop))])
      if (stop === end - 1) break
      at = this.#skip(stop + 1, end)
      const inner = this.valuesOf({ start: stop + 2, end: at - 1 }, depth + 1)
      values = product(values, inner.length > 0 ? inner : [HOLE])
    }
    return values
  }

  /** The values of the string, name or brackets at `at`, and where that ends. */
  #operandAt(at: number, limit: number, depth: number): { values?: string[]; end: number } {
    const { text } = this
    const path = this.#matchAt(PATH_HERE, at)
    if (!path) {
      const span = { start: at, end: this.#skip(at, limit) }
      const inner = { start: at + 1, end: span.end - 1 }
      if (inner.end < inner.start) return span
      if (text[at] === "`") return { ...span, values: this.#valuesOfTemplate(span, depth) }
      const isString = !CLOSERS[text[at] as string]
      return {
        ...span,
        values: isString ? [unescapeString(this.slice(inner))] : this.valuesOf(inner, depth + 1),
      }
    }
    let end = at + path.length
    if (/^(?:as|satisfies)$/.test(path)) return { end: this.expressionAt(end).end }
    if (/^(?:new|typeof|true|false|null|undefined)$/.test(path) || text[end] === ":") return { end }
    if (text[end] === "(" && /^(?:CSS\.escape|Set|Object\.\w+|Array\.from)$/.test(path)) {
      const call = this.#operandAt(end, limit, depth)
      if (path !== "CSS.escape") return call
      return { ...call, values: call.values?.map((each) => each.replace(/[!-,./:-@[-^]/g, "\\$&")) }
    }
    while (end < limit && /[([]/.test(text[end] as string)) end = this.#skip(end, limit)
    return { values: this.#valuesOfName(/^[\w$]+/.exec(path)?.[0] as string, depth), end }
  }

  /** The strings that an expression can be, or holds as an array or object. `HOLE` marks what is unknown. */
  valuesOf({ start, end }: Span, depth = 0): string[] {
    if (depth > MOST.depth) return [HOLE]
    const found: string[] = []
    let concatenated: string[] = []
    for (let at = start, sign = ""; at < end; ) {
      const { values, end: next } = this.#operandAt(at, end, depth)
      const isCondition =
        sign === "=" ||
        /^\s*(?:\?(?![.?])|&&|[!=]=)/.test(this.text.slice(next, Math.min(end, next + 40)))
      if (values && !isCondition && sign !== "member") {
        if (sign !== "+") found.push(...concatenated)
        concatenated = sign === "+" ? product(concatenated, values) : values
      }
      const written = this.text.slice(at, next).trim()
      // What follows a value, such as `.split(" ")`, names no further string.
      if (written === "." && /[\])"'`]/.test(this.text[at - 1] ?? "")) sign = "member"
      else if (written) sign = values ? "" : written
      at = next
    }
    const values = [...new Set([...found, ...concatenated])]
    return values.length > MOST.values ? [...values.slice(0, MOST.values), HOLE] : values
  }
}
