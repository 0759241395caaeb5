import type { Diagnostic } from "../../compiler/errors/diagnostic.js"
import { sortDiagnostics } from "../../compiler/errors/tailfold-error.js"
import { Project, type ProjectOptions } from "../../compiler/project.js"
import { warnOfDeadUtilities } from "./dead-utilities.js"
import { fixProject, ownFilesOf, ownSurprisesOf } from "./fix.js"
import { warnOfUncompiled } from "./uncompiled.js"

export interface CheckOptions extends ProjectOptions {
  /** Apply the safe remedies first. */
  fix?: boolean
}

export interface CheckResult {
  diagnostics: Diagnostic[]
  /** Those of them that have a safe remedy. */
  fixable: Set<Diagnostic>
  /** The files that `fix` changed. */
  fixed: string[]
  /** How many sources were scanned, and how many classes they have. */
  files: number
  classes: number
}

/** Every error and warning that a build would give, and the classes that do not win as written. */
export async function check({ fix, ...options }: CheckOptions): Promise<CheckResult> {
  const project = new Project(options)
  const fixed = fix ? await fixProject(project) : []
  const build = await project.build()
  const { diagnostics, compiled, scan } = build
  const own = ownFilesOf(build)
  const dead = project.modules
    .sources()
    .filter(({ source }) => own.has(source.file))
    .flatMap((module) => [
      ...(compiled ? warnOfDeadUtilities(compiled.sheet, module) : []),
      ...warnOfUncompiled(module),
    ])
  const surprises = ownSurprisesOf(build)
  return {
    diagnostics: sortDiagnostics([
      ...diagnostics,
      ...dead,
      ...surprises.map(({ diagnostic }) => diagnostic),
    ]),
    fixable: new Set(surprises.flatMap((each) => (each.fix ? [each.diagnostic] : []))),
    fixed,
    files: scan.sources.length,
    classes: compiled?.collection.classes.size ?? 0,
  }
}
