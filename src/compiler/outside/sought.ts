import type { Place } from "../errors/diagnostic.js"
import { escapeRegExp } from "../escape.js"

/** One place that looks for class names, or adds one. */
export interface Sought {
  place: Place
  /**
   * - "selector": a CSS rule
   * - "script": a lookup such as `closest(".a")` or `classList.remove("a")`
   * - "added": `classList.add("a")` on something other than `<html>` or `<body>`
   * - "walked": code that goes through an element's classes, or looks for a name that it computes
   */
  kind: "selector" | "script" | "added" | "walked"
  matches(name: string): boolean
  /** The one name that it matches, if it is no pattern. An "added" one always has it. */
  name?: string
  /** For "walked": it may look for other names than those that it matches. */
  isOpen?: boolean
  /** It looks only at `<html>` or `<body>`. */
  isOnRoot?: boolean
  /** It tests the start, the end or all of the attribute, so a name beside a hash does not pass. */
  isPositional?: boolean
}

export type NameTest = Pick<Sought, "matches" | "name" | "isPositional">

/** Stands for each character of an interpolation, such as `${size}` or `#{$size}`. */
export const HOLE = "\uE000"

/** A test for a name that may have holes. One with nothing but holes tells nothing. */
export function testForName(name: string): NameTest | undefined {
  if (!name.includes(HOLE)) return name ? { name, matches: (each) => each === name } : undefined
  const pieces = name.split(new RegExp(`${HOLE}+`))
  if (!/\w/.test(pieces.join(""))) return undefined
  const pattern = new RegExp(`^${pieces.map(escapeRegExp).join(".*")}$`)
  return { matches: (each) => pattern.test(each) }
}

/** A test for the names that can be part of some text in a `class` attribute. */
export function testForPart(text: string, ignoresCase = false): NameTest | undefined {
  const fold = (each: string): string => (ignoresCase ? each.toLowerCase() : each)
  const pieces = fold(text).match(new RegExp(`[^\\s${HOLE}]+`, "g"))
  return pieces
    ? { matches: (name) => pieces.some((each) => fold(name).includes(each)) }
    : undefined
}
