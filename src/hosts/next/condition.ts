import type { Build } from "../../compiler/cascade/build.js"
import { type Diagnostic, errorAt } from "../../compiler/errors/diagnostic.js"
import { unlessInvalid } from "../../compiler/errors/tailfold-error.js"
import { isInstalled } from "../../compiler/files/paths.js"
import { MACRO_SPECIFIER } from "../../compiler/read/find/specifier.js"
import { scopeOf } from "../../compiler/scan/scope.js"
import type { NextProject, SourceFilter } from "./loader-context.js"

// Turbopack hands a file to the rewrite only if it meets a condition, which is fixed when Next starts.

function aliasPatternsOf(project: NextProject): string[] {
  // The CSS pass reports a broken package.json, and recovers once it is mended.
  return (
    unlessInvalid(() =>
      scopeOf(project).packages.flatMap(({ aliases }) => aliases?.pattern ?? []),
    ) ?? []
  )
}

/** Without the project, any of its files may use an alias. */
export function sourceFilterFor(project: NextProject | undefined): SourceFilter {
  const patterns = new Set(project && aliasPatternsOf(project))
  return { pattern: [MACRO_SPECIFIER, ...patterns].join("|"), takesOwnFiles: !project }
}

export const mayHaveAliases = ({ pattern, takesOwnFiles }: SourceFilter): boolean =>
  takesOwnFiles || pattern !== MACRO_SPECIFIER

export function conditionOf({ pattern, takesOwnFiles }: SourceFilter): object {
  const matches = { content: new RegExp(pattern) }
  return takesOwnFiles ? { any: [{ not: "foreign" }, matches] } : matches
}

/** An error if the CSS is made for a call that the rewrite never gets to see. */
export function diagnoseFiltered({ compiled }: Build, filter: SourceFilter): Diagnostic[] {
  const pattern = new RegExp(filter.pattern)
  const missed = compiled?.collection.calls.find(({ cause, place: { source } }) => {
    const isTaken = filter.takesOwnFiles && !isInstalled(source.file)
    return !cause && !isTaken && !pattern.test(source.text)
  })
  if (!missed) return []
  return [
    errorAt(
      missed.place,
      `\`${missed.name}\` was not an alias when Next.js started, so Turbopack does not compile this call.`,
      "Restart Next.js. If this error stays, call withTailfold() in the app's own next.config file.",
    ),
  ]
}
