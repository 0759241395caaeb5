import { type Conflict, isConflict } from "../cascade/conflicts.js"
import { type Contender, type Contest, decide, type RankedSheet } from "../cascade/decide.js"
import { covers, groupsOf } from "../cascade/groups.js"
import { obtain } from "../maps.js"
import { type List, tokenize } from "../read/lists/list.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Utility } from "../tailwind/utility.js"
import { differencesOf } from "../warnings/clashes.js"
import type { MergeRule } from "./merge-rules.js"

// The one comparison of classes before and after they are compiled, for aliases and for `migrate`.

/** A string of classes, and what becomes of it. */
export interface Classes {
  /** Its tokens, with a space between each two. */
  text: string
  /** The list that one of its utilities is compiled in. Nothing for one that stays plain. */
  listOf(name: string): List | undefined
}

/** Names for which styles alone do not tell the whole effect. */
export interface Exceptions {
  /** A utility that may have no effect, though a merger goes by its name. */
  mayVanish(name: string): boolean
  /** One that something looks for, so that it is not enough to hide its styles. */
  isSought(name: string): boolean
}

const contenderOf = ({ listOf }: Classes, utility: Utility): Contender => ({
  utility,
  list: listOf(utility.name),
})

/** Two class names that do not combine once compiled as they did before. The earlier may be no utility. */
export interface Difference {
  earlier: string
  later: string
  /** What happened before: the merger dropped the earlier, or the stylesheet let one of them win. */
  before: "dropped" | "earlier won" | "later won"
  /** Whether the later replaces the earlier if both are compiled. */
  isReplaceable: boolean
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
  readonly #tailwind: Tailwind
  readonly #outcomes = new Map<string, Map<string, Outcome[]>>()
  readonly #survivors = new Map<string, string[]>()

  constructor(tailwind: Tailwind) {
    this.#tailwind = tailwind
  }

  #outcomeOf(name: string, later: string[], { merge }: MergeRule, left: string[]): Outcome[] {
    const conflicts: Conflict[] = []
    const own = this.#tailwind.utility(name)
    for (const each of own ? later : []) {
      const other = this.#tailwind.utility(each)
      if (own && other && isConflict(this.#tailwind, own, other))
        conflicts.push({ earlier: own, later: other })
    }
    if (later.includes(name)) return [{ name, conflicts, droppedFor: undefined, isRepeated: true }]
    const droppedFor =
      merge && !left.includes(name)
        ? later.find((other) => merge(`${name} ${other}`) === other)
        : undefined
    return droppedFor || conflicts.length > 0 ? [{ name, conflicts, droppedFor }] : []
  }

  /** The outcomes between two texts, or within one if there is no `later`. */
  #outcomesOf(rule: MergeRule, earlier: string, later = ""): Outcome[] {
    const known = obtain(this.#outcomes, earlier, () => new Map())
    return obtain(known, `${rule.key}\n${later}`, () => {
      const left = tokenize(rule.merge?.(`${earlier} ${later}`) ?? "")
      if (later === "")
        return tokenize(earlier).flatMap((name, index, names) =>
          this.#outcomeOf(name, names.slice(index + 1), rule, left),
        )
      const others = this.#survivorsOf(rule, later)
      return this.#survivorsOf(rule, earlier).flatMap((name) =>
        this.#outcomeOf(name, others, rule, left),
      )
    })
  }

  #survivorsOf(rule: MergeRule, text: string): string[] {
    return obtain(this.#survivors, `${rule.key}\n${text}`, () => {
      const dropped = this.#outcomesOf(rule, text).filter(({ droppedFor }) => droppedFor)
      return tokenize(text).filter((name) => !dropped.some((each) => each.name === name))
    })
  }

  /** Pass one value twice for the differences within it. */
  between(
    sheet: RankedSheet,
    rule: MergeRule,
    earlier: Classes,
    later: Classes,
    exceptions?: Exceptions,
  ): Difference[] {
    const tailwind = this.#tailwind
    const groups = groupsOf(tailwind)
    const contestOf = (conflict: Conflict): Contest =>
      decide(sheet, contenderOf(earlier, conflict.earlier), contenderOf(later, conflict.later))
    const isCovered = ({ winner, loser }: Contest): boolean =>
      covers(groups.of(winner.utility), groups.of(loser.utility))
    const outcomes = this.#outcomesOf(rule, earlier.text, earlier === later ? "" : later.text)

    return outcomes.flatMap(({ name, conflicts, droppedFor, isRepeated }): Difference[] => {
      // The later copy decides, unless the earlier is plain and so counts as the latest.
      if (isRepeated && (earlier.listOf(name) || !later.listOf(name))) return []
      const isReplaceable = conflicts.some((each) =>
        groups.replaces(groups.of(each.later), groups.of(each.earlier)),
      )
      if (droppedFor) {
        const isGone = conflicts
          .map(contestOf)
          .some((each) => each.loser.utility.name === name && (each.isReplaced || isCovered(each)))
        return isGone && !exceptions?.mayVanish(droppedFor) && !exceptions?.isSought(name)
          ? []
          : [{ earlier: name, later: droppedFor, before: "dropped", isReplaceable }]
      }
      return conflicts.flatMap((conflict): Difference[] => {
        const asPlain = decide(sheet, { utility: conflict.earlier }, { utility: conflict.later })
        const contest = contestOf(conflict)
        const losesMore = contest.isReplaced && !isCovered(contest)
        const isTurned =
          contest.winner.utility !== asPlain.winner.utility && differencesOf(asPlain).length > 0
        if (!losesMore && !isTurned) return []
        const before = asPlain.winner.utility === conflict.earlier ? "earlier won" : "later won"
        return [{ earlier: name, later: conflict.later.name, before, isReplaceable }]
      })
    })
  }
}
