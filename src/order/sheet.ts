import type { Collection } from "../collect/collect.js"
import type { Diagnostic } from "../errors/diagnostic.js"
import type { LibraryRules } from "../library/print.js"
import { obtain } from "../maps.js"
import type { List } from "../read/list.js"
import { diagnoseLists } from "../tailwind/diagnose.js"
import type { Support } from "../tailwind/support.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { ClassTests, type Holder } from "./class-tests.js"
import { type Styled, styledClasses } from "./entries.js"
import { topLayers } from "./layers.js"
import { rankClasses } from "./rank.js"
import { responsiveCopies } from "./responsive.js"
import { orderRules, type Rule } from "./rules.js"
import { createClashTest } from "./winners.js"

/** The compiled stylesheet, ordered but not yet printed. */
export interface Sheet {
  /** The top-level layers, lowest first. */
  layers: string[]
  rules: Rule[]
  support: Support
  ranks: Map<string, number>
  tests: ClassTests
  /** The libraries that the app adopts. `support` has what they need too. */
  libraries: LibraryRules[]
}

/** The lists in which a Tailwind has found no fault. After a save, that is nearly all of them. */
const soundLists = new WeakMap<Tailwind, WeakSet<List>>()

function learnLists(tailwind: Tailwind, lists: List[], diagnostics: Diagnostic[]): void {
  const sound = obtain(soundLists, tailwind, () => new WeakSet())
  const unchecked = lists.filter((list) => !sound.has(list))
  const names = new Set<string>()
  for (const list of unchecked) for (const name of list.utilities) names.add(name)
  tailwind.learn(names)
  const faults = diagnoseLists(tailwind, unchecked)
  for (const fault of faults) diagnostics.push(fault)
  if (faults.length === 0) for (const list of unchecked) sound.add(list)
}

/** Problems go to `diagnostics`. The sheet then holds whatever could still be compiled. */
export function createSheet(
  collection: Collection,
  tailwind: Tailwind,
  diagnostics: Diagnostic[],
  adopted: Holder[] = [],
): Sheet {
  learnLists(tailwind, collection.lists, diagnostics)
  const ranks = rankClasses(collection, createClashTest(tailwind), diagnostics)
  const styled: Styled[] = [
    ...styledClasses(collection.classes, ranks),
    ...responsiveCopies(tailwind, collection.responsive, ranks, diagnostics),
  ]
  const tests = new ClassTests(
    styled.map(({ name, list }) => ({ name, utilities: list.utilities })),
    adopted,
  )
  const { rules, utilities } = orderRules(tailwind, styled, tests)
  return {
    layers: topLayers(tailwind.support.layers),
    rules,
    support: tailwind.support.select(utilities),
    ranks,
    tests,
    libraries: [],
  }
}
