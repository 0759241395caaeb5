import type { Build } from "../cascade/build.js"
import { conflictsBetween } from "../cascade/conflicts.js"
import { winsIfMerged } from "../cascade/decide.js"
import type { Sheet } from "../cascade/sheet.js"
import type { Fix } from "../edit/edits.js"
import type { Diagnostic, Place } from "../errors/diagnostic.js"
import { fixFor } from "../fixes/fix-for.js"
import type { Join } from "../flow/joins.js"
import { type ClassPair, pairsOf, stepsOf } from "../flow/pairs.js"
import type { Origin } from "../flow/value.js"
import { obtain } from "../maps.js"
import { tokenize } from "../read/lists/list.js"
import { Syntax } from "../read/syntax/reparse.js"
import type { Utility } from "../tailwind/utility.js"
import { type Clash, clashesOf, type SurpriseKind, utilitiesOf, valuesOf } from "./clashes.js"
import { excludeEachOther } from "./conditions.js"
import { MacroPlaces } from "./macro-places.js"
import { describeClash } from "./surprise-messages.js"

export type { SurpriseKind }

/** Two lists or strings that do not give on their element what the sources suggest. */
export interface Surprise {
  kind: SurpriseKind
  diagnostic: Diagnostic
  earlier: Origin
  later: Origin
  join: Join
  /** Works out the fix, where one is safe. */
  fix(): Fix | undefined
}

/** The pairs of a join grow with the square of its size. One with more origins than this is data. */
const MOST_ORIGINS = 300

/** Compiled lists in a macro always keep their order, and plain strings outside one promise none. */
function canSurprise({ steps, isOrdered }: Join): boolean {
  const origins = steps.flat()
  const needed = isOrdered ? "text" : "list"
  return origins.length <= MOST_ORIGINS && origins.some(({ kind }) => kind === needed)
}

/** What has to change: the plain string, or the place where two lists are joined. */
function causeOf({ earlier, later, join }: ClassPair): Place {
  if (earlier.kind === "text") return earlier.place
  return later.kind === "text" ? later.place : join.place
}

/** The utilities that are written after one, in its own string and in later steps of some joins. */
function utilitiesAfter(sheet: Sheet, origin: Origin, utility: Utility, joins: Join[]): Utility[] {
  const own = origin.kind === "text" ? utilitiesOf(sheet, origin) : []
  const following = joins.flatMap((join) => {
    const steps = stepsOf(join, sheet.layer)
    return steps.slice(steps.findLastIndex((step) => step.includes(origin)) + 1).flat()
  })
  return own
    .slice(own.lastIndexOf(utility) + 1)
    .concat(following.flatMap((each) => utilitiesOf(sheet, each)))
}

/** Whether the utility that should have won would not show anyway, because later classes beat it. */
function isHidden(sheet: Sheet, pair: ClassPair, clash: Clash, joins: Join[]): boolean {
  const side = clash.kind === "state-cancelled" ? "earlier" : "later"
  const after = utilitiesAfter(sheet, pair[side], clash[side], joins)
  const hidden = conflictsBetween(sheet.tailwind, [clash[side]], after)
    .filter(({ earlier, later }) => winsIfMerged(sheet, later, earlier))
    .flatMap(({ later }) => [...valuesOf(later).keys()])
  const isRestated = side === "earlier" && after.includes(clash.earlier)
  return isRestated || clash.longhands.every((longhand) => hidden.includes(longhand))
}

/** Finds the other joins of a join's route that both origins of a pair go on to. */
function indexRoutes(joins: Join[]): (pair: ClassPair) => Join[] {
  const routes = new Map<Place, Map<Origin, Join[]>>()
  for (const join of joins) {
    const route = obtain(routes, join.start, () => new Map())
    for (const origin of join.steps.flat()) obtain(route, origin, (): Join[] => []).push(join)
  }
  return ({ earlier, later, join }) =>
    (routes.get(join.start)?.get(later) ?? []).filter(({ steps }) =>
      steps.some((step) => step.includes(earlier) && step.includes(later)),
    )
}

/** What the flow analysis knows will surprise, once for each cause. It changes no file. */
export function findSurprises(
  { sheet, collection }: NonNullable<Build["compiled"]>,
  isWanted: (join: Join) => boolean = () => true,
): Surprise[] {
  const joins = collection.joins.filter((join) => isWanted(join) && canSurprise(join))
  if (joins.length === 0) return []
  const origins = new Set(joins.flatMap(({ steps }) => steps.flat()))
  sheet.tailwind.learn(
    new Set([...origins].flatMap((each) => (each.kind === "text" ? tokenize(each.text) : []))),
  )
  const styling = new Set([...origins].filter((each) => utilitiesOf(sheet, each).length > 0))
  const outerJoinsOf = indexRoutes(collection.joins)
  const macros = new MacroPlaces(collection)
  // A merger does not know a compiled class, and would no longer drop anything for it.
  const merged = new Set(
    collection.joins.filter((join) => macros.isMerger(join)).flatMap(({ steps }) => steps.flat()),
  )
  const syntax = new Syntax()
  const knownClashes = new Map<Origin, Map<Origin, Clash[]>>()
  const surprises = new Map<string, Surprise>()

  for (const join of joins) {
    for (const pair of pairsOf(join, sheet.layer, (origin) => styling.has(origin))) {
      const { earlier, later, isGuess } = pair
      if (isGuess || (join.isOrdered && earlier.kind === "list" && later.kind === "list")) continue
      const known = obtain(knownClashes, earlier, () => new Map())
      const clashes: Clash[] = obtain(known, later, () => clashesOf(sheet, pair))
      const kind = clashes[0]?.kind
      const cause = causeOf(pair)
      const key = `${kind} ${cause.start} ${cause.source.file}`
      if (!kind || surprises.has(key)) continue
      const outer = outerJoinsOf(pair)
      if (kind === "string-loses" && !macros.leavesUnmerged(pair, outer)) continue
      const clash = clashes.find((each) => !isHidden(sheet, pair, each, [join, ...outer]))
      if (!clash || excludeEachOther(syntax, pair)) continue
      const isMerged = [earlier, later].some((each) => each.kind === "text" && merged.has(each))
      const fix: Surprise["fix"] = () =>
        isMerged ? undefined : fixFor(sheet.tailwind, syntax, pair, cause)
      surprises.set(key, {
        kind,
        diagnostic: describeClash(pair, clash),
        earlier,
        later,
        join,
        fix,
      })
    }
  }
  return [...surprises.values()]
}
