import { excludeEachOther } from "../cascade/conditions.js"
import { placeOfOrigin } from "../cascade/surprise-messages.js"
import { Syntax } from "../cascade/syntax.js"
import type { Ranked } from "../cascade/verdict.js"
import { displayPlace, type Place } from "../errors/diagnostic.js"
import type { Cause } from "../flow/calls.js"
import type { Unknown } from "../flow/expression.js"
import type { Joined, Origin } from "../flow/value.js"
import { obtain } from "../maps.js"
import { type List, tokenize } from "../read/list.js"
import type { Classes, Difference, Differences } from "./differences.js"
import type { LeftCalls } from "./left-calls.js"
import type { Joiner, Leaf, Meeting } from "./meetings.js"
import { inTurn, type MergeRule } from "./merge-rules.js"

/** What a comparison has to know of the project. */
export interface Facts {
  /** Each way in which something that joins classes may merge them. Nothing if that cannot be told. */
  rulesOf(by: Joined["by"]): MergeRule[] | undefined
  mayHoldUtilities(value: Unknown): boolean
  /** The names of aliased lists that stay in the string. */
  kept: ReadonlySet<string>
  /** Those of them that Tailwind knows, but has no CSS for. */
  dead: ReadonlySet<string>
  /** Whether the project's own CSS or code knows a name that is no utility. */
  isOwn(name: string): boolean
  /** Whether a selector or a script that cannot see compiled classes looks for a name. */
  isSought(name: string): boolean
}

export const UNKNOWN_FUNCTION: Cause = {
  kind: "unknown function",
  reason: "How its function merges classes cannot be told from the code.",
  isDoubt: true,
}

export const textOf = (origin: Origin): string =>
  origin.kind === "text" ? origin.text : [...origin.list.utilities, ...origin.list.kept].join(" ")

const listOf = (leaf: Leaf): List | undefined => (leaf.kind === "list" ? leaf.list : undefined)

function describe({ earlier, later, before }: Difference, first: Origin, second: Origin): string {
  const show = (name: string, origin: Origin): string =>
    `\`${name}\` (${displayPlace(placeOfOrigin(origin))})`
  const [a, b] = [show(earlier, first), first === second ? `\`${later}\`` : show(later, second)]
  if (before === "dropped")
    return `${a} is dropped for ${b}, and would apply if nothing merged them.`
  return `Tailwind's order decides between ${a} and the later ${b}, and would not once compiled.`
}

/** Holds each meeting as it is written against the cascade model, and leaves calls until the two agree. */
export class Comparison {
  readonly #left: LeftCalls
  readonly #facts: Facts
  readonly #differences: Differences
  readonly #syntax = new Syntax()
  readonly #rules = new Map<Joiner[], MergeRule[] | null>()
  readonly #classes = new Map<Origin, { plain: Classes; compiled: Classes }>()

  constructor(left: LeftCalls, facts: Facts, differences: Differences) {
    this.#left = left
    this.#facts = facts
    this.#differences = differences
  }

  /** Each way in which some mergers may work together. */
  #rulesOf(mergers: Joiner[]): MergeRule[] | null {
    return obtain(this.#rules, mergers, () => {
      const all = mergers.map(({ by }) => this.#facts.rulesOf(by))
      if (!all.every((rules) => rules !== undefined)) return null
      const count = Math.max(1, ...all.map(({ length }) => length))
      return Array.from({ length: count }, (_, at) =>
        inTurn(all.map((rules) => (rules[at] ?? rules[0]) as MergeRule)),
      )
    })
  }

  #classesOf(origin: Origin): Classes {
    const { kept, dead, isSought } = this.#facts
    const both = obtain(this.#classes, origin, () => {
      const plain: Classes = { text: tokenize(textOf(origin)).join(" "), dead, isSought }
      return { plain, compiled: { ...plain, list: listOf(origin), kept } }
    })
    return this.#left.isCompiled(listOf(origin)) ? both.compiled : both.plain
  }

  /** The innermost merger that has to stay, so that plain strings are merged as they are now. */
  #missingMerger(mergers: Joiner[]): Place | undefined {
    const keyOf = ({ by }: Joiner): string | undefined => this.#facts.rulesOf(by)?.[0]?.key
    const running = mergers.filter(({ call }) => !this.#left.isCompiled(call)).map(keyOf)
    return mergers.find((each) => !running.includes(keyOf(each)))?.call
  }

  #leaveAll({ earlier, later, mergers }: Meeting, cause: Cause): void {
    for (const each of [listOf(earlier), listOf(later), this.#missingMerger(mergers)])
      this.#left.leave(each, cause)
  }

  /** A plain utility counts as the latest. That is right for an unknown one only as a merger's last. */
  #compareUnknown(sheet: Ranked, meeting: Meeting, rules: MergeRule[]): void {
    const { earlier, later, place, mergers } = meeting
    const isCompiled = (leaf: Leaf): boolean => this.#left.isCompiled(listOf(leaf))
    const isMerged = rules.every(({ merge }) => merge)
    const { kept, dead } = this.#facts
    const list = listOf(earlier)
    const plain = [
      ...(list?.kept ?? []),
      ...(list?.utilities.filter((name) => kept.has(name)) ?? []),
    ]
    const hasPlain = plain.some((name) => sheet.tailwind.utility(name) && !dead.has(name))
    if (isMerged && isCompiled(earlier) && !hasPlain) return
    if (!isCompiled(earlier) && !isCompiled(later) && !this.#missingMerger(mergers)) return
    const styles = (leaf: Leaf): boolean =>
      leaf.kind === "unknown"
        ? this.#facts.mayHoldUtilities(leaf)
        : tokenize(textOf(leaf)).some((name) => sheet.tailwind.utility(name))
    if (!styles(earlier) || !styles(later)) return
    const reason = isMerged
      ? "A value that cannot be followed is merged with other classes, and is not the last after compiled ones."
      : "Its classes are joined with a value that cannot be followed, and nothing merges them."
    this.#leaveAll(meeting, { kind: "unknown value", reason, place, isDoubt: true })
  }

  #differenceOf(
    sheet: Ranked,
    earlier: Origin,
    later: Origin,
    rules: MergeRule[],
  ): Difference | undefined {
    const [first, second] = [this.#classesOf(earlier), this.#classesOf(later)]
    for (const rule of rules) {
      // A name with no CSS, such as a misspelt size, may as well stay on its element.
      const shows = ({ earlier: name }: Difference): boolean =>
        Boolean(sheet.tailwind.utility(name) ?? rule.isConfigured) || this.#facts.isOwn(name)
      const found = this.#differences.between(sheet, rule, first, second).find(shows)
      if (found) return found
    }
    return undefined
  }

  /** Leaves one more call if a meeting needs that. It may then need another. */
  compare(sheet: Ranked, meeting: Meeting): void {
    const { earlier, later, place, mergers, isTooLarge } = meeting
    const rules = this.#rulesOf(mergers)
    if (!rules) this.#leaveAll(meeting, UNKNOWN_FUNCTION)
    else if (isTooLarge) {
      const reason = "Too many strings meet to compare them all."
      this.#leaveAll(meeting, { kind: "bound", reason, place, isDoubt: true })
    } else if (earlier.kind === "unknown" || later.kind === "unknown")
      this.#compareUnknown(sheet, meeting, rules)
    else this.#compareKnown(sheet, meeting as Meeting<Origin>, rules)
  }

  #compareKnown(sheet: Ranked, meeting: Meeting<Origin>, rules: MergeRule[]): void {
    const { earlier, later, place, mergers } = meeting
    const left = this.#left
    const lists = [listOf(later), listOf(earlier)]
    if (!lists.some((list) => left.isCompiled(list)) && !this.#missingMerger(mergers)) return
    const difference = this.#differenceOf(sheet, earlier, later, rules)
    if (!difference) return
    if (earlier !== later && excludeEachOther(this.#syntax, { earlier, later, join: { place } }))
      return
    const cause: Cause = { kind: "order", reason: describe(difference, earlier, later), place }
    // A plain utility counts as the latest, so it may be enough to leave the side that should win.
    if (difference.before === "earlier won") lists.reverse()
    if (!lists.some((list) => left.leave(list, cause)))
      left.leave(this.#missingMerger(mergers), cause)
  }
}
