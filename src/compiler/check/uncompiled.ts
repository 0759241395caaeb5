import { type Diagnostic, warningAt } from "../errors/diagnostic.js"
import type { Module } from "../flow/module.js"

/** A warning for each use of an aliased function that stays as it is written, unless a comment asks for that. */
export function warnOfUncompiled({ uncompiled }: Module): Diagnostic[] {
  return uncompiled
    .filter(({ isIgnored }) => !isIgnored)
    .map(({ place, name, reason }) =>
      warningAt(
        place,
        `\`${name}\` is not compiled here, so it stays in the bundle. ${reason}`,
        "It works as before. If that is meant, write `// tailfold-ignore` on the line above.",
      ),
    )
}
