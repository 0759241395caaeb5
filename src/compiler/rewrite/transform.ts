import path from "node:path"
import type MagicString from "magic-string"
import { packageOfFile } from "../config/package.js"
import { TailfoldError } from "../errors/tailfold-error.js"
import { namingOf, withAnchors } from "../read/name.js"
import { isTypeScript, parseSource } from "../read/parse.js"
import { mayNeedRewrite } from "../read/pre-filter.js"
import { type Reading, readProgram } from "../read/read-program.js"
import { mentionsMacro } from "../read/specifier.js"
import { applyToText } from "./apply-to-text.js"
import { planRewrite } from "./plan.js"

export interface TransformOptions {
  /** The file's path. It selects the syntax and the nearest package.json, and names the file in errors. */
  filename: string
  /** Name classes for a precompiled library. Default: `false`. */
  library?: boolean
}

export interface SourceMap {
  version: number
  sources: string[]
  sourcesContent: string[]
  names: string[]
  mappings: string
}

export interface TransformResult {
  code: string
  /** Computed when it is first read. */
  readonly map: SourceMap
}

/**
 * Replaces the macros in one file, and changes nothing else. Returns `null` for a file without
 * macros or aliased calls. This is a pure function of the text and of the package's config files:
 * it needs no Tailwind, so unknown
 * utilities are reported by `buildCss`.
 *
 * @throws {TailfoldError} with every problem in the file.
 */
export function transform(code: string, options: TransformOptions): TransformResult | null {
  return transformForHost(code, options, false)
}

/** As `transform`. A dev server whose CSS pass is `anchored` asks for the same here. */
export function transformForHost(
  code: string,
  { filename, library }: TransformOptions,
  anchored: boolean,
): TransformResult | null {
  const source = { file: path.resolve(filename), text: code }
  if (!mayNeedRewrite(code, source.file)) return null
  const usual = namingOf(packageOfFile(source.file), library)
  const naming = anchored ? withAnchors(usual) : usual
  try {
    return rewrite(readProgram(parseSource(source), source, naming), filename)
  } catch (error) {
    // A file that only uses aliases works as it is, and its syntax errors are the host's to report.
    if (mentionsMacro(code) || !(error instanceof TailfoldError)) throw error
    return null
  }
}

function resultOf(output: MagicString, filename: string): TransformResult {
  let map: SourceMap | undefined
  return {
    code: output.toString(),
    get map(): SourceMap {
      map ??= {
        version: 3,
        sources: [filename],
        sourcesContent: [output.original],
        names: [],
        mappings: output.generateMap({ hires: "boundary" }).mappings,
      }
      return map
    },
  }
}

/** The compiled text of a file that has been read. The result does not hold on to the tree. */
export function rewrite(reading: Reading, filename: string): TransformResult | null {
  const { source, tree } = reading.reader
  const typed = isTypeScript(source.file)
  const plan = planRewrite(reading, typed)
  return plan ? resultOf(applyToText(source.text, tree, plan, typed), filename) : null
}
