import type { Layer } from "../config/config.js"
import type { Diagnostic } from "../errors/diagnostic.js"
import type { Collection } from "../flow/collect.js"
import { haveSameItems } from "../maps.js"
import type { List } from "../read/lists/list.js"
import { perLayer, perTailwind } from "../tailwind/derived.js"
import { diagnoseLists } from "../tailwind/diagnose.js"
import type { FlatRule } from "../tailwind/flatten.js"
import type { Support } from "../tailwind/support.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Utility } from "../tailwind/utility.js"
import { Cascade } from "./cascade.js"
import { ClassTests, type StandIn } from "./class-tests.js"
import { addAnchors, type CompiledClass, compiledClasses } from "./compiled-class.js"
import { type Ranking, type RankOptions, rankClasses } from "./rank.js"
import { responsiveCopies } from "./responsive.js"
import { RuleOrder } from "./rule-order.js"
import type { Rule } from "./rules.js"
import { utilitiesInEffect } from "./winners.js"

/** A library's rules, isolated and in order. */
export interface LibraryRules {
  depth: number
  adopted: boolean
  rules: Rule[]
  /** Rules that only set variables. */
  variables: FlatRule[]
}

/** The compiled classes, ranked but not yet printed. */
export interface Sheet {
  /** Whether the stylesheet must work inside a shadow root. */
  shadowRoot?: boolean
  tailwind: Tailwind
  layer: Layer
  classes: CompiledClass[]
  support: Support
  ranking: Ranking
  /** The libraries that the app adopts. `support` has what they need too. */
  libraries: LibraryRules[]
  /** Their classes. */
  adopted: StandIn[]
}

/** The rules of a sheet in the order that decides who wins. */
export interface Arrangement {
  rules: Rule[]
  /** They only hold until another sheet of the same Tailwind is arranged. */
  tests: ClassTests
}

/** Keeps a cascade and its rules from one sheet to the next, and redoes only what differs. */
class Arranger {
  readonly #cascade: Cascade
  readonly #order = new RuleOrder()
  #last: { sheet: Sheet; plain: Utility[]; arrangement: Arrangement } | undefined

  constructor(tailwind: Tailwind, layer: Layer) {
    this.#cascade = new Cascade(tailwind, layer)
  }

  arrange(sheet: Sheet, plain: Utility[]): Arrangement {
    if (this.#last?.sheet !== sheet || !haveSameItems(this.#last.plain, plain)) {
      const cascade = this.#cascade.update(sheet.classes, plain)
      const tests = new ClassTests(cascade, sheet.adopted)
      this.#last = { sheet, plain, arrangement: { rules: this.#order.of(cascade, tests), tests } }
    }
    return this.#last.arrangement
  }
}

const arrangerOf = perLayer((tailwind, layer) => new Arranger(tailwind, layer))

/** Under "utilities" the result depends on the `plain` utilities that the rules will stand among. */
export function arrange(sheet: Sheet, plain: Utility[] = []): Arrangement {
  return arrangerOf(sheet.tailwind, sheet.layer).arrange(sheet, plain)
}

/** What the rules of some classes need beside them. */
export function supportFor(tailwind: Tailwind, layer: Layer, classes: CompiledClass[]): Support {
  const utilities = new Set<Utility>()
  for (const { list } of classes)
    for (const utility of utilitiesInEffect(tailwind, layer, list)) utilities.add(utility)
  return tailwind.support.select(utilities)
}

/** The lists in which a Tailwind has found no fault. After a save, that is nearly all of them. */
const soundLists = perTailwind(() => new WeakSet<List>())

function learnLists(tailwind: Tailwind, lists: List[], diagnostics: Diagnostic[]): void {
  const sound = soundLists(tailwind)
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
  options: RankOptions,
  diagnostics: Diagnostic[],
  adopted: StandIn[] = [],
): Sheet {
  const { tailwind, layer } = options
  learnLists(tailwind, collection.lists, diagnostics)
  const ranking = rankClasses(collection, options, diagnostics)
  const classes = compiledClasses(collection.classes, ranking).concat(
    responsiveCopies(tailwind, collection.responsive, ranking, diagnostics),
  )
  addAnchors(classes, collection)
  const support = supportFor(tailwind, layer, classes)
  return { tailwind, layer, classes, support, ranking, libraries: [], adopted }
}
