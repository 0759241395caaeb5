import type { Span } from "../errors/diagnostic.js"
import { unescapeIdentifier } from "../tailwind/selector.js"
import { QUOTED } from "./script-text.js"
import { HOLE, type NameTest, testForName, testForPart } from "./sought.js"

// One tolerant search serves CSS, Sass, Less and the CSS in strings, of which no one parser takes all.

export type SelectorTest = NameTest & Span

export interface CssSyntax {
  /** Whether class names are renamed outside `:global`, as in a CSS Module. */
  isModule?: boolean
  /** Whether lines and their indentation stand for braces, as in .sass and Stylus. */
  isIndented?: boolean
}

const NAME = String.raw`(?:\\[\da-f]{1,6}\s?|\\.|[\w\u0080-\uffff-])+`
const SELECTOR_TOKEN = new RegExp(
  [
    String.raw`\.(?!\d)(?<name>${NAME})`,
    `&(?<suffix>${NAME})`,
    String.raw`\[\s*class\s*(?<operator>[~*^$|]?=)\s*(?<value>${QUOTED}|${NAME})\s*(?<flag>[is])?\s*\]`,
    String.raw`:(?:global|local)\b\(?|[(),]|\\.|${QUOTED}`,
  ].join("|"),
  "gi",
)
const NOISE = new RegExp(
  String.raw`\\.|${QUOTED}|url\([^"')]*\)|(?<comment>/\*[\s\S]*?(?:\*/|$)|(?<![^\s;{}])//.*)|(?<hole>[#@$]\{[^{}]*\})`,
  "g",
)
const PUNCTUATION = new RegExp(String.raw`\\.|${QUOTED}|url\([^"')]*\)|[{};]`, "g")
const TAKES_SELECTOR = /^\s*(?:[^@\s]|@(?:scope|nest|at-root|custom-variant|custom-selector)\b)/

/** What the rules inside a rule need to know of it. */
interface Parent {
  isGlobal: boolean
  /** The class at the end of each of its selectors, which `&-suffix` continues. */
  endings: string[]
}

function attributeTest(operator: string, written: string, flag = ""): NameTest | undefined {
  const value = unescapeIdentifier(written.replace(/^["']|["']$/g, ""))
  const ignoresCase = flag.toLowerCase() === "i"
  if (operator === "~=" && !ignoresCase) return testForName(value)
  const test = testForPart(value, ignoresCase)
  const isPositional = !/^[~*]/.test(operator) || /\S\s+\S/.test(value)
  return test && isPositional ? { ...test, isPositional } : test
}

function readSelector(text: string, offset: number, parent: Parent, found: SelectorTest[]): Parent {
  const endings: string[] = []
  const outer: boolean[] = []
  let { isGlobal } = parent
  for (const { 0: token, index, groups = {} } of text.matchAll(SELECTOR_TOKEN)) {
    const { name, suffix, operator, value, flag } = groups
    const end = index + token.length
    const add = (test: NameTest | undefined): unknown =>
      test && found.push({ ...test, start: offset + index, end: offset + end })
    if (operator) add(attributeTest(operator, value as string, flag))
    // With `(` it is a mixin of Less, or a call in a string that holds a script.
    else if ((name || suffix) && text[end] !== "(") {
      const written = unescapeIdentifier(name ?? (suffix as string))
      const names = name ? [written] : parent.endings.map((each) => each + written)
      if (isGlobal) for (const each of names) add(testForName(each))
      if (/^\s*(?:,|$)/.test(text.slice(end))) endings.push(...names)
    } else if (token === ")") isGlobal = outer.pop() ?? isGlobal
    else if (token === ",") isGlobal = outer.length > 0 ? isGlobal : parent.isGlobal
    else if (/^[:(]/.test(token)) {
      if (token.endsWith("(")) outer.push(isGlobal)
      if (token !== "(") isGlobal = token.startsWith(":global")
    }
  }
  // Lists of suffixes multiply with each level.
  return { isGlobal, endings: endings.slice(0, 100) }
}

/** The tests of classes in a selector, as `querySelector` takes it. */
export function testsInSelector(selector: string): SelectorTest[] {
  const found: SelectorTest[] = []
  readSelector(selector, 0, { isGlobal: true, endings: [] }, found)
  return found
}

/** Blanks comments and marks interpolations. Every offset stays. */
function withoutNoise(css: string): string {
  return css.replace(NOISE, (text, comment?: string, hole?: string) =>
    comment ? text.replace(/./g, " ") : hole ? HOLE.repeat(text.length) : text,
  )
}

/** The tests of classes in the selectors of a stylesheet. */
export function testsInStylesheet(
  css: string,
  { isModule, isIndented }: CssSyntax,
): SelectorTest[] {
  const text = withoutNoise(css)
  const found: SelectorTest[] = []
  const top: Parent = { isGlobal: !isModule, endings: [] }
  const open: (Parent & { indent?: number })[] = []
  const read = (prelude: string, offset: number): Parent => {
    const parent = open.at(-1) ?? top
    return TAKES_SELECTOR.test(prelude) ? readSelector(prelude, offset, parent, found) : parent
  }
  if (isIndented) {
    for (const { 0: line, index } of text.matchAll(/^.*\S/gm)) {
      const indent = line.search(/\S/)
      while ((open.at(-1)?.indent ?? -1) >= indent) open.pop()
      if (!/^\s*[$\w-]+\s*(?::\s|=)/.test(line)) open.push({ ...read(line, index), indent })
    }
    return found
  }
  let start = 0
  for (const { 0: token, index } of text.matchAll(PUNCTUATION)) {
    if (token.length > 1) continue
    const prelude = text.slice(start, index)
    if (token === "{") open.push(read(prelude, start))
    else if (/^\s*@custom-/.test(prelude)) read(prelude, start)
    // A variable of Sass or Less may hold a selector.
    else if (/^\s*[$@][\w-]+\s*:\s*~?["']/.test(prelude))
      read(
        prelude.replace(/^[^"']*|["']/g, (each) => " ".repeat(each.length)),
        start,
      )
    if (token === "}") open.pop()
    start = index + 1
  }
  return found
}
