import type { Source, Span } from "../errors/diagnostic.js"

/** Text that takes the place of a span. An empty span inserts. */
export interface Edit extends Span {
  text: string
}

/** Edits of one file that belong together. */
export interface Fix {
  source: Source
  edits: Edit[]
}

export const insertion = (offset: number, text: string): Edit => ({
  start: offset,
  end: offset,
  text,
})

/** Sorts edits, and drops those that lie within an earlier one. Insertions keep their order. */
export function orderEdits(edits: Edit[]): Edit[] {
  const isInsertion = ({ start, end }: Edit): number => Number(start === end)
  let reached = 0
  return edits
    .toSorted((a, b) => a.start - b.start || isInsertion(b) - isInsertion(a) || b.end - a.end)
    .flatMap((edit) => {
      // Two deletions may both claim the blank line between them.
      const start = edit.text === "" ? Math.max(edit.start, reached) : edit.start
      if (start < reached || start > edit.end) return []
      reached = edit.end
      return [{ ...edit, start }]
    })
}

export function applyEdits(text: string, ordered: Edit[]): string {
  let [result, reached] = ["", 0]
  for (const edit of ordered) {
    result += text.slice(reached, edit.start) + edit.text
    reached = edit.end
  }
  return result + text.slice(reached)
}

/** Where an offset is after the edits. One inside a replaced span stays inside its replacement. */
export function shiftOffset(ordered: Edit[], offset: number): number {
  let growth = 0
  for (const { start, end, text } of ordered) {
    if (offset < start) break
    if (offset < end) return start + growth + Math.min(offset - start, Math.max(0, text.length - 1))
    growth += text.length - (end - start)
  }
  return offset + growth
}

/** The edits that undo these. */
export function invertEdits(before: string, ordered: Edit[]): Edit[] {
  let growth = 0
  return ordered.map(({ start, end, text }) => {
    const moved = start + growth
    growth += text.length - (end - start)
    return { start: moved, end: moved + text.length, text: before.slice(start, end) }
  })
}

/** The span with its whole lines, if nothing else stands on them. */
export function withLines(text: string, { start, end }: Span): Span {
  let from = start
  while (/[ \t]/.test(text[from - 1] ?? "")) from--
  const rest = /^[ \t]*(?:\r\n?|\n|$)/.exec(text.slice(end))
  const startsLine = from === 0 || /[\r\n\uFEFF]/.test(text[from - 1] ?? "")
  if (startsLine && rest) return { start: from, end: end + rest[0].length }
  return { start, end: end + (/^[ \t]*/.exec(text.slice(end))?.[0].length ?? 0) }
}

/** The spans that remove some items of a list, with their commas. At least one item must stay. */
export function spansOfItems(
  text: string,
  items: Span[],
  goes: (index: number) => boolean,
): Span[] {
  const lastKept = items.findLastIndex((_, index) => !goes(index))
  return items.flatMap((item, index): Span[] => {
    if (!goes(index)) return []
    const comma = /^\s*,/.exec(text.slice(item.end))?.[0] ?? ""
    const whole = withLines(text, { start: item.start, end: item.end + comma.length })
    if (index < lastKept || /[\r\n]/.test(text[whole.end - 1] ?? "")) return [whole]
    return [{ start: (items[index - 1] as Span).end, end: item.end }]
  })
}
