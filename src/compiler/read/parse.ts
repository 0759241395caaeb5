import type { ParserOptions, ParserPlugin } from "@babel/parser"
import type { Program } from "@babel/types"
import { errorAt, errorIn, messageOf, type Source } from "../errors/diagnostic.js"
import { TailfoldError } from "../errors/tailfold-error.js"
import { onFirstUse } from "../files/on-first-use.js"
import { LIMITS } from "../limits.js"
import { isComponentFile, parseComponent } from "./component.js"
import { MACRO_SPECIFIER } from "./specifier.js"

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

const DIALECTS = {
  js: withDecorators(["jsx"], ["jsx", ["flow", { all: true }]], ["jsx", "typescript"]),
  ts: withDecorators(["typescript"]),
  tsx: withDecorators(["typescript", "jsx"]),
}

/** Syntaxes to try in turn. They cannot be on at once, and a file's name does not tell. */
function dialectsOf(file: string): ParserPlugin[][] {
  if (!isTypeScript(file)) return DIALECTS.js
  return /x$/i.test(file) ? DIALECTS.tsx : DIALECTS.ts
}

export function tooDeep(file: string): TailfoldError {
  return new TailfoldError([
    errorIn(
      file,
      "This file is nested too deeply to be read.",
      "Move the macros to a file of their own.",
    ),
  ])
}

export function tooLarge(file: string): TailfoldError {
  return new TailfoldError([
    errorIn(
      file,
      `This file is longer than ${LIMITS.fileSize} characters, the limit for a file with macros.`,
      'Move the macros to a file of their own. If it is generated, list it under "exclude" in the "tailfold" key of package.json.',
    ),
  ])
}

export function parseSource(source: Source): Program {
  const { file, text } = source
  if (text.length > LIMITS.fileSize) throw tooLarge(file)
  // A space keeps every offset, and lets a shebang after the BOM be read as a comment.
  if (!isComponentFile(file)) return parseCode(source, text.replace(/^\uFEFF#!/, " //"), file)
  return parseComponent(source, (...piece) => parseCode(source, ...piece), MACRO_SPECIFIER)
}

/** Parses code that starts at an offset of `source`, in the syntax that the extension of `name` tells. */
function parseCode(source: Source, code: string, name: string, startIndex = 0): Program {
  let furthest = { start: -1, message: "" }
  for (const plugins of dialectsOf(name)) {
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
  throw new TailfoldError([
    errorAt(
      { source, start, end: start + 1 },
      `Syntax error: ${message.replace(/\.? \(\d+:\d+\)$/, "")}.`,
      "The file's macros are compiled once it parses.",
    ),
  ])
}
