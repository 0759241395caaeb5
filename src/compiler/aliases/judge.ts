import { rankClasses } from "../cascade/rank.js"
import type { Ranked } from "../cascade/verdict.js"
import type { Layer } from "../config/config.js"
import type { Diagnostic } from "../errors/diagnostic.js"
import { stampOf } from "../files/paths.js"
import type { KeptName } from "../flow/calls.js"
import type { Collection } from "../flow/collect.js"
import type { Unknown } from "../flow/expression.js"
import { isUnread, kindOf, type Outside } from "../flow/receivers.js"
import type { Trace } from "../flow/trace.js"
import { isClassKey, packageOf } from "../flow/unknown.js"
import { obtain } from "../maps.js"
import { Packages } from "../outside/packages.js"
import type { Sought } from "../outside/sought.js"
import type { FileVerdict } from "../read/file-verdict.js"
import { type List, tokenize } from "../read/list.js"
import type { Scan } from "../scan/scan.js"
import { isUnknownToken } from "../tailwind/diagnose.js"
import { canStartUtility } from "../tailwind/prefixes.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { traceAlone } from "./alone.js"
import { applyVerdicts } from "./apply.js"
import { Comparison, type Facts, textOf, UNKNOWN_FUNCTION } from "./comparison.js"
import { Differences } from "./differences.js"
import { LeftCalls } from "./left-calls.js"
import { isTestFile, Lookups } from "./lookups.js"
import { type Meeting, meetingsOf } from "./meetings.js"
import { MergeRules, NO_MERGE } from "./merge-rules.js"
import { outcomesOf, reportUnheeded, warnOfKeptNames, warnOfWalks } from "./report.js"
import { Scanned } from "./scanned.js"

/** What a verdict depends on, besides the sources. */
export interface Setting {
  /** The project's package. */
  folder: string
  scan: Scan
  /** One for each Tailwind entry. The JS is the same under all of them, so a call must be exact under each. */
  tailwinds: Tailwind[]
  layer: Layer
  /** Whether the JS heeds the verdicts, or goes by each file alone, or compiles all calls as a library does. */
  rewrite: "judged" | "alone" | "library"
}

/** One judgement of a project's aliased calls. */
interface Trial extends Setting {
  collection: Collection
  /** The aliased lists. */
  lists: List[]
  traces: Trace[]
  sought: Sought[]
  left: LeftCalls
}

const STYLESHEET = /\.(?:s?css|sass|less)(?:\?|$)/

const isSought = ({ sought }: Trial, name: string): boolean =>
  sought.some(({ kind, matches }) => kind !== "added" && matches(name))

/** A name that is looked for stays beside the hash. That is not enough where its place in the string counts. */
function leaveSought({ lists, sought, left }: Trial, kept: ReadonlySet<string>): void {
  const names = new Set(lists.flatMap(({ utilities }) => utilities))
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
function meetingsOfAdded({ lists, sought, tailwinds }: Trial): Meeting[] {
  const added = new Map(
    sought.flatMap(({ kind, name, place }) => (kind === "added" && name ? [[name, place]] : [])),
  )
  const mergers: Meeting["mergers"] = []
  return [...added]
    .filter(([name]) => tailwinds.some((tailwind) => tailwind.utility(name)))
    .flatMap(([text, place]) =>
      lists.map(
        (list): Meeting => ({
          earlier: { kind: "list", list },
          later: { kind: "text", text, place },
          place,
          mergers,
        }),
      ),
    )
}

function verdictsOf(
  { collection, left }: Trial,
  kept: ReadonlySet<string>,
): Map<string, FileVerdict> {
  const verdicts = new Map<string, FileVerdict>()
  for (const module of collection.modules) {
    if (module.calls.length === 0) continue
    const lists = module.calls.flatMap((call) => (left.causes.has(call) ? [] : call.lists))
    const names = lists.flatMap(({ utilities }) => utilities.filter((name) => kept.has(name)))
    verdicts.set(module.source.file, {
      left: left.keysIn(module),
      kept: [...new Set(names)].sort(),
    })
  }
  return verdicts
}

/** Decides which aliased calls are compiled. Make a new one when files come or go, or packages change. */
export class Judge {
  readonly outside: Outside = { packages: new Packages() }
  readonly #lookups = new Lookups()
  readonly #rules = new MergeRules()
  readonly #differences = new WeakMap<Tailwind, Differences>()
  readonly #scanned = new WeakMap<Tailwind, Scanned>()

  #scannedBy({ tailwinds, folder, scan }: Setting): Scanned[] {
    return tailwinds.map((each) =>
      obtain(this.#scanned, each, () => new Scanned(each, folder, scan)),
    )
  }

  #isOwn(trial: Trial, name: string): boolean {
    return isSought(trial, name) || this.#lookups.hasSelectorFor(name)
  }

  /** The names that stay in the string: those that are looked for, or have no CSS under some entry. */
  #findKept(trial: Trial): Map<string, KeptName["why"]> {
    const { lists, tailwinds, collection } = trial
    const kept = new Map<string, KeptName["why"]>()
    const names = new Set(lists.flatMap(({ utilities }) => utilities))
    for (const tailwind of tailwinds) tailwind.learn(names)
    if (trial.rewrite !== "judged") return kept
    const modules = new Map(collection.modules.map((module) => [module.source.file, module]))
    const versionOf = (file: string): unknown => modules.get(file) ?? stampOf(file)
    const missed = this.#scannedBy(trial).map((each) => each.findMissed(lists, versionOf))
    for (const name of names) {
      const unknown = tailwinds.filter((tailwind) => isUnknownToken(tailwind, name)).length
      if (unknown > 0)
        kept.set(name, unknown < tailwinds.length || this.#isOwn(trial, name) ? "own" : "unknown")
      else if (missed.every((each) => each.has(name))) kept.set(name, "unscanned")
      else if (isSought(trial, name)) kept.set(name, "own")
    }
    return kept
  }

  #factsOf(trial: Trial, why: Map<string, KeptName["why"]>): Facts {
    const { traces, scan } = trial
    const tvSettings = traces.flatMap((trace) => trace.tvSettings)
    const called = new Set(traces.flatMap((trace) => [...trace.called]))
    const mayHoldUtilities = (value: Unknown): boolean => {
      const { source, key, isData, prefix } = value
      if (source === "blank") return false
      if (!source) return !prefix || trial.tailwinds.some((each) => canStartUtility(each, prefix))
      // A function that nothing calls is unused, or else a page, which is given data but no classes.
      if (source.kind === "function")
        return !called.has(source) && (!isClassKey(key) || scan.documents.length > 0)
      const { external } = packageOf(value) ?? source
      if (isData || isUnread(this.outside, external)) return true
      const kind = kindOf(this.outside, external)
      if (!kind.isInstalled) return !isClassKey(key) && !STYLESHEET.test(external.specifier)
      return (
        kind.hasUtilities || this.#scannedBy(trial).some(({ packages }) => packages.has(kind.name))
      )
    }
    const known = new Map<object, ReturnType<Facts["rulesOf"]>>()
    return {
      rulesOf: (by) => {
        if (typeof by !== "object") return by === "unknown" ? undefined : [NO_MERGE]
        return obtain(known, by, () => this.#rules.of(by, tvSettings))
      },
      mayHoldUtilities,
      kept: new Set(why.keys()),
      dead: new Set([...why.keys()].filter((name) => why.get(name) === "unscanned")),
      isOwn: (name) => this.#isOwn(trial, name),
      isSought: (name) => isSought(trial, name),
    }
  }

  /** Leaves calls until every element gets the styles that it has now. */
  #compare(trial: Trial, facts: Facts): void {
    const { collection, traces, tailwinds, layer, left } = trial
    const meetings = [...traces.flatMap(meetingsOf), ...meetingsOfAdded(trial)]
    const leaves = new Set(meetings.flatMap(({ earlier, later }) => [earlier, later]))
    const names = [...leaves].flatMap((each) =>
      each.kind === "unknown" ? [] : tokenize(textOf(each)),
    )
    const comparisons = tailwinds.map((tailwind) => {
      tailwind.learn([...names, ...collection.lists.flatMap(({ utilities }) => utilities)])
      const differences = obtain(this.#differences, tailwind, () => new Differences(tailwind))
      return { tailwind, comparison: new Comparison(left, facts, differences) }
    })
    // The ranks depend on which lists are compiled, so the last round has to leave nothing more.
    for (let count = -1; count < left.causes.size; ) {
      count = left.causes.size
      const { classes, joins } = applyVerdicts(collection, verdictsOf(trial, facts.kept))
      for (const { tailwind, comparison } of comparisons) {
        const options = { tailwind, layer, byRankAlone: trial.rewrite === "library" }
        const sheet: Ranked = { tailwind, layer, ranking: rankClasses(classes, joins, options, []) }
        for (const meeting of meetings) {
          for (let before = -1; before < left.causes.size; comparison.compare(sheet, meeting))
            before = left.causes.size
        }
      }
    }
  }

  /** The collection without the calls that stay, and with an account of all. */
  judge(collection: Collection, setting: Setting, diagnostics: Diagnostic[]): Collection {
    const { modules } = collection
    const loaded = new Set(setting.tailwinds.flatMap(({ loaded }) => [...loaded.files]))
    const left = new LeftCalls(modules)
    const trial: Trial = {
      ...setting,
      collection,
      lists: collection.lists.filter((list) => left.callOf(list)),
      traces: collection.traces.filter((_, at) => !isTestFile(modules[at]?.source.file ?? "")),
      sought: this.#lookups
        .update(setting.scan, modules, loaded)
        .filter(({ isOnRoot }) => !isOnRoot),
      left,
    }
    const why = this.#findKept(trial)
    const facts = this.#factsOf(trial, why)
    if (setting.rewrite === "alone")
      for (const module of modules)
        if (module.calls.length > 0) left.leaveEscaped(traceAlone(module))
    // Where the JS does not heed the rest, these are the calls that really stay.
    const unjudged = setting.rewrite === "judged" ? undefined : new Map(left.causes)
    const fixed = unjudged && verdictsOf(trial, facts.kept)
    if (unjudged) left.doubts = new Map()

    for (const [at, { calls }] of modules.entries())
      for (const { name, place } of calls)
        if (!facts.rulesOf(collection.traces[at]?.joiners.get(name)))
          left.leave(place, UNKNOWN_FUNCTION)
    for (const trace of trial.traces) left.leaveEscaped(trace)
    leaveSought(trial, facts.kept)
    this.#compare(trial, facts)

    const keptNames = trial.lists.flatMap((list) =>
      [...new Set(list.utilities)].flatMap((name) => {
        const reason = why.get(name)
        return reason ? [{ name, list, why: reason }] : []
      }),
    )
    const isScanned = (file: string): boolean =>
      this.#scannedBy(setting).some((each) => each.reads(file))
    diagnostics.push(
      ...warnOfKeptNames(keptNames, setting.tailwinds[0] as Tailwind, isScanned),
      ...warnOfWalks(trial.sought),
      ...(unjudged ? reportUnheeded(left, unjudged, setting.rewrite === "library") : []),
    )
    return {
      ...applyVerdicts(collection, fixed ?? verdictsOf(trial, facts.kept)),
      calls: outcomesOf(collection, unjudged ?? left.causes),
      keptNames,
    }
  }
}
