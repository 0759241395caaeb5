import type { Ranker } from "../cascade/ranker.js"
import type { Layer } from "../config/config.js"
import { stampOf } from "../files/paths.js"
import type { KeptName } from "../flow/calls.js"
import type { Collection } from "../flow/collect.js"
import type { FunctionExpression, Unknown } from "../flow/expression.js"
import type { Trace } from "../flow/trace.js"
import { packageOf } from "../flow/unknown.js"
import type { Joined } from "../flow/value.js"
import { obtain } from "../maps.js"
import type { Sought } from "../outside/sought.js"
import { isClassKey } from "../read/definitions/definition.js"
import type { List } from "../read/lists/list.js"
import type { Scan } from "../scan/scan.js"
import { isUnknownToken } from "../tailwind/diagnose.js"
import { canStartUtility } from "../tailwind/prefixes.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { CallIndex } from "./call-index.js"
import { isTestFile, type Lookups } from "./lookups.js"
import { type MergeRule, type MergeRules, NO_MERGE } from "./merge-rules.js"
import type { Scans } from "./scanned.js"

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
  /** The sheet then needs the same ranking. */
  rankerOf(tailwind: Tailwind): Ranker
}

/** What is kept from one build to the next. */
interface Memory {
  calls: CallIndex
  lookups: Lookups
  rules: MergeRules
  scans: Scans
}

const STYLESHEET = /\.(?:s?css|sass|less)(?:\?|$)/

/** What holds for a project whichever of its calls are compiled. */
export class Facts {
  readonly setting: Setting
  /** The aliased lists. */
  readonly lists: List[]
  /** Their utilities. */
  readonly names: string[]
  readonly traces: Trace[]
  readonly sought: Sought[]
  /** The names of aliased lists that stay in the string: they are looked for, or lack CSS under some entry. */
  readonly kept = new Map<string, KeptName["why"]>()
  readonly #memory: Memory
  readonly #called = new Set<FunctionExpression>()
  readonly #tvSettings: unknown[]
  readonly #rules = new Map<object, MergeRule[] | undefined>()

  constructor({ modules, traces }: Collection, setting: Setting, memory: Memory) {
    this.setting = setting
    this.#memory = memory
    const { calls } = memory
    this.lists = calls.lists
    this.traces = traces.filter((_, at) => !isTestFile(modules[at]?.source.file ?? ""))
    for (const { called } of this.traces) for (const each of called) this.#called.add(each)
    this.#tvSettings = this.traces.flatMap(({ tvSettings }) => tvSettings)
    const loaded = new Set(setting.tailwinds.flatMap(({ loaded }) => [...loaded.files]))
    this.sought = memory.lookups.update(setting.scan, calls.modules, loaded)

    const { tailwinds, rewrite } = setting
    const names = [...calls.names.keys()]
    this.names = names
    for (const tailwind of tailwinds) tailwind.learn(names)
    if (rewrite !== "judged") return
    const versionOf = (file: string): unknown => calls.modules.get(file) ?? stampOf(file)
    const missed = memory.scans.all.map((each) => each.findMissed(this.lists, versionOf))
    for (const name of names) {
      const unknown = tailwinds.filter((tailwind) => isUnknownToken(tailwind, name)).length
      if (unknown > 0)
        this.kept.set(name, unknown < tailwinds.length || this.isOwn(name) ? "own" : "unknown")
      else if (missed.every((each) => each.has(name))) this.kept.set(name, "unscanned")
      else if (this.isSought(name)) this.kept.set(name, "own")
    }
  }

  /** What a comparison of two strings depends on, besides them and their ranks. */
  get exceptions(): unknown[] {
    const dead = [...this.kept.keys()].filter((name) => this.isDead(name)).sort()
    return [this.setting.layer, ...dead, ...this.sought, ...this.#tvSettings]
  }

  /** Whether a selector or a script that cannot see compiled classes looks for a name. */
  isSought(name: string): boolean {
    return this.#memory.lookups.isSought(name)
  }

  /** Whether the project's own CSS or code knows a name. */
  isOwn(name: string): boolean {
    return this.isSought(name) || this.#memory.lookups.hasSelectorFor(name)
  }

  /** Whether Tailwind knows a name, but its scanner finds it nowhere. */
  isDead(name: string): boolean {
    return this.kept.get(name) === "unscanned"
  }

  /** Whether a name has no CSS, or a script may take it off its element. */
  mayVanish(name: string): boolean {
    if (!this.isSought(name)) return this.isDead(name)
    return this.sought.some(({ kind, matches }) => kind !== "selector" && matches(name))
  }

  isScanned(file: string): boolean {
    return this.#memory.scans.all.some((each) => each.reads(file))
  }

  /** Each way in which something that joins classes may merge them. Nothing if that cannot be told. */
  rulesOf(by: Joined["by"]): MergeRule[] | undefined {
    if (typeof by !== "object") return by === "unknown" ? undefined : [NO_MERGE]
    return obtain(this.#rules, by, () => this.#memory.rules.of(by, this.#tvSettings))
  }

  /** Whether a value comes from a package that has utilities of its own, which nothing has merged yet. */
  isOfStyledPackage(value: Unknown): boolean {
    const external = packageOf(value)?.external
    return external !== undefined && this.#memory.scans.kindOf(external) === "styled"
  }

  mayHoldUtilities(value: Unknown): boolean {
    const { source, key, isData, prefix } = value
    const { tailwinds, scan } = this.setting
    if (source === "blank") return false
    if (!source) return !prefix || tailwinds.some((each) => canStartUtility(each, prefix))
    // A function that nothing calls is unused, or else a page, which is given data but no classes.
    if (source.kind === "function")
      return !this.#called.has(source) && (!isClassKey(key) || scan.documents.length > 0)
    const { external } = source
    const kind = isData ? "unread" : this.#memory.scans.kindOf(external)
    if (kind !== "other") return kind !== "installed"
    return !isClassKey(key) && !STYLESHEET.test(external.specifier)
  }
}
