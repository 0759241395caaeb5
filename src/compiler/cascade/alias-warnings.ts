import { contains, type Diagnostic, warningAt } from "../errors/diagnostic.js"
import type { PlainText } from "../flow/expression.js"
import type { Join } from "../flow/joins.js"
import { obtain } from "../maps.js"
import { tokenize } from "../read/list.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Build } from "./build.js"
import { differencesOf, utilitiesOf } from "./clashes.js"
import { conflictsBetween } from "./conflicts.js"
import type { Sheet } from "./sheet.js"
import { findSurprises } from "./surprises.js"
import { decide, winsIfMerged } from "./verdict.js"

// An aliased call used to merge its classes, and code that was not written for tailfold is seldom
// checked. So where a plain string there wins against the written order, the build itself warns.

/** `"px-2 p-4"` gave `p-4` while it was merged, and now gives both. */
function warnOfInnerConflict(sheet: Sheet, string: PlainText): Diagnostic[] {
  const utilities = utilitiesOf(sheet, string)
  const conflict = utilities
    .flatMap((first, index) =>
      conflictsBetween(sheet.tailwind, [first], utilities.slice(index + 1)),
    )
    .find(({ earlier, later }) => {
      const verdict = decide(sheet, { utility: earlier }, { utility: later })
      return (
        verdict.winner.utility === earlier &&
        winsIfMerged(sheet, later, earlier) &&
        differencesOf(verdict).length > 0
      )
    })
  if (!conflict) return []
  const [earlier, later] = [conflict.earlier.name, conflict.later.name]
  return [
    warningAt(
      string.place,
      `In this plain string \`${earlier}\` beats the later \`${later}\`. tailwind-merge would drop it, but nothing merges plain classes any more.`,
      `Remove \`${earlier}\`.`,
    ),
  ]
}

const innerConflicts = new WeakMap<Tailwind, WeakMap<PlainText, Diagnostic[]>>()

function warnOfInnerConflicts(sheet: Sheet, joins: Join[]): Diagnostic[] {
  const known = obtain(innerConflicts, sheet.tailwind, () => new WeakMap())
  const strings = joins.flatMap(({ steps, guessed }) =>
    steps
      .flat()
      .flatMap((origin) => (origin.kind === "text" && !guessed?.has(origin) ? [origin] : [])),
  )
  sheet.tailwind.learn(
    strings.flatMap((string) => (known.has(string) ? [] : tokenize(string.text))),
  )
  return [...new Set(strings)].flatMap((string) =>
    obtain(known, string, () => warnOfInnerConflict(sheet, string)),
  )
}

export function warnOfAliasedLosses(compiled: NonNullable<Build["compiled"]>): Diagnostic[] {
  const { modules, joins } = compiled.collection
  const calls = new Map(
    modules.map(({ source, calls }) => [source, calls.map(({ place }) => place)]),
  )
  if (![...calls.values()].some(({ length }) => length > 0)) return []
  const isInCall = ({ isOrdered, isByElement, place }: Join): boolean =>
    isOrdered &&
    !isByElement &&
    (calls.get(place.source)?.some((call) => contains(call, place)) ?? false)
  const isAtRisk = (join: Join): boolean =>
    join.isOrdered &&
    join.steps.slice(0, -1).some((step) => step.some(({ kind }) => kind === "text")) &&
    (isInCall(join) ||
      join.steps.flat().some((origin) => origin.kind === "list" && origin.list.isAliased))
  const losses = findSurprises(compiled, isAtRisk).filter(
    ({ kind }) => kind === "list-loses" || kind === "string-loses",
  )
  return [
    ...losses.map(({ diagnostic }) => diagnostic),
    ...warnOfInnerConflicts(compiled.sheet, joins.filter(isInCall)),
  ]
}
