import type { Layer } from "../config/config.js"
import { haveSameItems } from "../maps.js"
import { perLayer } from "../tailwind/derived.js"
import type { FlatRule } from "../tailwind/flatten.js"
import type { Support } from "../tailwind/support.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Utility } from "../tailwind/utility.js"
import { Cascade } from "./cascade.js"
import { ClassTests, type StandIn } from "./class-tests.js"
import type { CompiledClass } from "./compiled-class.js"
import type { Ranking } from "./rank.js"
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
  /** It only holds until the project is built again. */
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
      const tests = new ClassTests(cascade, sheet.adopted, this.#last?.arrangement.tests)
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
  return tailwind.support.select(
    new Set(classes.flatMap(({ list }) => utilitiesInEffect(tailwind, layer, list))),
  )
}
