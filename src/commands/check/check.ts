import { type Account, takeAccount } from "../../compiler/check/account.js"
import { rewritesAlone } from "../../compiler/check/host-kind.js"
import { findProblems } from "../../compiler/check/problems.js"
import type { Diagnostic } from "../../compiler/errors/diagnostic.js"
import { listsByClass } from "../../compiler/flow/collect.js"
import { Project, type ProjectOptions } from "../../compiler/project.js"
import { aliasesOfFile } from "../../compiler/read/find/pre-filter.js"
import { fixProject } from "./fix.js"

export interface CheckOptions extends ProjectOptions {
  /** Apply the safe fixes first. */
  fix?: boolean
}

export interface CheckResult {
  diagnostics: Diagnostic[]
  /** Those of them that have a safe fix. */
  fixable: Set<Diagnostic>
  /** The files that `fix` changed. */
  fixed: string[]
  /** How many sources were scanned, and how many classes they have. */
  files: number
  classes: number
  /** Missing for a project without aliases. */
  account?: Account
}

/** Every error and warning that a build would give, and the classes that do not win as written. */
export async function check({ fix, ...options }: CheckOptions): Promise<CheckResult> {
  const project = new Project({ rewritesAlone: rewritesAlone(options.root), ...options })
  const fixed = fix ? await fixProject(project) : []
  const build = await project.build()
  const { compiled, scan } = build
  const { diagnostics, fixes } = findProblems(build, project.modules.sources())
  const hasAliases = scan.settings.some((file) => aliasesOfFile(file))
  return {
    diagnostics,
    fixable: new Set(fixes.keys()),
    fixed,
    files: scan.sources.length,
    classes: compiled ? listsByClass(compiled.collection).size : 0,
    account: compiled && hasAliases ? takeAccount(build) : undefined,
  }
}
