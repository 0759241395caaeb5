import { contains, type Diagnostic } from "../errors/diagnostic.js"
import type { Join } from "../flow/joins.js"
import type { Build } from "./build.js"
import { findSurprises } from "./surprises.js"

/**
 * An aliased call used to merge its classes, and code that was not written for tailfold is seldom
 * checked. So where a plain string there wins against the written order, the build itself warns.
 */
export function warnOfAliasedLosses(compiled: NonNullable<Build["compiled"]>): Diagnostic[] {
  const calls = new Map(
    compiled.collection.modules.map(({ source, aliasedCalls }) => [source, aliasedCalls]),
  )
  const isAtRisk = ({ isOrdered, steps, place }: Join): boolean =>
    isOrdered &&
    steps.some(
      (step, index) => index < steps.length - 1 && step.some(({ kind }) => kind === "text"),
    ) &&
    (calls.get(place.source)?.some((call) => contains(call, place)) ||
      steps.some((step) => step.some((origin) => origin.kind === "list" && origin.list.isAliased)))
  if (![...calls.values()].some(({ length }) => length > 0)) return []
  return findSurprises(compiled, isAtRisk)
    .filter(({ kind }) => kind === "list-loses" || kind === "string-loses")
    .map(({ diagnostic }) => diagnostic)
}
