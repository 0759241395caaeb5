import type { Collection } from "../collect/collect.js"
import type { Diagnostic } from "../errors/diagnostic.js"
import type { LibraryRules } from "../library/print.js"
import { diagnoseLists } from "../tailwind/diagnose.js"
import type { Support } from "../tailwind/support.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { ClassTests, type Holder } from "./class-tests.js"
import { topLayers } from "./layers.js"
import { rankClasses } from "./rank.js"
import { responsiveCopies } from "./responsive.js"
import { orderRules, type Rule, type Styled } from "./rules.js"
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

/** Problems go to `diagnostics`. The sheet then holds whatever could still be compiled. */
export function createSheet(
  collection: Collection,
  tailwind: Tailwind,
  diagnostics: Diagnostic[],
  adopted: Holder[] = [],
): Sheet {
  const names = new Set<string>()
  for (const list of collection.lists) for (const name of list.utilities) names.add(name)
  tailwind.learn(names)
  for (const diagnostic of diagnoseLists(tailwind, collection.lists)) diagnostics.push(diagnostic)
  const ranks = rankClasses(collection, createClashTest(tailwind), diagnostics)
  const styled: Styled[] = [
    ...[...collection.classes].map(([name, list]) => ({
      list,
      name,
      rank: ranks.get(name) ?? 0,
      owner: `.${name}`,
      within: [],
    })),
    ...responsiveCopies(tailwind, collection.responsive, ranks, diagnostics),
  ]
  const tests = new ClassTests(
    styled.map(({ name, list }) => ({ name, utilities: list.utilities })).concat(adopted),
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
