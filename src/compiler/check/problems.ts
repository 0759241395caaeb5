import type { Build } from "../cascade/build.js"
import type { Fix } from "../edit/edits.js"
import { contains, type Diagnostic, type Place } from "../errors/diagnostic.js"
import { sortDiagnostics } from "../errors/tailfold-error.js"
import type { CallOutcome } from "../flow/calls.js"
import type { Module } from "../flow/module.js"
import { obtain } from "../maps.js"
import { findSurprises, type Surprise } from "../warnings/surprises.js"
import { warnOfDeadUtilities } from "./dead-utilities.js"
import { failForUnknownNames, keptNamesInApp, warnOfUnscannedNames } from "./kept-names.js"

export interface Problems {
  diagnostics: Diagnostic[]
  /** The safe fix of each diagnostic that has one. */
  fixes: Map<Diagnostic, Fix>
}

// A linter asks about one build once for each file.
const ownFiles = new WeakMap<Build, Set<string>>()
const ownSurprises = new WeakMap<Build, Surprise[]>()

/** Other packages' errors break this build too, but their style is their own affair. */
export function ownFilesOf(build: Build): Set<string> {
  return obtain(
    ownFiles,
    build,
    () => new Set(build.scan.sources.flatMap(({ file, root }) => (root.own ? [file] : []))),
  )
}

/** Aliased code behaves as it did, so only what a macro takes part in can surprise. */
function withoutAliased(surprises: Surprise[], calls: CallOutcome[]): Surprise[] {
  const byFile = new Map<string, Place[]>()
  for (const { place } of calls) obtain(byFile, place.source.file, () => []).push(place)
  const isInCall = (place: Place): boolean =>
    byFile.get(place.source.file)?.some((call) => contains(call, place)) ?? false
  return surprises.filter(({ earlier, later, join }) => {
    const origins = [earlier, later]
    if (origins.some((each) => each.kind === "list" && !each.list.isAliased)) return true
    return (
      !isInCall(join.place) &&
      origins.every((each) => each.kind === "text" && !isInCall(each.place))
    )
  })
}

export function ownSurprisesOf(build: Build): Surprise[] {
  return obtain(ownSurprises, build, () => {
    const own = ownFilesOf(build)
    const { compiled } = build
    const all = compiled ? withoutAliased(findSurprises(compiled), compiled.collection.calls) : []
    return all.filter(({ diagnostic }) => own.has(diagnostic.file as string))
  })
}

/**
 * A build's errors and warnings, and the classes that do not win as written. What one file shows by
 * itself, such as a utility that never wins, is looked for in `modules` only.
 */
export function findProblems(build: Build, modules: Module[]): Problems {
  const { diagnostics, compiled } = build
  const own = ownFilesOf(build)
  const local = modules
    .filter(({ source }) => own.has(source.file))
    .flatMap((module) => (compiled ? warnOfDeadUtilities(compiled.sheet, module) : []))
  const kept = keptNamesInApp(build).filter(({ list }) => own.has(list.source.file))
  const surprises = ownSurprisesOf(build)
  return {
    diagnostics: sortDiagnostics([
      ...failForUnknownNames(diagnostics, kept),
      ...warnOfUnscannedNames(diagnostics, kept),
      ...local,
      ...surprises.map(({ diagnostic }) => diagnostic),
    ]),
    fixes: new Map(
      surprises.flatMap(({ diagnostic, fix }) => {
        const edits = fix()
        return edits ? [[diagnostic, edits]] : []
      }),
    ),
  }
}
