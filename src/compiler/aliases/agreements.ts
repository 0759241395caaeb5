import type { RankedSheet } from "../cascade/decide.js"
import { Changes } from "../changes.js"
import type { Origin } from "../flow/value.js"
import { haveSameItems, obtain } from "../maps.js"
import { type List, tokenize } from "../read/lists/list.js"
import { parseForBuild } from "../read/syntax/parse.js"
import { Syntax } from "../read/syntax/reparse.js"
import type { Classes } from "./differences.js"
import type { Facts } from "./facts.js"
import { type Joiner, textOf } from "./meetings.js"
import { inTurn, type MergeRule } from "./merge-rules.js"

/** A string in one state: compiled or not, and with some names kept. */
export interface StringState extends Classes {
  /** Its list, if that is compiled. */
  list: List | undefined
  /** The later sides with which it has given the same styles before and after, and under which terms. */
  agreesWith: WeakMap<StringState, { rules: MergeRule[]; relation: number }>
}

const contentOf = (origin: Origin): List | string =>
  origin.kind === "list" ? origin.list : origin.text

/** All that the cascade model asks of the ranking about two lists, as one number. */
function relationOf(
  { ranking }: RankedSheet,
  { list: a }: StringState,
  { list: b }: StringState,
): number {
  if (!a || !b) return 0
  const { ranks, overrides } = ranking
  const lead = Math.sign((ranks.get(a.name) ?? 0) - (ranks.get(b.name) ?? 0))
  const overridesOther = (one: List, other: List): number =>
    overrides.get(other.name)?.has(one.name) ? 1 : 0
  return 4 * lead + 2 * overridesOther(a, b) + overridesOther(b, a)
}

/**
 * Remembers the pairs of strings in which compiling changes nothing, so that a save compares only its own.
 * It holds for one Tailwind and layer, and for as long as `Facts.exceptions` are the same.
 */
export class Agreements {
  readonly syntax = new Syntax(parseForBuild)
  /** Tells the lists that Tailwind has yet to be shown. */
  readonly lists = new Changes<List>()
  readonly #sides = new WeakMap<
    Origin,
    { content: List | string; compiled: string[]; side: StringState }
  >()
  readonly #rulesByMergers = new WeakMap<Joiner[], MergeRule[] | null>()
  readonly #rulesByKey = new Map<string, MergeRule[]>()

  /** Whether it has met a string with its present text. */
  knows(origin: Origin): boolean {
    return this.#sides.get(origin)?.content === contentOf(origin)
  }

  /** `compiled` are the utilities that are compiled, each in the list that `listOf` gives. */
  sideOf(
    origin: Origin,
    list: List | undefined,
    compiled: string[],
    listOf: Classes["listOf"] = () => undefined,
  ): StringState {
    const known = this.#sides.get(origin)
    const isAlike =
      known !== undefined &&
      known.side.list?.name === list?.name &&
      haveSameItems(known.compiled, compiled)
    if (isAlike && known.content === contentOf(origin)) return known.side
    const text = tokenize(textOf(origin)).join(" ")
    // Each list of a saved file is a new object, and most say what they said before.
    const isSame =
      isAlike && known.side.text === text && known.side.list?.standing === list?.standing
    const lists = new Map(compiled.map((name) => [name, listOf(name)]))
    // A closure would keep `listOf` alive, and with it the whole comparison of this save.
    const side: StringState = isSame
      ? known.side
      : { text, list, listOf: lists.get.bind(lists), agreesWith: new WeakMap() }
    this.#sides.set(origin, { content: contentOf(origin), compiled, side })
    return side
  }

  /** Each way in which some mergers may work together. Equal answers are one array. */
  rulesOf(mergers: Joiner[], facts: Facts): MergeRule[] | null {
    return obtain(this.#rulesByMergers, mergers, () => {
      const all = mergers.map(({ by }) => facts.rulesOf(by))
      if (!all.every((rules) => rules !== undefined)) return null
      const count = Math.max(1, ...all.map(({ length }) => length))
      const ways = Array.from({ length: count }, (_, at) =>
        inTurn(all.map((rules) => (rules[at] ?? rules[0]) as MergeRule)),
      )
      return obtain(this.#rulesByKey, ways.map(({ key }) => key).join("\0"), () => ways)
    })
  }

  has(sheet: RankedSheet, earlier: StringState, later: StringState, rules: MergeRule[]): boolean {
    const terms = earlier.agreesWith.get(later)
    return terms?.rules === rules && terms.relation === relationOf(sheet, earlier, later)
  }

  add(sheet: RankedSheet, earlier: StringState, later: StringState, rules: MergeRule[]): void {
    earlier.agreesWith.set(later, { rules, relation: relationOf(sheet, earlier, later) })
  }
}
