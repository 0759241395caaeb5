import { relativePath } from "../files/paths.js"

/** A file's absolute path and its text. */
export interface Source {
  file: string
  text: string
}

/** A range of UTF-16 offsets in a source's text. */
export interface Span {
  start: number
  end: number
}

export const contains = (outer: Span, inner: Span): boolean =>
  outer.start <= inner.start && inner.end <= outer.end

export interface Place extends Span {
  source: Source
}

/** One problem, with its place where it has one. */
export interface Diagnostic {
  severity: "error" | "warning"
  message: string
  /** What to do about it. */
  hint?: string
  /** An absolute path. */
  file?: string
  /** Counted from 1. */
  line?: number
  /** Counted from 1, in UTF-16 code units as editors count. */
  column?: number
  /** The source line with the place underlined. */
  frame?: string
  /** The place, as offsets in the file's text. */
  span?: Span
  /** Text that was probably meant instead of what stands at `span`. */
  suggestion?: string
}

export const isError = ({ severity }: Diagnostic): boolean => severity === "error"
export const isWarning = ({ severity }: Diagnostic): boolean => severity === "warning"

const FRAME_WIDTH = 120
const lineStartsBySource = new WeakMap<Source, number[]>()

function lineStarts(source: Source): number[] {
  let starts = lineStartsBySource.get(source)
  if (!starts) {
    starts = [source.text.startsWith("\uFEFF") ? 1 : 0]
    for (const match of source.text.matchAll(/\r\n?|\n/g))
      starts.push(match.index + match[0].length)
    lineStartsBySource.set(source, starts)
  }
  return starts
}

export function positionOf({ source, start }: Place): { line: number; column: number } {
  const starts = lineStarts(source)
  let [low, high] = [0, starts.length - 1]
  while (low < high) {
    const middle = Math.ceil((low + high) / 2)
    if ((starts[middle] as number) <= start) low = middle
    else high = middle - 1
  }
  return { line: low + 1, column: Math.max(0, start - (starts[low] as number)) + 1 }
}

function frameOf(place: Place, line: number, column: number): string {
  const from = place.start - Math.min(column - 1, FRAME_WIDTH)
  const clean = (text: string): string => text.replaceAll("\t", "  ")
  const before = clean(place.source.text.slice(from, place.start))
  const rest =
    place.source.text.slice(place.start, place.start + FRAME_WIDTH).split(/[\r\n]/)[0] ?? ""
  const marked = clean(rest.slice(0, place.end - place.start))
  const gutter = " ".repeat(String(line).length)
  const carets = " ".repeat(before.length) + "^".repeat(Math.max(1, marked.length))
  return `  ${line} | ${before}${clean(rest)}\n  ${gutter} | ${carets}`
}

/** Messages quote the user's text, which may be as long as an image in a data URL. */
function shorten(message: string): string {
  return message.replace(/\S+/g, (word) =>
    word.length > 300 ? `${word.slice(0, 100)}…${word.slice(-40)}` : word,
  )
}

export function errorAt(place: Place, message: string, hint?: string): Diagnostic {
  const { file, text } = place.source
  // A host that hands over a tree without its text can only be told the file.
  if (text === "") return errorIn(file, message, hint)
  const { line, column } = positionOf(place)
  return {
    severity: "error",
    message: shorten(message),
    hint: hint && shorten(hint),
    file,
    line,
    column,
    frame: frameOf(place, line, column),
    span: { start: place.start, end: place.end },
  }
}

export function warningAt(place: Place, message: string, hint?: string): Diagnostic {
  return { ...errorAt(place, message, hint), severity: "warning" }
}

export function errorIn(file: string | undefined, message: string, hint?: string): Diagnostic {
  return { severity: "error", message, hint, file }
}

export function warningIn(file: string | undefined, message: string, hint?: string): Diagnostic {
  return { ...errorIn(file, message, hint), severity: "warning" }
}

/** A path as messages show it: relative to the working directory, with forward slashes. */
export function displayPath(file: string): string {
  return relativePath(process.cwd(), file) || "."
}

export function displayPlace(place: Place): string {
  const { line, column } = positionOf(place)
  return `${displayPath(place.source.file)}:${line}:${column}`
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { severity, message, hint, file, line, column, frame } = diagnostic
  const where = file ? `${displayPath(file)}${line ? `:${line}:${column}` : ""}  ` : ""
  const label = severity === "warning" ? "Warning: " : ""
  return [`${where}${label}${message}`, frame, hint && `  ${hint}`].filter(Boolean).join("\n")
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
