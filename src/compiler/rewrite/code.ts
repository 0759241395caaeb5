import type { Node } from "@babel/types"

/** Generated JavaScript, with the user's own expressions kept as nodes so that maps stay exact. */
export type Code = (string | Node)[]

type Part = string | Node | Code

/** A template tag that joins text, nodes and other code. */
export function js(texts: TemplateStringsArray, ...parts: Part[]): Code {
  const code: Code = []
  for (let index = 0; index < texts.length; index++) {
    const text = texts[index] as string
    const part = parts[index] ?? ""
    if (text !== "") code.push(text)
    if (Array.isArray(part)) for (const each of part) code.push(each)
    else if (part !== "") code.push(part)
  }
  return code
}

export function joinCode(codes: Code[], separator: string): Code {
  const joined: Code = []
  for (let index = 0; index < codes.length; index++) {
    if (index > 0) joined.push(separator)
    for (const part of codes[index] as Code) joined.push(part)
  }
  return joined
}

/** Puts parentheses around an expression unless it plainly needs none. */
export function parenthesize(node: Node): Code {
  return /^(?:Identifier|StringLiteral|(?:Optional)?(?:Member|Call)Expression|(?:Binary|Logical|Unary)Expression)$/.test(
    node.type,
  )
    ? [node]
    : js`(${node})`
}

export const arrayOf = (nodes: Node[]): Code => js`[${joinCode(nodes.map(parenthesize), ", ")}]`

const PLAIN_TEXT = /^[\w ./:-]*$/

/** A literal for any JSON value. It is safe inside a `<script>` element and on one line. */
export function literal(value: unknown): string {
  if (value === undefined) return "void 0"
  if (typeof value === "string" && PLAIN_TEXT.test(value)) return `"${value}"`
  return JSON.stringify(value).replace(
    /[<\u2028\u2029]/g,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`,
  )
}

/** The value of some code that is nothing but a `literal` string. */
export function knownTextOf(code: Code): string | undefined {
  const first = code[0]
  if (code.length > 1 || typeof first !== "string") return undefined
  return /^"[^"\\]*(?:\\.[^"\\]*)*"$/.test(first) ? JSON.parse(first) : undefined
}

const IDENTIFIER = /^[a-z_$][\w$]*$/i

export function propertyKey(name: string): string {
  return IDENTIFIER.test(name) ? name : literal(name)
}

export function propertyAccess(name: string): string {
  return IDENTIFIER.test(name) ? `.${name}` : `[${literal(name)}]`
}

/** An object, from the code for each field. */
export function printObject(fields: [string, string][]): string {
  const printed = fields.map(([name, code]) => `${propertyKey(name)}: ${code}`)
  return printed.length > 0 ? `{ ${printed.join(", ")} }` : "{}"
}

export function objectLiteral(entries: Iterable<[string, unknown]>): string {
  return printObject([...entries].map(([name, value]) => [name, literal(value)]))
}

/** Joins string expressions with `+`. Halving a long chain keeps later tools from recursing once per term. */
export function concatenate(terms: Code[]): Code {
  if (terms.length <= 64) return terms.length > 0 ? joinCode(terms, " + ") : ['""']
  const half = Math.ceil(terms.length / 2)
  return js`(${concatenate(terms.slice(0, half))}) + (${concatenate(terms.slice(half))})`
}

const HOLE = "$tailfold"

/** Code as text that a host can parse, with an identifier in the place of each node. */
export function withHoles(code: Code): string {
  return code.map((part, index) => (typeof part === "string" ? part : HOLE + index)).join("")
}

/** The node that an identifier of `withHoles` stands for. */
export function fillingOf(code: Code, name: string): Node | undefined {
  return name.startsWith(HOLE) ? (code[Number(name.slice(HOLE.length))] as Node) : undefined
}
