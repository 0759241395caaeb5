import { haveSameItems, obtain } from "../maps.js"
import type { ClassTest } from "../tailwind/selector.js"
import type { Utility } from "../tailwind/utility.js"
import type { Cascade, Run } from "./cascade.js"
import type { ClassTests } from "./class-tests.js"
import { joinRanks } from "./join-ranks.js"
import type { Cluster } from "./placed-groups.js"
import { Replacements } from "./replacements.js"
import {
  compareSections,
  draftsOf,
  type Rule,
  type RuleDraft,
  rulesOf,
  type Section,
} from "./rules.js"

/** The rules of one cluster, and all that they were made from. */
interface Written {
  inputs: unknown[]
  /** The tests of other classes in their selectors, each as it was widened. */
  tests: Map<ClassTest, string>
  sections: { section: Section; rules: Rule[] }[]
}

const compareDrafts = (a: RuleDraft, b: RuleDraft): number =>
  compareSections(a.section, b.section) ||
  (a.ranked.rank === b.ranked.rank ? a.index - b.index : a.ranked.rank - b.ranked.rank)

function inputsOf(cascade: Cascade, replacements: Replacements, cluster: Cluster): unknown[] {
  const inputs: unknown[] = []
  for (const placed of cluster) {
    // The place of a name's second definition is another object whenever the names are numbered again.
    const { later } = cascade.tailwind.positionOf((placed.utilities[0] as Utility).name)
    inputs.push(placed.position, later, ...replacements.revertibleBy(placed))
    for (const utility of placed.utilities)
      inputs.push(utility, cascade.classesOf(utility), cascade.hasPlain(utility))
  }
  return inputs
}

function write(
  cascade: Cascade,
  replacements: Replacements,
  cluster: Cluster,
  classTests: ClassTests,
): Omit<Written, "inputs"> {
  const tests = new Map<ClassTest, string>()
  const widen = (test: ClassTest): string => obtain(tests, test, () => classTests.widen(test))
  const drafts = cluster
    .flatMap((placed) => cascade.ranksIn(placed))
    .flatMap((ranked) => draftsOf(cascade, replacements, ranked))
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
  readonly #replacements = new WeakMap<Run, Replacements>()

  of(cascade: Cascade, tests: ClassTests): Rule[] {
    const before = this.#written
    this.#written = new Map()
    const sections: Written["sections"] = []
    const holds = (written: Written, inputs: unknown[]): boolean =>
      haveSameItems(written.inputs, inputs) &&
      [...written.tests].every(([test, text]) => tests.widen(test) === text)
    for (const run of cascade.runs) {
      const replacements = obtain(
        this.#replacements,
        run,
        () => new Replacements(cascade, run.groups),
      )
      for (const cluster of run.clusters) {
        const key = cluster[0]?.utilities[0]
        const [known, inputs] = [before.get(key), inputsOf(cascade, replacements, cluster)]
        const written =
          known && holds(known, inputs)
            ? known
            : { inputs, ...write(cascade, replacements, cluster, tests) }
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
