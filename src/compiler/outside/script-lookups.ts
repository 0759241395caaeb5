import type { Span } from "../errors/diagnostic.js"
import type { ScriptText } from "./script-text.js"
import { testsInSelector } from "./selectors.js"
import { HOLE, type NameTest, type Sought, testForName, testForPart } from "./sought.js"

export type SoughtSpan = Omit<Sought, "place"> & Span

const BY_SELECTOR = /\b(?:closest|querySelector(?:All)?|matches)(?:<[^()]{1,80}>)?(?:\?\.)?\(/g
const BY_NAME =
  /\bclassList[?!]?(?:\.(add|remove|toggle|replace|contains)(?:\?\.)?\(|\[[^\]\n]+\]\()|\b(getElementsByClassName|(?:has|add|remove|toggle)Class)\(/g
const WHOLE_ATTRIBUTE =
  /\.classList\b(?![?!]?(?:\.(?:add|remove|toggle|replace|contains|length)\b|\[[^\]\n]+\]\()|\s*(?:&&|\?\s))|\.className\b(?!\s*\+?=(?!=))|\.getAttribute\(\s*["'`]class["'`]\s*\)/g
const ROOT = /\bdocument[?!]?\.(?:body|documentElement)[?!\s]*$/
const ELEMENT_NAME =
  /^(?:\$?el|elem|element|node|child|parent|sibling|(?:current|related)?[tT]arget|current|\w+(?:El|Elem|Element|Node|Child|Sibling))$/
const GIVES_ELEMENT =
  /\b(?:HTML|SVG)\w*Element\b|\bas Element\b|\b(?:querySelector|closest|getElement|elementFromPoint)|\.(?:target|current|parentElement)\b|\bdocument\./
const NAME_TEST =
  /\.(startsWith|endsWith|includes|indexOf|has|test|match|search)\(|(?<!typeof [\w$.?]+\s*|[!=])[!=]==?\s*(?=["'`])/g
const REGEX = /\/((?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+)\/([a-z]*)/
const REGEX_FIRST = new RegExp(`^${REGEX.source}`)
const RECEIVER = new RegExp(`(?:${REGEX.source}|\\[[^[\\]]*\\]|[\\w$]+)$`)
const NEARBY = 600

const wordsIn = (values: string[]): string[] => values.flatMap((each) => each.match(/\S+/g) ?? [])
const open = (span: Span): SoughtSpan => ({
  ...span,
  kind: "walked",
  isOpen: true,
  matches: () => false,
})

/** The end of the text before the member access at an offset. */
const textBefore = ({ text }: ScriptText, at: number): string =>
  text.slice(Math.max(0, at - 120), at).replace(/[\s?!.]*$/, "")

/** The last name in some code, if it is a variable, and what the file assigns to it. */
function assignedTo(script: ScriptText, before: string): string[] {
  const name = /(?<![\w$.])[\w$]+(?=(?:\.value)?$)/.exec(before)?.[0]
  return name ? script.initializersOf(name).map((span) => script.slice(span)) : []
}

function isRoot(script: ScriptText, before: string): boolean {
  const assigned = assignedTo(script, before)
  return ROOT.test(before) || (assigned.length > 0 && assigned.every((each) => ROOT.test(each)))
}

/** Tells an element's `className` from that of props, which the flow analysis follows. */
function isElement(script: ScriptText, before: string): boolean {
  const name = /[\w$]+(?=(?:\.value)?$)/.exec(before)?.[0]
  if (!name) return GIVES_ELEMENT.test(/.*$/.exec(before)?.[0] ?? "") && !/\bprops\b/.test(before)
  return (
    ELEMENT_NAME.test(name) ||
    ROOT.test(before) ||
    script.isTypedAsElement(name) ||
    assignedTo(script, before).some((each) => GIVES_ELEMENT.test(each))
  )
}

function* findSelectorCalls(script: ScriptText): Generator<SoughtSpan> {
  for (const { 0: head, index: start } of script.text.matchAll(BY_SELECTOR)) {
    const argument = script.expressionAt(start + head.length)
    const span = { start, end: argument.end + 1 }
    const selectors = script.valuesOf(argument)
    for (const test of selectors.flatMap(testsInSelector))
      yield { ...test, ...span, kind: "script" }
    // A selector that is written whole in another file is found there.
    if (selectors.some((each) => new RegExp(`\\.${HOLE}(?![\\w-])`).test(each))) yield open(span)
  }
}

function* findNameCalls(script: ScriptText): Generator<SoughtSpan> {
  for (const { 0: head, 1: method, 2: other, index: start } of script.text.matchAll(BY_NAME)) {
    const action = method ?? other?.replace(/Class$/, "") ?? "toggle"
    const given = script.argumentsAt(start + head.length)
    const span = { start, end: (given.at(-1)?.end ?? start + head.length) + 1 }
    const isOnRoot =
      action !== "getElementsByClassName" && isRoot(script, textBefore(script, start))
    for (const [position, argument] of given
      .slice(0, action === "toggle" ? 1 : undefined)
      .entries()) {
      const isNew = action === "add" || (action === "replace" && position === 1)
      for (const test of wordsIn(script.valuesOf(argument)).map(testForName)) {
        if (test?.name && !isOnRoot && (isNew || action === "toggle"))
          yield { ...test, ...span, kind: "added" }
        if (isNew) continue
        if (test) yield { ...test, ...span, kind: "script", isOnRoot }
        else if (!isOnRoot && (!other || action === "getElementsByClassName")) yield open(span)
      }
    }
  }
}

/** The test that the regular expression at an offset makes, or the one in the variable there. */
function testForRegex(script: ScriptText, at: number): NameTest | undefined {
  const codeAt = (start: number): string => script.text.slice(start, start + NEARBY).trimStart()
  const name = /^[\w$]+/.exec(codeAt(at))?.[0]
  const start = name ? script.initializersOf(name)[0]?.start : at
  const [, source, flags = ""] = (start !== undefined && REGEX_FIRST.exec(codeAt(start))) || []
  if (!source) return undefined
  try {
    const regex = new RegExp(source, flags.replace(/[gy]/g, ""))
    return { matches: (each) => regex.test(each) || regex.test(` ${each} `) }
  } catch {
    return undefined
  }
}

/** The tests that one comparison or method call makes of a name. One that is missing could not be read. */
function testsAt(
  script: ScriptText,
  { 0: head, 1: method, index }: RegExpExecArray,
  offset: number,
): (NameTest | undefined)[] {
  const [start, end] = [offset + index, offset + index + head.length]
  const receiver = RECEIVER.exec(script.text.slice(Math.max(0, start - NEARBY), start))?.[0] ?? ""
  if (method === "test") return [testForRegex(script, start - receiver.length)]
  const regex = (method === "match" || method === "search") && testForRegex(script, end)
  if (regex) return [regex]
  if (!method) {
    const literal = /^.([^"'`]*)/.exec(script.text.slice(end, end + NEARBY))?.[1] ?? ""
    return wordsIn([literal]).map(testForName)
  }
  const values = script.valuesOf(script.expressionAt(end))
  if (method === "startsWith") return wordsIn(values).map((each) => testForName(each + HOLE))
  if (method === "endsWith") return wordsIn(values).map((each) => testForName(HOLE + each))
  if (values.some((each) => each !== HOLE)) return values.map((each) => testForPart(each))
  // `NAMES.includes(name)`
  const names = receiver ? script.valuesOf({ start: start - receiver.length, end: start }) : [HOLE]
  return wordsIn(names).map(testForName)
}

function* findWalks(script: ScriptText): Generator<SoughtSpan> {
  const { text } = script
  for (const { 0: access, index: start } of text.matchAll(WHOLE_ATTRIBUTE)) {
    const before = textBefore(script, start)
    if (access === ".className" && !isElement(script, before)) continue
    // `props.classList` is Solid's, and a copy of the attribute styles the copy alike.
    if (/\bprops$|\bclass(?:Name)?(?:"|')?\s*(?:=\{?|[:,])\s*[\w$.?!]+$/.test(before)) continue
    const from = text.lastIndexOf("\n", start) + 1
    const offset = Math.max(from, start - NEARBY)
    const nearby = text.slice(offset, start + NEARBY).split(/\n(?=[^\s.])/)[0] as string
    const tests = [...nearby.matchAll(NAME_TEST)].flatMap((each) => testsAt(script, each, offset))
    const isOnRoot = isRoot(script, before)
    yield {
      start: start + 1,
      end: start + access.length,
      kind: "walked",
      matches: (name) => tests.some((test) => test?.matches(name)),
      isOpen: tests.length === 0 || tests.includes(undefined),
      isOnRoot,
    }
  }
}

/** The calls and reads by which a script looks at the classes of elements. */
export function findLookups(script: ScriptText): SoughtSpan[] {
  return [...findSelectorCalls(script), ...findNameCalls(script), ...findWalks(script)]
}
