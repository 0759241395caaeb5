import type { Node, Program, Statement } from "@babel/types"
import { errorAt, type Source, type Span } from "../../errors/diagnostic.js"
import { diagnosticsOf, TailfoldError } from "../../errors/tailfold-error.js"

/** Parses code that starts at an offset of the file, in the syntax of an extension such as `.ts`. */
export type ParseCode = (code: string, extension: string, start: number) => Program

/** Code in a Vue template, with the signs that would end it early. */
export interface Enclosed extends Span {
  reserved: RegExp
}

/** Where a declaration is seen by the whole file, with the tags that it needs around it there. */
export interface ModuleScope {
  start: number
  tags?: [open: string, close: string]
}

/** What a framework's parser finds in a file. */
export interface Parts {
  /** The statements that run once. */
  shared: Statement[]
  /** The statements that run for each use of the component. */
  instance: Statement[]
  /** The statements of scripts that are modules of their own, in which nothing is compiled. */
  apart?: Statement[]
  /** The contents of the scripts and styles. */
  blocks: Span[]
  /** The markup, or why it cannot be read. */
  markup: Node[] | TailfoldError
  enclosed?: Enclosed[]
  moduleScope?: ModuleScope
  /** Whether the markup sees what is declared there. Default: whether the file has a script. */
  seesScript?: boolean
  /** Whether `class` is a prop, and so is not among the other attributes. */
  declaresClass?: boolean
}

export function attempt(read: () => Node[]): Node[] | TailfoldError {
  try {
    return read()
  } catch (error) {
    return new TailfoldError(diagnosticsOf(error))
  }
}

export function unreadable(
  source: Source,
  start: number,
  why: string,
  hint: string,
): TailfoldError {
  return new TailfoldError([errorAt({ source, start, end: start + 1 }, why, hint)])
}

export function syntaxError(source: Source, start: number, message: string): TailfoldError {
  const [first = ""] = message.split("\n")
  return unreadable(
    source,
    start,
    `Syntax error: ${first.replace(/\.$/, "")}.`,
    "The file's macros are compiled once it parses.",
  )
}

export const MOVE_HINT =
  'Call the macro in a script, and use the result here: const row = (open) => cx("flex", open && "p-4").'

export function extensionOf(lang: unknown): string {
  if (lang === "typescript") return ".ts"
  return lang === "ts" || lang === "tsx" ? `.${lang}` : ".js"
}
