import { excludeEachOther } from "../cascade/conditions.js"
import { placeOfOrigin } from "../cascade/surprise-messages.js"
import { Syntax } from "../cascade/syntax.js"
import type { Ranked } from "../cascade/verdict.js"
import { displayPlace, type Place } from "../errors/diagnostic.js"
import type { Cause } from "../flow/calls.js"
import type { Origin } from "../flow/value.js"
import { obtain } from "../maps.js"
import { type List, tokenize } from "../read/list.js"
import type { Classes, Difference, Differences } from "./differences.js"
import type { Facts } from "./facts.js"
import type { LeftCalls } from "./left-calls.js"
import type { Lowered } from "./lowered.js"
import { type Joiner, type Leaf, type Meeting, textOf } from "./meetings.js"
import { inTurn, type MergeRule } from "./merge-rules.js"
import type { Yields } from "./yields.js"

export const UNKNOWN_FUNCTION: Cause = {
  kind: "unknown function",
  reason: "How its function merges classes cannot be told from the code.",
  isDoubt: true,
}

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
  readonly #lowered: Lowered
  readonly #yields: Yields
  readonly #facts: Facts
  readonly #differences: Differences
  readonly #syntax = new Syntax()
  readonly #rules = new Map<Joiner[], MergeRule[] | null>()
  readonly #classes = new Map<Origin, Classes>()

  constructor(
    facts: Facts,
    differences: Differences,
    left: LeftCalls,
    lowered: Lowered,
    yields: Yields,
  ) {
    this.#yields = yields
    this.#lowered = lowered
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
    return obtain(this.#classes, origin, () => ({
      text: tokenize(textOf(origin)).join(" "),
      listOf: (name) => {
        if (origin.kind === "text") return this.#lowered.of(origin)?.get(name)
        const isPlain = this.#facts.kept.has(name) || origin.list.kept.includes(name)
        return !isPlain && this.#left.isCompiled(origin.list) ? origin.list : undefined
      },
    }))
  }

  /** Whether compiling changes a leaf's text. */
  #isCompiled(leaf: Leaf): boolean {
    return leaf.kind === "text"
      ? Boolean(this.#lowered.of(leaf)?.size)
      : this.#left.isCompiled(listOf(leaf))
  }

  /** Leaves a leaf as it is written, and tells whether that is a change. */
  #leave(leaf: Leaf, cause: Cause): boolean {
    if (leaf.kind === "text") return this.#isCompiled(leaf) && this.#lowered.restore(leaf)
    return this.#left.leave(listOf(leaf), cause)
  }

  /** The innermost merger that has to stay, so that plain strings are merged as they are now. */
  #missingMerger(mergers: Joiner[]): Place | undefined {
    const keyOf = ({ by }: Joiner): unknown => this.#facts.rulesOf(by)?.[0]?.key ?? by
    const running = mergers.filter(({ call }) => !this.#left.isCompiled(call)).map(keyOf)
    return mergers.find((each) => !running.includes(keyOf(each)))?.call
  }

  #leaveAll({ earlier, later, mergers }: Meeting, cause: Cause): void {
    this.#leave(earlier, cause)
    this.#leave(later, cause)
    this.#left.leave(this.#missingMerger(mergers), cause)
  }

  /** A plain utility counts as the latest. That is right for an unknown one only as a merger's last. */
  #compareUnknown(sheet: Ranked, meeting: Meeting, rules: MergeRule[]): void {
    const { earlier, later, place } = meeting
    const facts = this.#facts
    const isMerged = rules.every(({ merge }) => merge)
    const utilitiesOf = (origin: Origin): string[] =>
      tokenize(textOf(origin)).filter((name) => sheet.tailwind.utility(name) && !facts.isDead(name))
    const styles = (leaf: Leaf): boolean =>
      leaf.kind === "unknown" ? facts.mayHoldUtilities(leaf) : utilitiesOf(leaf).length > 0
    const leave = (reason: string): void =>
      this.#leaveAll(meeting, { kind: "unknown value", reason, place, isDoubt: true })
    if (earlier === later) {
      if (earlier.kind === "unknown" && facts.isOfStyledPackage(earlier))
        leave("It merges a package's classes, which may contradict one another.")
      return
    }
    if (!styles(earlier) || !styles(later)) return
    if (!isMerged)
      leave("Its classes are joined with a value that cannot be followed, and nothing merges them.")
    else if (earlier.kind === "unknown")
      leave(
        "A value that cannot be followed comes before other classes, and would no longer lose to them.",
      )
    else if (!utilitiesOf(earlier).every(this.#classesOf(earlier).listOf))
      leave(
        "A plain utility comes before a value that cannot be followed, and would no longer lose to it.",
      )
  }

  /** Whether a compiled utility that was dropped for a name with no CSS can give way to that name. */
  #givesWay(
    { tailwind }: Ranked,
    classes: Classes,
    { earlier, later, before }: Difference,
  ): boolean {
    const list = before === "dropped" ? classes.listOf(earlier) : undefined
    const isDead = /^[a-z]/.test(later) && !tailwind.utility(later)
    if (!list || !isDead || [earlier, later].some((name) => this.#facts.isSought(name)))
      return false
    return this.#yields.add(list, earlier, later, ({ mergers }) => this.#rulesOf(mergers))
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
      const found = this.#differences
        .between(sheet, rule, first, second, this.#facts)
        .find((each) => shows(each) && !this.#givesWay(sheet, first, each))
      if (found) return found
    }
    return undefined
  }

  /** Leaves one more call if a meeting needs that. It may then need another. */
  compare(sheet: Ranked, meeting: Meeting): void {
    const { earlier, later, place, mergers, isTooLarge } = meeting
    if (!this.#isCompiled(earlier) && !this.#isCompiled(later) && !this.#missingMerger(mergers))
      return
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
    const difference = this.#differenceOf(sheet, earlier, later, rules)
    if (!difference) return
    if (earlier !== later && excludeEachOther(this.#syntax, { earlier, later, join: { place } }))
      return
    const cause: Cause = { kind: "order", reason: describe(difference, earlier, later), place }
    const isEarlierWinner = difference.before === "earlier won"
    const [winner, loser] = isEarlierWinner ? [earlier, later] : [later, earlier]
    const name = isEarlierWinner ? difference.later : difference.earlier
    const canLower = sheet.tailwind.utility(name) && !this.#facts.isSought(name)
    if (loser.kind === "text" && canLower && this.#lowered.lower(loser, name)) return
    // Undoing a lowered utility costs nothing. And a plain utility counts as the latest, so it may be
    // enough to leave the side that should win.
    const sides = loser.kind === "text" ? [loser, winner] : [winner, loser]
    if (!sides.some((side) => this.#leave(side, cause)))
      this.#left.leave(this.#missingMerger(mergers), cause)
  }
}
