import type { Place, Source, Span } from "../../errors/diagnostic.js"
import { compact, NONE, share } from "../compact.js"
import { className, type Naming } from "./name.js"

/** Text that is known at build time, with the literals that it was put together from. */
export interface Literal {
  text: string
  spans: Span[]
}

/** What a list's name depends on, besides its text and its package. */
export interface NameBasis {
  /** The macro whose rank the list has. */
  macro: "variants" | "cx" | "tw"
  level: number
  /** The enclosing declarations. */
  scope: string
  /** The list's place in its macro call. */
  position: string
  isAliased?: boolean
}

/** Whether a list expects to be overridden, and where it goes if so. Later ones rank higher. */
export const STANDINGS = [
  "default on a tag",
  "default",
  "default for a component",
  "final",
] as const
export type Standing = (typeof STANDINGS)[number]

/** A run of utilities that becomes one class. */
export interface List {
  /** The class, or an empty string when the list holds only kept tokens. */
  name: string
  /** Under a dev server, a second class that stays the same when the list is edited. */
  anchor?: string
  /** The input of the hash. Lists with one name and two identities have collided. */
  identity: string
  utilities: string[]
  kept: readonly string[]
  /** Kept tokens such as `tw:group`, which are only valid if `tw` is Tailwind's prefix. */
  prefixed: readonly string[]
  macro: NameBasis["macro"]
  standing: Standing
  /** Whether it is written for a function that the `aliases` option names. */
  isAliased?: boolean
  level: number
  source: Source
  spans: Span[]
}

const MARKER = /^(?:(?:group|peer)(?:\/.+)?|dark|not-prose)$/
const PREFIXED_MARKER = /^[a-z]+:(?:(?:group|peer)(?:\/.+)?|not-prose)$/

/** Marks a kept token in the text of a list that is read again, where a dot may be part of a name. */
export const KEPT_SIGN = "\0"

/** Splits on the white space that separates class names in HTML. */
export function tokenize(text: string): string[] {
  return text.match(/[^ \t\n\r\f]+/g) ?? []
}

/** What hashing and keeping a list costs, in the steps of `spend`. */
export const STEPS_PER_LIST = 50

export function createList(
  { source, naming }: { source: Source; naming: Naming },
  { text, spans }: Literal,
  basis: NameBasis,
): List {
  const utilities: string[] = []
  const kept: string[] = []
  const prefixed: string[] = []
  for (const token of tokenize(text)) {
    const hasDot = token.startsWith(".")
    if (token.startsWith(KEPT_SIGN) || (hasDot && token.length > 1 && !basis.isAliased))
      kept.push(token.slice(1))
    else if (hasDot && basis.isAliased) kept.push(token)
    else if (MARKER.test(token) || naming.keep.some((pattern) => pattern.test(token)))
      kept.push(token)
    else if (PREFIXED_MARKER.test(token)) {
      kept.push(token)
      prefixed.push(token)
    } else utilities.push(share(token))
  }
  const { macro, level, scope, position } = basis
  const joined = utilities.join(" ")
  const identity = [naming.salt, macro, level, scope, position, joined].join("\n")
  return {
    name: joined && className(identity, joined, naming),
    identity,
    utilities: compact(utilities),
    kept: kept.length > 0 ? [...new Set(kept)] : NONE,
    prefixed: prefixed.length > 0 ? prefixed : NONE,
    macro,
    standing: "final",
    isAliased: basis.isAliased,
    level,
    source,
    spans: compact(spans),
  }
}

export function nameList(list: List, identity: string, naming: Naming): void {
  const text = list.utilities.join(" ")
  list.identity = identity
  list.name = text && className(identity, text, naming)
}

/** The text that stands for a list in the compiled code. */
export function classesOf({ name, anchor, kept }: List): string {
  if (anchor) return [name, anchor, ...kept].join(" ")
  if (kept.length === 0) return name
  return (name ? [name, ...kept] : kept).join(" ")
}

export function placeOfList({ source, spans }: List): Place {
  return { source, ...(spans[0] ?? { start: 0, end: 0 }) }
}

/** Each place where a token is written, or the list's own place if escapes hide the token. */
export function placesOfToken(list: List, token: string): Place[] {
  // A regular expression cannot be of any length.
  if (token.length > 2000) return [placeOfList(list)]
  const escaped = token.replace(/[^\w]/g, (sign) =>
    /["'\\]/.test(sign) ? `\\\\?\\${sign}` : `\\${sign}`,
  )
  const pattern = new RegExp(
    `(?<=^|^["'\`]|[ \\t\\n\\r\\f]|\\\\[nt])${escaped}(?=$|["'\`]$|[ \\t\\n\\r\\f\\\\])`,
    "g",
  )
  const places = [...new Map(list.spans.map((span) => [span.start, span])).values()].flatMap(
    (span) =>
      [...list.source.text.slice(span.start, span.end).matchAll(pattern)].map((match) => {
        const start = span.start + match.index
        return { source: list.source, start, end: start + match[0].length }
      }),
  )
  return places.length > 0 ? places : [placeOfList(list)]
}
