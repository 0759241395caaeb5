import type { RuleSelector } from "../cascade/compiled-class.js"
import { positionOf } from "../errors/diagnostic.js"
import { obtain } from "../maps.js"
import { placeOfList } from "../read/lists/list.js"
import type { SourceMap } from "../rewrite/transform.js"
import type { Declaration } from "../tailwind/flatten.js"
import { type DecodedMap, encodeMap, NO_SEGMENTS, type Segment } from "./source-maps.js"

/** `<\/` means the same to CSS as `</`, and cannot end a `<style>` element. */
const harmless = (text: string): string =>
  text.includes("<") ? text.replace(/<(?=\/|!--)/g, "<\\") : text

function printBody(declarations: Declaration[], indent: string): string {
  const lines = [" {"]
  for (const { property, value, important } of declarations) {
    const oneLine = value.includes("\n") ? value.replace(/\s*\n\s*/g, " ") : value
    lines.push(`${indent}  ${property}: ${oneLine}${important ? " !important" : ""};`)
  }
  lines.push(`${indent}}\n`)
  return lines.join("\n")
}

/** Some whole lines of a longer text. They are counted from 0. */
export interface Lines {
  text: string
  /** The same, as it was written. Each passage is the same string as before a save, and needs no copying to be recognized. */
  texts?: string[]
  start: number
  end: number
}

/** Layers hold everything, and a dev server sends the whole text on each save. */
const indents = (head: string): boolean => !head.startsWith("@layer")

export const indentOf = (within: string[]): string => "  ".repeat(within.filter(indents).length)

interface RuleMark {
  line: number
  column: number
  selectors: RuleSelector[]
}

/** Where a rule stands, or the line from which some others count. */
type Mark = RuleMark | { line: number; marks: Mark[] }

/** Some rules as they were written, which another writer can take over. */
export interface Passage {
  text: string
  lines: number
  marks: Mark[]
}

function* rulesAt(marks: Mark[], offset = 0): Generator<RuleMark> {
  for (const mark of marks) {
    if ("marks" in mark) yield* rulesAt(mark.marks, offset + mark.line)
    else yield { ...mark, line: offset + mark.line }
  }
}

/** Writes CSS line by line. Neighbouring rules share the at-rules that they have in common. */
export class CssWriter {
  /** All that was written. */
  readonly texts: string[] = []
  #open: string[] = []
  readonly #marks: Mark[] = []
  /** What was written before the last cut, and since. */
  #earlier = ""
  #text = ""
  #cutLine = 0
  #cutCount = 0
  #line = 0
  #indent = ""

  #add(text: string, lines: number): void {
    this.texts.push(text)
    this.#text += text
    this.#line += lines
  }

  #write(line: string): void {
    this.#add(`${this.#indent}${harmless(line)}\n`, 1)
  }

  #enter(within: string[]): void {
    let shared = 0
    while (shared < within.length && within[shared] === this.#open[shared]) shared++
    while (this.#open.length > shared) {
      if (indents(this.#open.pop() as string)) this.#indent = this.#indent.slice(2)
      this.#write("}")
    }
    for (; shared < within.length; shared++) {
      const head = within[shared] as string
      this.#write(`${head} {`)
      this.#open.push(head)
      if (indents(head)) this.#indent += "  "
    }
  }

  /** Writes a statement, or any other finished CSS. */
  text(within: string[], text: string): void {
    this.#enter(within)
    const lines = harmless(text).split(/\r?\n/)
    this.#add(lines.map((line) => `${this.#indent}${line}\n`).join(""), lines.length)
  }

  rule(within: string[], selectors: RuleSelector[], declarations: Declaration[]): void {
    this.#enter(within)
    const indent = this.#indent
    this.#marks.push({ line: this.#line, column: indent.length, selectors })
    const head = selectors.map(({ text }) => text).join(`,\n${indent}`)
    // `join` gives one flat string, where `+` would keep each selector alive until the end.
    const text = harmless([indent, head, printBody(declarations, indent)].join(""))
    this.#add(text, selectors.length + declarations.length + 1)
  }

  /** How many characters have been written since the last cut. */
  get length(): number {
    return this.#text.length
  }

  /** What has been written since the only cut. */
  toPassage(): Passage {
    return {
      text: this.#text,
      lines: this.#line - this.#cutLine,
      marks: [{ line: -this.#cutLine, marks: this.#marks }],
    }
  }

  /** Writes a passage, whose first and last rules stand within these. */
  paste({ text, lines, marks }: Passage, first: string[], last: string[]): void {
    this.#enter(first)
    this.#marks.push({ line: this.#line, marks })
    this.#add(text, lines)
    this.#open = [...last]
    this.#indent = indentOf(last)
  }

  /** Goes into some at-rules, and gives what has been written since the last cut. */
  cut(within: string[]): Lines {
    this.#enter(within)
    const texts = this.texts.slice(this.#cutCount)
    const lines = { text: this.#text, texts, start: this.#cutLine, end: this.#line }
    this.#earlier += this.#text
    this.#text = ""
    this.#cutLine = this.#line
    this.#cutCount = this.texts.length
    return lines
  }

  finish(): string {
    this.cut([])
    return this.#earlier
  }

  /** A map from each selector, or only a rule's first, to its list. Its sources are absolute paths. */
  decodedMap(firstOnly = false): DecodedMap {
    const sources = new Map<string, { index: number; text: string }>()
    const mappings: Segment[][] = []
    for (const { line, column, selectors } of rulesAt(this.#marks)) {
      for (const [offset, { compiled }] of (firstOnly
        ? selectors.slice(0, 1)
        : selectors
      ).entries()) {
        if (!compiled) continue
        const { list } = compiled
        const { file, text } = list.source
        const { index } = obtain(sources, file, () => ({ index: sources.size, text }))
        const place = positionOf(placeOfList(list))
        while (mappings.length < line + offset) mappings.push(NO_SEGMENTS)
        mappings.push([[column, index, place.line - 1, place.column - 1]])
      }
    }
    const sourcesContent = Array.from(sources.values(), ({ text }) => text)
    return { sources: [...sources.keys()], sourcesContent, mappings }
  }

  /** The same, encoded. `nameOf` gives a source's name in the map. */
  sourceMap(nameOf: (file: string) => string, firstOnly = false): SourceMap {
    const map = this.decodedMap(firstOnly)
    return encodeMap({ ...map, sources: map.sources.map(nameOf) })
  }
}
