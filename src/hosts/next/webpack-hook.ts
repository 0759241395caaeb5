import { formatDiagnostic, warningIn } from "../../compiler/errors/diagnostic.js"
import { sayOnce } from "./say-once.js"

/**
 * Next stops when it has picked Turbopack by itself for a config with `webpack` and no `turbopack`.
 * tailfold's rules hide that case from it.
 */
export function warnOfIgnoredHook(config: { webpack?: unknown; turbopack?: unknown }): void {
  if (process.env.TURBOPACK !== "auto" || !config.webpack || config.turbopack) return
  const warning = warningIn(
    undefined,
    "The Next config has a `webpack` hook, but Next is running Turbopack, which ignores it.",
    "Run Next with --webpack to use the hook. If Turbopack is meant, pass --turbopack or add `turbopack: {}` to the config.",
  )
  sayOnce("TAILFOLD_WARNED_OF_WEBPACK", formatDiagnostic(warning))
}
