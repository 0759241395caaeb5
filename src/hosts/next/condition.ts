import { diagnosticsOf } from "../../compiler/errors/tailfold-error.js"
import { MACRO_SPECIFIER } from "../../compiler/read/specifier.js"
import { scopeOf } from "../../compiler/scan/scope.js"
import type { NextProject } from "./loader-context.js"

function aliasPatternsOf(project: NextProject): string[] {
  try {
    return scopeOf(project).packages.flatMap(({ aliases }) => aliases?.pattern ?? [])
  } catch (error) {
    // The CSS pass reports a broken package.json, and recovers once it is mended.
    diagnosticsOf(error)
    return []
  }
}

/** Matches the text of the files that Turbopack must hand to the rewrite. It is fixed when Next starts. */
export function contentCondition(project: NextProject): RegExp {
  return new RegExp([MACRO_SPECIFIER, ...new Set(aliasPatternsOf(project))].join("|"))
}
