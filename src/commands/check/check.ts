import { findSurprises } from "../../compiler/cascade/surprises.js"
import type { Diagnostic } from "../../compiler/errors/diagnostic.js"
import { sortDiagnostics } from "../../compiler/errors/tailfold-error.js"
import { Project, type ProjectOptions } from "../../compiler/project.js"
import { warnOfDeadUtilities } from "./dead-utilities.js"

export interface CheckResult {
  diagnostics: Diagnostic[]
  /** How many sources were scanned, and how many classes they have. */
  files: number
  classes: number
}

/** Every error and warning that a build would give, and the utilities that can never win. */
export async function check(options: ProjectOptions): Promise<CheckResult> {
  const project = new Project(options)
  const { diagnostics, compiled, scan } = await project.build()
  // Other packages' errors break this build too, but their style is their own affair.
  const own = new Set(scan.sources.flatMap(({ file, root }) => (root.own ? [file] : [])))
  const warnings = project.modules
    .sources()
    .filter(({ source }) => own.has(source.file))
    .flatMap((module) => (compiled ? warnOfDeadUtilities(compiled.tailwind, module) : []))
  const surprises = (compiled ? findSurprises(compiled) : [])
    .map(({ diagnostic }) => diagnostic)
    .filter(({ file }) => own.has(file as string))
  return {
    diagnostics: sortDiagnostics([...diagnostics, ...warnings, ...surprises]),
    files: scan.sources.length,
    classes: compiled?.collection.classes.size ?? 0,
  }
}
