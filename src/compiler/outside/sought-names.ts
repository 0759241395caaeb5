import type { Source, Span } from "../errors/diagnostic.js"
import { once } from "../maps.js"
import { findLookups, type SoughtSpan } from "./script-lookups.js"
import { ScriptText, unescapeString } from "./script-text.js"
import { type SelectorTest, testsInSelector, testsInStylesheet } from "./selectors.js"
import type { Sought } from "./sought.js"

export type { Sought }

const STYLESHEET = /\.(?:(?:p|post|s)?css|sass|less|styl)$/
const MARKUP = /\.(?:vue|svelte|astro|html?)$/
const STYLE_BLOCK = /(<style\b(?:"[^"]*"|'[^']*'|[^"'>])*(?<!\/)>)([\s\S]*?)(?:<\/style\s*>|$)/gi
/** A rule for a class, up to its first declaration or nested rule. */
const RULE =
  /(?:\.-?[a-z_\\]|\.(?=\$\{)|\[class)(?:[^{};=]|=["'\w]|\$\{[^{}]*\}){0,200}(?<!\$)\{\s*(?:[\w-]+\s*:|[.&@"']|\$\{)/i
const LOOKUP =
  /\b(?:closest|querySelector|matches\(|classList|getElementsByClassName|getAttribute\()|\.className\b|Class\(/
/** A string that can only be a selector, such as ".handle", "tr > .grip" or "& .title". */
const SELECTOR_STRING =
  /(["'`])((?:(?:[a-z][a-z\d]*|[&*]|#[\w-]+|\[[\w-]+\])?[ >+~,]+(?![ >+~,])|&|(?:a|button|div|span|li|ul|tr|td|svg|img|input)(?=\.)){0,4}(?:\.-?[a-z_]|\[class[~*^$|]?=)(?:(?!\1)[^\n{};]){0,200})\1/g

const shifted = (test: SelectorTest, by: number): SelectorTest => ({
  ...test,
  start: test.start + by,
  end: test.end + by,
})

/** Svelte and Vue scope a selector to the file's elements, but their classes can come from anywhere. */
function testsInStyleBlocks(text: string): SelectorTest[] {
  return [...text.matchAll(STYLE_BLOCK)].flatMap(({ 1: tag = "", 2: css = "", index }) => {
    const isModule = /\smodule\b/.test(tag)
    const isIndented = /\blang=["']?(?:sass|styl)/.test(tag)
    return testsInStylesheet(css, { isModule, isIndented }).map((test) =>
      shifted(test, index + tag.length),
    )
  })
}

/** CSS in strings: the text of a `<style>` element, styled-jsx, css`…`, `insertRule(…)`. */
function testsInLiterals(script: ScriptText): SelectorTest[] {
  let done = 0
  return script.literals.flatMap((literal) => {
    if (literal.start < done || !script.slice(literal).includes("{")) return []
    // A template with another one inside it is listed in pieces.
    const span = script.literalAt(literal.start)
    if (!RULE.test(script.slice(span))) return []
    done = span.end
    const tests = script.valuesOf(span).flatMap((css) => testsInStylesheet(css, {}))
    const distinct = new Map(tests.map((test) => [test.name ?? test, test]))
    return [...distinct.values()].map((test) => ({ ...test, ...span }))
  })
}

function testsInStyles(source: Source, script: () => ScriptText): SelectorTest[] {
  const { file, text } = source
  if (STYLESHEET.test(file)) {
    const isModule = /\.module\.\w+$/.test(file)
    return testsInStylesheet(text, { isModule, isIndented: /\.(?:sass|styl)$/.test(file) })
  }
  return [
    ...(MARKUP.test(file) ? testsInStyleBlocks(text) : []),
    ...(RULE.test(text) ? testsInLiterals(script()) : []),
  ]
}

function selectorStringsIn(text: string, known: Span[]): SoughtSpan[] {
  const isKnown = new Uint8Array(known.length > 0 ? text.length : 0)
  for (const { start, end } of known) isKnown.fill(1, start, end)
  return [...text.matchAll(SELECTOR_STRING)].flatMap(({ 0: literal, 2: selector = "", index }) => {
    const span = { start: index, end: index + literal.length }
    if (isKnown[index]) return []
    return testsInSelector(unescapeString(selector)).map(
      (test): SoughtSpan => ({ ...test, ...span, kind: "script" }),
    )
  })
}

const scriptOf = ({ text }: Source): (() => ScriptText) => once(() => new ScriptText(text))

/** What one stylesheet, script, component or HTML file looks for among the classes of elements. */
export function soughtIn(source: Source): Sought[] {
  const { file, text } = source
  const script = scriptOf(source)
  let found = testsInStyles(source, script).map(
    (test): SoughtSpan => ({ ...test, kind: "selector" }),
  )
  if (!STYLESHEET.test(file)) {
    if (LOOKUP.test(text)) found = found.concat(findLookups(script()))
    found = found.concat(selectorStringsIn(text, found))
  }
  return found.map(({ start, end, ...sought }) => ({ ...sought, place: { source, start, end } }))
}

/** The classes that a file's own CSS has a selector for, or defines with `@utility`. */
export function classesNamedIn(source: Source): string[] {
  const names = testsInStyles(source, scriptOf(source)).flatMap(({ name }) => name ?? [])
  const utilities = source.text.match(/(?<=@utility\s+)[\w-]+(?=\s*\{)/g) ?? []
  return [...new Set([...names, ...utilities])]
}
