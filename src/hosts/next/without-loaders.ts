import { displayPath, errorIn } from "../../compiler/errors/diagnostic.js"
import { TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { readText } from "../../compiler/files/read-text.js"
import { mentionsMacro } from "../../compiler/read/find/specifier.js"
import { scan } from "../../compiler/scan/scan.js"
import { type ScopeOptions, scopeOf } from "../../compiler/scan/scope.js"

/** Aliased calls work without tailfold, but macros do not. So this throws for a project that has any. */
export function requireNoMacros(project: ScopeOptions, version: string): void {
  const user = scan(scopeOf(project)).sources.find(({ file }) =>
    mentionsMacro(readText(file)?.text ?? ""),
  )
  if (!user) return
  throw new TailfoldError([
    errorIn(
      undefined,
      `${displayPath(user.file)} uses the macros, and under Turbopack they need Next.js 15 or later. Next.js ${version} is installed.`,
      "Upgrade Next.js, or run it without --turbo.",
    ),
  ])
}

export const runsAsWritten = (version: string): string =>
  `Next.js ${version} cannot run tailfold under Turbopack, so aliased calls run as they are written there. \`next build\` compiles them.`
