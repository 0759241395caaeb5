import type { Build } from "../cascade/build.js"
import {
  contains,
  type Diagnostic,
  displayPlace,
  errorAt,
  warningAt,
} from "../errors/diagnostic.js"
import type { AliasedCall, CallOutcome, Cause, KeptName } from "../flow/calls.js"
import type { Collection } from "../flow/collect.js"
import type { Join } from "../flow/joins.js"
import type { Origin } from "../flow/value.js"
import type { Sought } from "../outside/sought.js"
import { placeOfList } from "../read/lists/list.js"
import { diagnoseLists } from "../tailwind/diagnose.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { findSurprises } from "../warnings/surprises.js"
import type { Facts } from "./facts.js"
import type { LeftCalls } from "./left-calls.js"
import { isTestFile } from "./lookups.js"

/** What became of each use of an aliased function. */
export function outcomesOf(
  { modules, traces }: Collection,
  causes: Map<AliasedCall, Cause>,
): CallOutcome[] {
  return modules.flatMap(({ calls, uncompiled }, at) => {
    const joiners = traces[at]?.joiners
    const merges = (name: string): boolean => !joiners?.has(name) || joiners.get(name) !== undefined
    return [
      ...calls.map((call) => ({
        place: call.place,
        name: call.name,
        merges: merges(call.name),
        cause: causes.get(call),
      })),
      ...uncompiled.map(({ place, name, ...cause }) => ({
        place,
        name,
        merges: merges(name),
        cause,
      })),
    ]
  })
}

export function keptNamesOf({ lists, kept }: Facts): KeptName[] {
  const found: KeptName[] = []
  for (const list of kept.size > 0 ? lists : []) {
    for (const [at, name] of list.utilities.entries()) {
      const why = kept.get(name)
      if (why && list.utilities.indexOf(name) === at) found.push({ name, list, why })
    }
  }
  return found
}

/** A name that nothing knows is likely a typo, and a file that Tailwind does not scan likely a mistake. */
export function warnOfKeptNames(keptNames: KeptName[], facts: Facts): Diagnostic[] {
  const tailwind = facts.setting.tailwinds[0] as Tailwind
  const inApp = keptNames.filter(({ list }) => !isTestFile(list.source.file))
  const typos = inApp.flatMap(({ name, list, why }) =>
    why === "unknown" ? [{ ...list, utilities: [name], prefixed: [] }] : [],
  )
  const unscanned = inApp.filter(
    ({ list, why }) => why === "unscanned" && !facts.isScanned(list.source.file),
  )
  return [
    ...diagnoseLists(tailwind, typos).map((each): Diagnostic => ({ ...each, severity: "warning" })),
    ...[...new Map(unscanned.toReversed().map((each) => [each.list.source, each])).values()].map(
      ({ name, list }) =>
        warningAt(
          placeOfList(list),
          `Tailwind does not scan this file, so \`${name}\` has no CSS, with tailfold or without.`,
          "Add an `@source` line for the file's folder to your Tailwind stylesheet.",
        ),
    ),
  ]
}

export function warnOfWalks(sought: Sought[]): Diagnostic[] {
  return sought
    .filter(({ isOpen }) => isOpen)
    .map(({ place }) =>
      warningAt(
        place,
        "This code reads an element's classes, and the build cannot tell which it looks for. Compiled utilities are not among them.",
        'Add the names that it needs to "keep" in the "tailfold" key of package.json.',
      ),
    )
}

/** The calls that have to stay, but that the host compiles since it cannot ask the project. */
export function reportUnheeded(
  left: LeftCalls,
  heeded: Map<AliasedCall, Cause>,
  isLibrary: boolean,
): Diagnostic[] {
  return [...new Map([...(left.doubts ?? []), ...left.causes])]
    .filter(([call]) => !heeded.has(call))
    .map(([{ place, name }, { reason, isDoubt, place: at }]) =>
      (isDoubt || isLibrary ? warningAt : errorAt)(
        place,
        `Compiling this \`${name}\` call ${isDoubt ? "may change" : "changes"} the app. ${reason}${at ? ` See ${displayPlace(at)}.` : ""}`,
        `Write \`// tailfold-ignore\` on the line above${isLibrary ? "" : ", or use one of tailfold's bundler plugins, which leave such calls by themselves"}.`,
      ),
    )
}

const isOfMacro = (origin: Origin): boolean => origin.kind === "list" && !origin.list.isAliased

/** A macro's list is no part of the app as it was, so no verdict protects it from a plain string. */
export function warnOfMacrosInAliases(compiled: NonNullable<Build["compiled"]>): Diagnostic[] {
  const { calls } = compiled.collection
  if (calls.length === 0) return []
  const isAtRisk = ({ steps, isOrdered, place }: Join): boolean =>
    isOrdered &&
    steps.slice(1).some((step) => step.some(isOfMacro)) &&
    calls.some((call) => call.place.source === place.source && contains(call.place, place))
  return findSurprises(compiled, isAtRisk)
    .filter(({ kind, later }) => kind === "list-loses" && isOfMacro(later))
    .map(({ diagnostic }) => diagnostic)
}
