import path from "node:path"
import { judgeAlone } from "./aliases/alone.js"
import { packageOfFile } from "./config/package.js"
import { TailfoldError } from "./errors/tailfold-error.js"
import { ALL_COMPILED, applyVerdict, type FileVerdict } from "./read/file-verdict.js"
import { namingOf, withAnchors } from "./read/name.js"
import { parseSource } from "./read/parse.js"
import { mayNeedRewrite } from "./read/pre-filter.js"
import { type Reading, readProgram } from "./read/read-program.js"
import { mentionsMacro } from "./read/specifier.js"
import { rewrite, type TransformResult } from "./rewrite/transform.js"

export interface TransformOptions {
  /** The file's path. It selects the syntax and the nearest package.json, and names the file in errors. */
  filename: string
  /** Name classes for a precompiled library. Default: `false`. */
  library?: boolean
}

/** What a host adds to the options. */
export interface HostOptions {
  /** For a dev server whose CSS pass is `anchored`. */
  anchored?: boolean
  /** From the project's pass. Without one, the CSS pass must be told that the host `rewritesAlone`. */
  verdict?: FileVerdict
  /** Where an app's files import their helpers from; see `rewrite/runtime.ts`. A library ignores it. */
  helperModule?: string
}

/** A reading without the aliased calls that stay. With no verdict, the file is judged by what it shows. */
export function withVerdict(reading: Reading, verdict?: FileVerdict): Reading {
  return applyVerdict(reading, verdict ?? judgeAlone(reading))
}

/**
 * Replaces the macros in one file, and changes nothing else. Returns `null` for a file without
 * macros or aliased calls. This is a pure function of the text and of the package's config files:
 * it needs no Tailwind, so unknown utilities are reported by `buildCss`.
 *
 * @throws {TailfoldError} with every problem in the file.
 */
export function transform(code: string, options: TransformOptions): TransformResult | null {
  return transformForHost(code, options, {})
}

export function transformForHost(
  code: string,
  { filename, library }: TransformOptions,
  { anchored, verdict, helperModule }: HostOptions,
): TransformResult | null {
  const source = { file: path.resolve(filename), text: code }
  if (!mayNeedRewrite(code, source.file)) return null
  const usual = namingOf(packageOfFile(source.file), library)
  const naming = anchored ? withAnchors(usual) : usual
  try {
    const reading = withVerdict(
      readProgram(parseSource(source), source, naming),
      library ? ALL_COMPILED : verdict,
    )
    return rewrite(reading, filename, library ? undefined : helperModule)
  } catch (error) {
    // A file that only uses aliases works as it is, and its syntax errors are the host's to report.
    if (mentionsMacro(code) || !(error instanceof TailfoldError)) throw error
    return null
  }
}
