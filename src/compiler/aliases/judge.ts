import type { Diagnostic } from "../errors/diagnostic.js"
import type { Collection } from "../flow/collect.js"
import type { Outside } from "../flow/receivers.js"
import type { Trace } from "../flow/trace.js"
import { haveSameItems, obtain } from "../maps.js"
import { Packages } from "../outside/packages.js"
import type { FileVerdict } from "../read/aliased/file-verdict.js"
import { tokenize } from "../read/lists/list.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { Agreements } from "./agreements.js"
import { traceAlone } from "./alone.js"
import { type AppliedModules, applyVerdicts } from "./apply.js"
import { CallIndex } from "./call-index.js"
import { Comparison, UNKNOWN_FUNCTION } from "./comparison.js"
import { Differences } from "./differences.js"
import { Facts, type Setting } from "./facts.js"
import { LeftCalls } from "./left-calls.js"
import { Lookups } from "./lookups.js"
import { Lowered } from "./lowered.js"
import { type Meeting, type Meetings, meetingsOf, textOf } from "./meetings.js"
import { MergeRules } from "./merge-rules.js"
import { keptNamesOf, outcomesOf, reportUnheeded, warnOfKeptNames, warnOfWalks } from "./report.js"
import { Scans } from "./scanned.js"
import { Yields } from "./yields.js"

/** A name that is looked for stays beside the hash. Where it cannot, or its place counts, its call stays. */
function leaveSought(facts: Facts, left: LeftCalls): void {
  const { lists, sought, kept } = facts
  const names = facts.names.filter((name) => facts.isSought(name)).sort()
  for (const { kind, place, matches, isPositional } of sought) {
    for (const name of kind === "added" ? [] : names) {
      if ((kept.has(name) && !isPositional) || !matches(name)) continue
      const reason = `${kind === "selector" ? "A selector" : "A script"} looks for \`${name}\`.`
      for (const list of lists)
        if (list.utilities.includes(name)) left.leave(list, { kind: "sought", reason, place })
    }
  }
}

/** A class that a script adds may come beside any list, and nothing merges the two. */
function meetingsOfAdded({ lists, sought, setting }: Facts): Meeting[] {
  const added = sought.flatMap(({ kind, name, place }) =>
    kind === "added" && name && setting.tailwinds.some((each) => each.utility(name))
      ? [[name, place] as const]
      : [],
  )
  const mergers: Meeting["mergers"] = []
  return [...new Map(added)].flatMap(([text, place]) => {
    const later = { kind: "text", text, place } as const
    return lists.map(
      (list): Meeting => ({ earlier: { kind: "list", list }, later, place, mergers }),
    )
  })
}

function verdictsOf(
  { modules }: Collection,
  { kept }: Facts,
  left: LeftCalls,
  lowered: Lowered,
): Map<string, FileVerdict> {
  const verdicts = new Map<string, FileVerdict>()
  for (const module of modules) {
    const strings = lowered.in(module.source)
    if (module.calls.length + strings.length === 0) continue
    const names: string[] = []
    for (const call of kept.size > 0 ? module.calls : [])
      for (const { utilities } of left.causes.has(call) ? [] : call.lists)
        for (const name of utilities) if (kept.has(name) && !names.includes(name)) names.push(name)
    verdicts.set(module.source.file, {
      left: left.keysIn(module),
      kept: names.sort(),
      lowered: strings.map(({ key, name }) => [key, name]),
    })
  }
  return verdicts
}

/** Decides which aliased calls are compiled. Make a new one when packages change. */
export class Judge {
  readonly outside: Outside = { packages: new Packages() }
  readonly #calls = new CallIndex()
  readonly #lookups = new Lookups()
  readonly #rules = new MergeRules()
  readonly #meetings = new WeakMap<Trace, Meetings>()
  readonly #applied: AppliedModules = new WeakMap()
  readonly #agreements = new WeakMap<Tailwind, { agreements: Agreements; exceptions: unknown[] }>()
  #scans: Scans | undefined

  /** Call it when files come or go. */
  forgetFiles(): void {
    this.#scans = undefined
  }

  #agreementsUnder(tailwind: Tailwind, { exceptions }: Facts): Agreements {
    const known = this.#agreements.get(tailwind)
    if (known && haveSameItems(known.exceptions, exceptions)) return known.agreements
    const agreements = new Agreements()
    this.#agreements.set(tailwind, { agreements, exceptions })
    return agreements
  }

  /** Leaves calls until every element gets the styles that it has now, and gives what is then compiled. */
  #compare(
    collection: Collection,
    facts: Facts,
    left: LeftCalls,
    lowered: Lowered,
    apply: () => Collection,
  ): Collection {
    const { tailwinds, layer, rewrite, rankerOf } = facts.setting
    const found = facts.traces.map((trace) =>
      obtain(this.#meetings, trace, () => meetingsOf(trace)),
    )
    const meetings: Meeting[] = []
    for (const some of [...found.map((each) => each.meetings), meetingsOfAdded(facts)])
      for (const meeting of some) meetings.push(meeting)
    const yields = new Yields(rewrite === "judged" ? meetings : [])
    const comparisons = tailwinds.map((tailwind) => {
      const agreements = this.#agreementsUnder(tailwind, facts)
      const texts = new Set<string>()
      for (const { origins } of found)
        for (const each of origins) if (!agreements.knows(each)) texts.add(textOf(each))
      const { added } = agreements.lists.since(collection.lists)
      tailwind.learn(
        [...texts].flatMap(tokenize).concat(added.flatMap(({ utilities }) => utilities)),
      )
      const differences = new Differences(tailwind)
      return {
        tailwind,
        comparison: new Comparison(facts, differences, agreements, left, lowered, yields),
      }
    })
    const changes = (): number => left.causes.size + lowered.changes
    // The ranks depend on which lists are compiled, so the last round has to change nothing.
    for (;;) {
      const [count, applied] = [changes(), apply()]
      for (const { tailwind, comparison } of comparisons) {
        const sheet = { tailwind, layer, ranking: rankerOf(tailwind).rank(applied) }
        for (const meeting of meetings)
          for (let before = -1; before < changes(); comparison.compare(sheet, meeting))
            before = changes()
      }
      if (count === changes()) return { ...applied, yields: yields.byList }
    }
  }

  /** The collection without the calls that stay, and with an account of all. */
  judge(collection: Collection, setting: Setting, diagnostics: Diagnostic[]): Collection {
    const { modules, traces } = collection
    const { tailwinds, folder, scan, layer, rewrite } = setting
    if (this.#scans?.tailwinds !== tailwinds)
      this.#scans = new Scans(tailwinds, folder, scan, this.outside)
    const facts = new Facts(collection, setting, {
      calls: this.#calls.update(modules),
      lookups: this.#lookups,
      rules: this.#rules,
      scans: this.#scans,
    })
    const left = new LeftCalls(this.#calls)
    const lowered = new Lowered(rewrite === "judged" && layer === "utilities")
    const apply = (): Collection =>
      applyVerdicts(
        this.#applied,
        collection,
        verdictsOf(collection, facts, left, lowered),
        modules.flatMap(({ source }) => lowered.in(source).map(({ list }) => list)),
      )

    for (const module of rewrite === "alone" ? modules : [])
      if (module.calls.length > 0) left.leaveEscaped(traceAlone(module))
    // Where the JS does not heed the project, these are all the calls that really stay.
    const unjudged =
      rewrite === "judged" ? undefined : { causes: new Map(left.causes), collection: apply() }
    if (unjudged) left.doubts = new Map()

    for (const [at, { calls }] of modules.entries())
      for (const { name, place } of calls)
        if (!facts.rulesOf(traces[at]?.joiners.get(name))) left.leave(place, UNKNOWN_FUNCTION)
    for (const trace of facts.traces) {
      left.leaveEscaped(trace)
      for (const string of trace.escapedStrings) lowered.restore(string)
    }
    leaveSought(facts, left)
    const judged = this.#compare(collection, facts, left, lowered, apply)

    const keptNames = keptNamesOf(facts)
    diagnostics.push(
      ...warnOfKeptNames(keptNames, facts),
      ...warnOfWalks(facts.sought),
      ...(unjudged ? reportUnheeded(left, unjudged.causes, rewrite === "library") : []),
    )
    const calls = outcomesOf(collection, unjudged?.causes ?? left.causes)
    return { ...(unjudged?.collection ?? judged), calls, keptNames }
  }
}
