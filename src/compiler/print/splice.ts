import { randomUUID } from "node:crypto"
import type { AtRule } from "postcss"
import type { PrintedSheet } from "./print.js"
import type { Lines } from "./writer.js"

// Parsing the compiled classes only to print them again would be much of a save. As long as they are
// as the writer left them, their lines go straight into the text of the host's stylesheet.

/** No text of the user's has it. */
const TOKEN = randomUUID()
const MARK = new RegExp(`^[ \\t]*@tailfold-part ${TOKEN} (\\d+);?[ \\t\\r]*\\n`, "gm")
const SELECTOR_MARK = `tailfold-${TOKEN}-`
const MARKED_SELECTOR = new RegExp(`${SELECTOR_MARK}(\\d+)`, "g")

/** Some lines of one of the two texts, or of neither. */
export interface Stretch extends Lines {
  from: "host" | "addition" | undefined
}

/** The host's lines up to a mark, or to the end. */
export interface HostStretch extends Stretch {
  mark: number | undefined
}

const onNewLine = (space = ""): string => (space.startsWith("\n") ? space : `\n${space}`)

/** Numbers the placeholders, and gives each a line of its own. */
export function markPlaceholders(placeholders: AtRule[]): void {
  for (const [index, placeholder] of placeholders.entries()) {
    placeholder.params = `${TOKEN} ${index}`
    placeholder.raws = { before: "\n", afterName: " " }
    const next = placeholder.next()
    const parent = placeholder.parent as AtRule
    if (next) next.raws.before = onNewLine(next.raws.before)
    else parent.raws.after = onNewLine(parent.raws.after)
  }
}

/** What stands for a selector until `fillSelectors`. */
export const markSelector = (number: number): string => `${SELECTOR_MARK}${number}`

export function fillSelectors(stretch: Stretch, selectorAt: (number: number) => string): Stretch {
  if (!stretch.text.includes(SELECTOR_MARK)) return stretch
  // The source map goes by lines.
  const fill = (_: string, number: string): string =>
    selectorAt(Number(number)).replace(/\r?\n/g, " ")
  return { ...stretch, text: stretch.text.replace(MARKED_SELECTOR, fill) }
}

export function countLines(text: string): number {
  let count = 0
  for (let at = text.indexOf("\n"); at !== -1; at = text.indexOf("\n", at + 1)) count++
  return count
}

export function cutAtMarks(host: string): HostStretch[] {
  const stretches: HostStretch[] = []
  const add = (text: string, mark?: number): void => {
    const start = (stretches.at(-1)?.end ?? -1) + 1
    stretches.push({ from: "host", text, start, end: start + countLines(text), mark })
  }
  let offset = 0
  for (const { 0: line, 1: mark, index } of host.matchAll(MARK)) {
    add(host.slice(offset, index), Number(mark))
    offset = index + line.length
  }
  add(`${host.slice(offset)}\n`)
  return stretches
}

export const ofAddition = (lines: Lines): Stretch => ({ ...lines, from: "addition" })

/** Puts each part in the place of the mark with its number, and the rest at the end. */
export function splice(
  host: HostStretch[],
  { parts, rest }: Pick<PrintedSheet, "parts" | "rest">,
): Stretch[] {
  return host.flatMap((stretch) => [
    stretch,
    ofAddition(stretch.mark === undefined ? rest : (parts[stretch.mark] as Lines)),
  ])
}

/** Unlike `join`, this copies nothing until someone reads the text. */
export const textOfStretches = (stretches: Stretch[]): string =>
  stretches.reduce((all, { text }) => all + text, "")

export const textsOfStretches = (stretches: Stretch[]): string[] =>
  ([] as string[]).concat(...stretches.map(({ text, texts }) => texts ?? text))
