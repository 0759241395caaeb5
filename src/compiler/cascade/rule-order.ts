import { haveSameItems, obtain } from "../maps.js"
import type { ClassTest } from "../tailwind/selector.js"
import type { Utility } from "../tailwind/utility.js"
import type { Cascade, Run } from "./cascade.js"
import type { ClassTests } from "./class-tests.js"
import { joinRanks } from "./join-ranks.js"
import { Remains } from "./remains.js"
import { compareSections, type Draft, draftsOf, type Rule, rulesOf, type Section } from "./rules.js"
import type { Cluster } from "./slots.js"

/** The rules of one cluster, and all that they were made from. */
interface Written {
  inputs: unknown[]
  /** The tests of other classes in their selectors, each as it was widened. */
  tests: Map<ClassTest, string>
  sections: { section: Section; rules: Rule[] }[]
}

const compareDrafts = (a: Draft, b: Draft): number =>
  compareSections(a.section, b.section) ||
  (a.holding.rank === b.holding.rank ? a.index - b.index : a.holding.rank - b.holding.rank)

function inputsOf(cascade: Cascade, remains: Remains, cluster: Cluster): unknown[] {
  const inputs: unknown[] = []
  for (const slotted of cluster) {
    // The place of a name's second definition is another object whenever the names are numbered again.
    const { later } = cascade.tailwind.positionOf((slotted.utilities[0] as Utility).name)
    inputs.push(slotted.slot, later, ...remains.revertibleBy(slotted))
    for (const utility of slotted.utilities)
      inputs.push(utility, cascade.holdersOf(utility), cascade.hasPlain(utility))
  }
  return inputs
}

function write(
  cascade: Cascade,
  remains: Remains,
  cluster: Cluster,
  classTests: ClassTests,
): Omit<Written, "inputs"> {
  const tests = new Map<ClassTest, string>()
  const widen = (test: ClassTest): string => obtain(tests, test, () => classTests.widen(test))
  const drafts = cluster
    .flatMap((slotted) => cascade.holdingsIn(slotted))
    .flatMap((holding) => draftsOf(cascade, remains, holding))
  const sections: Written["sections"] = []
  for (const draft of joinRanks(drafts.sort(compareDrafts))) {
    const { section } = draft
    const last = sections.at(-1)
    if (!last || compareSections(last.section, section) !== 0) sections.push({ section, rules: [] })
    for (const rule of rulesOf(cascade, draft, widen)) sections.at(-1)?.rules.push(rule)
  }
  return { tests, sections }
}

/** Puts the rules of a cascade in the order that decides who wins. It writes only those that have changed. */
export class RuleOrder {
  /** By the first utility of each cluster. */
  #written = new Map<Utility | undefined, Written>()
  readonly #remains = new WeakMap<Run, Remains>()

  of(cascade: Cascade, tests: ClassTests): Rule[] {
    const before = this.#written
    this.#written = new Map()
    const sections: Written["sections"] = []
    const holds = (written: Written, inputs: unknown[]): boolean =>
      haveSameItems(written.inputs, inputs) &&
      [...written.tests].every(([test, text]) => tests.widen(test) === text)
    for (const run of cascade.runs) {
      const remains = obtain(this.#remains, run, () => new Remains(cascade, run.groups))
      for (const cluster of run.clusters) {
        const key = cluster[0]?.utilities[0]
        const [known, inputs] = [before.get(key), inputsOf(cascade, remains, cluster)]
        const written =
          known && holds(known, inputs)
            ? known
            : { inputs, ...write(cascade, remains, cluster, tests) }
        this.#written.set(key, written)
        sections.push(...written.sections)
      }
    }
    cascade.tailwind.renumber()
    sections.sort((a, b) => compareSections(a.section, b.section))
    const rules: Rule[] = []
    for (const section of sections) for (const rule of section.rules) rules.push(rule)
    return rules
  }
}
