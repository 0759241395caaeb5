import { createRequire } from "node:module"
import path from "node:path"
import { differencesOf } from "../../../compiler/cascade/clashes.js"
import { type Conflict, conflictsBetween } from "../../../compiler/cascade/conflicts.js"
import { covers, groupsOf } from "../../../compiler/cascade/groups.js"
import type { Sheet } from "../../../compiler/cascade/sheet.js"
import { decide, type Verdict } from "../../../compiler/cascade/verdict.js"
import type { Place } from "../../../compiler/errors/diagnostic.js"
import { obtain } from "../../../compiler/maps.js"
import type { Merge } from "../../../compiler/read/class-libraries.js"
import { type List, tokenize } from "../../../compiler/read/list.js"
import type { Tailwind } from "../../../compiler/tailwind/tailwind.js"
import type { Utility } from "../../../compiler/tailwind/utility.js"

/** A string or a list of the converted code. */
export interface Classes {
  /** Its tokens, with a space between each two. */
  text: string
  /** Missing if it stays plain. */
  list?: List
  /** Where it is in the code before. */
  place: Place
}

/** Two class names that do not combine after the conversion as they did before. */
export interface Difference {
  earlier: string
  later: string
  /** What happened before: the merger dropped the earlier, or the stylesheet let one of them win. */
  before: "dropped" | "earlier won" | "later won"
  /** Whether the later replaces the earlier if both are compiled. */
  isReplaceable: boolean
}

type Merger = (classes: string) => string

/** The project's own merger, since only that can tell what it drops. A configured one cannot be run. */
function loadMerger(root: string, merge: Merge): Merger | null {
  const require = createRequire(path.join(root, "index.js"))
  // Older versions of tailwind-variants leave the merging to tailwind-merge.
  for (const name of merge === "custom" || merge === "none" ? [] : [merge, "tailwind-merge"]) {
    try {
      const { twMerge } = require(name)
      if (typeof twMerge === "function") return twMerge
    } catch {
      // It is not installed, so the next one is tried.
    }
  }
  return null
}

/** What became of a utility before: its conflicts, and the name for which it was dropped, if any. */
interface Outcome {
  name: string
  conflicts: Conflict[]
  droppedFor: string | undefined
  /** Whether the later classes have it too. */
  isRepeated?: boolean
}

/** Holds what a merger and Tailwind's order gave against the cascade model's verdicts. */
export class Differences {
  readonly #root: string
  readonly #tailwind: Tailwind
  readonly #mergers = new Map<Merge, Merger | null>()
  readonly #outcomes = new Map<string, Map<string, Outcome[]>>()
  readonly #survivors = new Map<string, string[]>()

  constructor(root: string, tailwind: Tailwind) {
    this.#root = root
    this.#tailwind = tailwind
  }

  #utilitiesOf(names: string[]): Utility[] {
    return names.flatMap((name) => this.#tailwind.utility(name) ?? [])
  }

  #outcomeOf(name: string, later: string[], merge: Merge, left?: string[]): Outcome[] {
    const tailwind = this.#tailwind
    const utility = tailwind.utility(name)
    if (!utility) return []
    const groups = groupsOf(tailwind)
    const conflicts = conflictsBetween(tailwind, [utility], this.#utilitiesOf(later))
    const merger = this.#mergerOf(merge)
    if (later.includes(name)) return [{ name, conflicts, droppedFor: undefined, isRepeated: true }]
    let droppedFor: string | undefined
    // A configured merger is taken to know the project's utilities as well as tailfold does.
    if (merge !== "none" && !merger)
      droppedFor =
        conflicts.find((each) => groups.replaces(groups.of(each.later), groups.of(utility)))?.later
          .name ?? this.#invalidOverrideOf(name, later)
    else if (merger && !left?.includes(name))
      droppedFor = later.find((other) => merger(`${name} ${other}`) === other)
    return droppedFor || conflicts.length > 0 ? [{ name, conflicts, droppedFor }] : []
  }

  /** A name without CSS, such as a misspelt colour, displaces a utility under any config. */
  #invalidOverrideOf(name: string, later: string[]): string | undefined {
    const merger = this.#mergerOf("tailwind-variants")
    return later.find(
      (other) => !this.#tailwind.utility(other) && merger?.(`${name} ${other}`) === other,
    )
  }

  #mergerOf(merge: Merge): Merger | null {
    return obtain(this.#mergers, merge, () => loadMerger(this.#root, merge))
  }

  /** The outcomes between two texts, or within one if there is no `later`. */
  #outcomesOf(merge: Merge, earlier: string, later = ""): Outcome[] {
    const known = obtain(this.#outcomes, earlier, () => new Map())
    return obtain(known, `${merge} ${later}`, () => {
      const left = tokenize(this.#mergerOf(merge)?.(`${earlier} ${later}`) ?? "")
      if (later === "")
        return tokenize(earlier).flatMap((name, index, names) =>
          this.#outcomeOf(name, names.slice(index + 1), merge, left),
        )
      const others = this.#survivorsOf(merge, later)
      return this.#survivorsOf(merge, earlier).flatMap((name) =>
        this.#outcomeOf(name, others, merge, left),
      )
    })
  }

  #survivorsOf(merge: Merge, text: string): string[] {
    return obtain(this.#survivors, `${merge} ${text}`, () => {
      const dropped = this.#outcomesOf(merge, text).filter(({ droppedFor }) => droppedFor)
      return tokenize(text).filter((name) => !dropped.some((each) => each.name === name))
    })
  }

  /** Pass one value twice for the differences within it. */
  between(sheet: Sheet, merge: Merge, earlier: Classes, later: Classes): Difference[] {
    const tailwind = this.#tailwind
    const groups = groupsOf(tailwind)
    const verdictOn = (conflict: Conflict): Verdict =>
      decide(
        sheet,
        { utility: conflict.earlier, list: earlier.list },
        { utility: conflict.later, list: later.list },
      )
    const isCovered = ({ winner, loser }: Verdict): boolean =>
      covers(groups.of(winner.utility), groups.of(loser.utility))
    const outcomes = this.#outcomesOf(merge, earlier.text, earlier === later ? "" : later.text)

    return outcomes.flatMap(({ name, conflicts, droppedFor, isRepeated }): Difference[] => {
      // The later copy decides, unless the earlier is plain and so counts as the latest.
      if (isRepeated && (earlier.list || !later.list)) return []
      const isReplaceable = conflicts.some((each) =>
        groups.replaces(groups.of(each.later), groups.of(each.earlier)),
      )
      if (droppedFor) {
        const isGone = conflicts
          .map(verdictOn)
          .some((each) => each.loser.utility.name === name && (each.isReplaced || isCovered(each)))
        return isGone
          ? []
          : [{ earlier: name, later: droppedFor, before: "dropped", isReplaceable }]
      }
      return conflicts.flatMap((conflict): Difference[] => {
        const asPlain = decide(sheet, { utility: conflict.earlier }, { utility: conflict.later })
        const verdict = verdictOn(conflict)
        const losesMore = verdict.isReplaced && !isCovered(verdict)
        const isTurned =
          verdict.winner.utility !== asPlain.winner.utility && differencesOf(asPlain).length > 0
        if (!losesMore && !isTurned) return []
        const before = asPlain.winner.utility === conflict.earlier ? "earlier won" : "later won"
        return [{ earlier: name, later: conflict.later.name, before, isReplaceable }]
      })
    })
  }
}
