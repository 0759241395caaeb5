import type { ParserOptions, ParserPlugin } from "@babel/parser"
import type { Program } from "@babel/types"
import { messageOf, type Source } from "../../errors/diagnostic.js"
import { failureAt, failureIn, type TailfoldError } from "../../errors/tailfold-error.js"
import { onFirstUse } from "../../files/on-first-use.js"
import { LIMITS } from "../../limits.js"
import { MACRO_SPECIFIER } from "../find/specifier.js"
import { isComponentFile, parseComponent } from "../markup/component.js"
import { type Language, parseNatively } from "./parse-natively.js"

export function isSourceFile(file: string): boolean {
  return /\.(?:[cm]?[jt]s|[jt]sx)$/i.test(file) || isComponentFile(file)
}

export function isTypeScript(file: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/i.test(file)
}

const babel = onFirstUse<typeof import("@babel/parser")>("@babel/parser")

function parse(code: string, options: ParserOptions): Program {
  const parser = babel()
  // Babel tells TypeScript's arrows and generics apart by trial and error, and no one reads those stacks.
  const limit = Error.stackTraceLimit
  Reflect.set(Error, "stackTraceLimit", 0)
  try {
    return parser.parse(code, options).program
  } finally {
    Reflect.set(Error, "stackTraceLimit", limit)
  }
}

/** Parses code that tailfold wrote. */
export function parseGenerated(code: string): Program {
  return parse(code, { sourceType: "module", plugins: ["typescript"] })
}

const PROPOSALS: ParserPlugin[] = [
  "decoratorAutoAccessors",
  "deprecatedImportAssert",
  "exportDefaultFrom",
  "deferredImportEvaluation",
  "sourcePhaseImports",
]

function withDecorators(...languages: ParserPlugin[][]): ParserPlugin[][] {
  return languages.flatMap((language): ParserPlugin[][] => [
    [...language, ...PROPOSALS, "decorators"],
    [...language, ...PROPOSALS, "decorators-legacy"],
  ])
}

/** Syntaxes to try in turn. They cannot be on at once, and a file's name does not tell. */
const SYNTAXES: Record<Language, ParserPlugin[][]> = {
  jsx: withDecorators(["jsx"], ["jsx", ["flow", { all: true }]], ["jsx", "typescript"]),
  ts: withDecorators(["typescript"]),
  tsx: withDecorators(["typescript", "jsx"]),
}

function languageOf(file: string): Language {
  if (!isTypeScript(file)) return "jsx"
  return /x$/i.test(file) ? "tsx" : "ts"
}

export function tooDeep(file: string): TailfoldError {
  return failureIn(
    file,
    "This file is nested too deeply to be read.",
    "Move the macros to a file of their own.",
  )
}

export function tooLarge(file: string): TailfoldError {
  return failureIn(
    file,
    `This file is longer than ${LIMITS.fileSize} characters, the limit for a file with macros.`,
    'Move the macros to a file of their own. If it is generated, list it under "exclude" in the "tailfold" key of package.json.',
  )
}

/** Parses code that starts at an offset of `source`, in the syntax that the extension of `name` tells. */
type Parser = (source: Source, code: string, name: string, startIndex?: number) => Program

function parseWith(parser: Parser, source: Source): Program {
  const { file, text } = source
  if (text.length > LIMITS.fileSize) throw tooLarge(file)
  // A space keeps every offset, and lets a shebang after the BOM be read as a comment.
  if (!isComponentFile(file)) return parser(source, text.replace(/^\uFEFF#!/, " //"), file)
  return parseComponent(source, (...piece) => parser(source, ...piece), MACRO_SPECIFIER)
}

/** Babel's own tree, types included, for the commands that edit code. */
export function parseSource(source: Source): Program {
  return parseWith(parseWithBabel, source)
}

/** The same tree as far as a build looks, in a third of the time. Every error is still Babel's. */
export function parseForBuild(source: Source): Program {
  return parseWith(parseWithEither, source)
}

function parseWithEither(source: Source, code: string, name: string, startIndex = 0): Program {
  return (
    parseNatively(code, languageOf(name), startIndex) ??
    parseWithBabel(source, code, name, startIndex)
  )
}

function parseWithBabel(source: Source, code: string, name: string, startIndex = 0): Program {
  let furthest = { start: -1, message: "" }
  for (const plugins of SYNTAXES[languageOf(name)]) {
    try {
      // Errors that leave the tree whole, such as a `return` in a CommonJS file, are the host's.
      return parse(code, {
        sourceType: "unambiguous",
        plugins,
        startIndex,
        errorRecovery: true,
        attachComment: false,
        allowAwaitOutsideFunction: true,
      })
    } catch (error) {
      if (error instanceof RangeError) throw tooDeep(source.file)
      const start = (error as { pos?: number }).pos ?? 0
      if (start > furthest.start) furthest = { start, message: messageOf(error) }
    }
  }
  const { start, message } = furthest
  throw failureAt(
    { source, start, end: start + 1 },
    `Syntax error: ${message.replace(/\.? \(\d+:\d+\)$/, "")}.`,
    "The file's macros are compiled once it parses.",
  )
}
