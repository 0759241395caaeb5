import { formatDiagnostic, warningIn } from "../../compiler/errors/diagnostic.js"

/**
 * Next stops when it has picked Turbopack by itself for a config with `webpack` and no `turbopack`.
 * tailfold's rules hide that case from it.
 */
export function warnOfIgnoredHook(config: { webpack?: unknown; turbopack?: unknown }): void {
  const { env } = process
  if (env.TURBOPACK !== "auto" || !config.webpack || config.turbopack) return
  // Next loads the config several times, also in workers, which inherit the environment.
  if (env.TAILFOLD_WARNED_OF_WEBPACK) return
  env.TAILFOLD_WARNED_OF_WEBPACK = "1"
  const warning = warningIn(
    undefined,
    "The Next config has a `webpack` hook, but Next is running Turbopack, which ignores it.",
    "Run Next with --webpack to use the hook. If Turbopack is meant, pass --turbopack or add `turbopack: {}` to the config.",
  )
  console.warn(`[tailfold] ${formatDiagnostic(warning)}`)
}
