import { judgeAlone } from "./aliases/alone.js"
import { applyVerdict, type FileVerdict } from "./read/aliased/file-verdict.js"
import type { Reading } from "./read/read-program.js"
import type { TransformResult } from "./rewrite/transform.js"
import { type HostOptions, type TransformOptions, transformJudged } from "./transform-judged.js"

export type { TransformOptions }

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

/** Without a `verdict` from the project's pass, the CSS pass must be told that the host `rewritesAlone`. */
export function transformForHost(
  code: string,
  options: TransformOptions,
  { verdict, ...host }: HostOptions & { verdict?: FileVerdict },
): TransformResult | null {
  return transformJudged(code, options, host, verdict ? () => verdict : judgeAlone)
}
