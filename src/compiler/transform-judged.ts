import path from "node:path"
import { packageOfFile } from "./config/package.js"
import { TailfoldError } from "./errors/tailfold-error.js"
import { ALL_COMPILED, applyVerdict, type FileVerdict } from "./read/aliased/file-verdict.js"
import { mayNeedRewrite } from "./read/find/pre-filter.js"
import { mentionsMacro } from "./read/find/specifier.js"
import { namingOf } from "./read/lists/name.js"
import { type Reading, readProgram } from "./read/read-program.js"
import { parseForBuild } from "./read/syntax/parse.js"
import { rewrite, type TransformResult } from "./rewrite/transform.js"

// This loads neither the flow analysis nor the resolver, so a bundler's workers can start it quickly.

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
  /** Where an app's files import their helpers from; see `rewrite/runtime.ts`. A library ignores it. */
  helperModule?: string
}

/** Tells which aliased calls of a file stay. */
export type Judge = (reading: Reading) => FileVerdict

export function transformJudged(
  code: string,
  { filename, library }: TransformOptions,
  { anchored, helperModule }: HostOptions,
  judge: Judge,
): TransformResult | null {
  const source = { file: path.resolve(filename), text: code }
  if (!mayNeedRewrite(code, source.file)) return null
  const naming = namingOf(packageOfFile(source.file), library, anchored)
  try {
    const whole = readProgram(parseForBuild(source), source, naming)
    const reading = applyVerdict(whole, library ? ALL_COMPILED : judge(whole))
    return rewrite(reading, filename, library ? undefined : helperModule)
  } catch (error) {
    // A file that only uses aliases works as it is, and its syntax errors are the host's to report.
    if (mentionsMacro(code) || !(error instanceof TailfoldError)) throw error
    return null
  }
}
