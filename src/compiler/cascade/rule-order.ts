import { type Made, reuse } from "../changes.js"
import { haveSameItems, obtain } from "../maps.js"
import type { ClassTest } from "../tailwind/selector.js"
import type { Utility } from "../tailwind/utility.js"
import type { Cascade, Run } from "./cascade.js"
import type { ClassTests } from "./class-tests.js"
import { joinDrafts, joinRanks } from "./join-ranks.js"
import type { Cluster } from "./placed-groups.js"
import type { RankedUtility } from "./ranked-utility.js"
import { Replacements } from "./replacements.js"
import {
  compareSections,
  draftsOf,
  type Rule,
  type RuleDraft,
  rulesOf,
  type Section,
} from "./rules.js"

/** The rules of one cluster. */
interface Written {
  /** Where its groups stand. Unless that is the same, nothing else here holds. */
  layout: unknown[]
  /** The tests of other classes in the selectors, by their text, each as it was widened. The same goes for them. */
  tests: Map<string, { test: ClassTest; text: string }>
  ranks: RankedUtility[][]
  drafts: Map<RankedUtility, Made<RuleDraft[]>>
  /** By the first of the drafts that they join. */
  rules: Map<RuleDraft, Made<Rule[]>>
  sections: { section: Section; rules: Rule[] }[]
}

const compareDrafts = (a: RuleDraft, b: RuleDraft): number =>
  compareSections(a.section, b.section) ||
  (a.ranked.rank === b.ranked.rank
    ? (a.place?.index ?? -1) - (b.place?.index ?? -1)
    : a.ranked.rank - b.ranked.rank)

function layoutOf({ tailwind }: Cascade, replacements: Replacements, cluster: Cluster): unknown[] {
  const layout: unknown[] = []
  for (const placed of cluster) {
    const first = placed.utilities[0] as Utility
    // The place of a name's second definition is another object whenever the names are numbered again.
    const { later } = tailwind.positionOf(first.name)
    layout.push(first, placed.position, later, ...replacements.revertibleBy(placed))
  }
  return layout
}

/** Writes the rules of a cluster, or takes them from `last` as far as they are the same. */
function write(
  cascade: Cascade,
  replacements: Replacements,
  cluster: Cluster,
  classTests: ClassTests,
  last: Written | undefined,
): Written {
  const layout = layoutOf(cascade, replacements, cluster)
  const ranks: RankedUtility[][] = []
  for (const { utilities } of cluster)
    for (const each of utilities) ranks.push(cascade.ranksOf(each))
  const holds =
    last &&
    haveSameItems(last.layout, layout) &&
    [...last.tests.values()].every(({ test, text }) => classTests.widen(test) === text)
  const known = holds ? last : undefined
  if (known && haveSameItems(known.ranks, ranks)) return known
  const tests: Written["tests"] = known?.tests ?? new Map()
  const written: Written = {
    layout,
    tests,
    ranks,
    drafts: new Map(),
    rules: new Map(),
    sections: [],
  }
  const drafts = ranks.flat().flatMap((ranked) => {
    const [above, reverted] = [replacements.excludedFrom(ranked), replacements.revertedBy(ranked)]
    const inputs = [...above, ...reverted.map(({ property }) => property)]
    const made = reuse(known?.drafts.get(ranked), inputs, () =>
      draftsOf(cascade, replacements, ranked, { above, reverted }),
    )
    written.drafts.set(ranked, made)
    return made.result
  })
  const widen = (test: ClassTest): string =>
    obtain(tests, test.text, () => ({ test, text: classTests.widen(test) })).text
  const { sections } = written
  for (const joined of joinRanks(drafts.sort(compareDrafts))) {
    const first = joined[0] as RuleDraft
    const made = reuse(known?.rules.get(first), joined, () =>
      rulesOf(cascade, joinDrafts(joined), widen),
    )
    written.rules.set(first, made)
    const [{ section }, open] = [first, sections.at(-1)]
    if (!open || compareSections(open.section, section) !== 0) sections.push({ section, rules: [] })
    for (const rule of made.result) sections.at(-1)?.rules.push(rule)
  }
  return written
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
    for (const run of cascade.runs) {
      const replacements = obtain(
        this.#replacements,
        run,
        () => new Replacements(cascade, run.groups),
      )
      for (const cluster of run.clusters) {
        const key = cluster[0]?.utilities[0]
        const written = write(cascade, replacements, cluster, tests, before.get(key))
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
