import type { RankedSheet } from "../cascade/decide.js"
import { displayPlace, type Place } from "../errors/diagnostic.js"
import type { Cause } from "../flow/calls.js"
import type { Unknown } from "../flow/expression.js"
import type { Origin } from "../flow/value.js"
import { obtain } from "../maps.js"
import { type List, tokenize } from "../read/lists/list.js"
import { excludeEachOther } from "../warnings/conditions.js"
import { placeOfOrigin } from "../warnings/surprise-messages.js"
import type { Agreements, StringState } from "./agreements.js"
import type { Classes, Difference, Differences } from "./differences.js"
import type { Facts } from "./facts.js"
import type { LeftCalls } from "./left-calls.js"
import type { Lowered } from "./lowered.js"
import { type Joiner, type Leaf, type Meeting, textOf } from "./meetings.js"
import type { MergeRule } from "./merge-rules.js"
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
  readonly #agreements: Agreements
  readonly #sides = new Map<Origin, StringState>()
  /** How many changes the verdicts had seen when `#sides` were taken. */
  #changes = 0

  constructor(
    facts: Facts,
    differences: Differences,
    agreements: Agreements,
    left: LeftCalls,
    lowered: Lowered,
    yields: Yields,
  ) {
    this.#yields = yields
    this.#lowered = lowered
    this.#left = left
    this.#facts = facts
    this.#differences = differences
    this.#agreements = agreements
  }

  #rulesOf(mergers: Joiner[]): MergeRule[] | null {
    return this.#agreements.rulesOf(mergers, this.#facts)
  }

  /** A string as the verdicts so far would compile it. */
  #sideOf(origin: Origin): StringState {
    const changes = this.#left.causes.size + this.#lowered.changes
    if (changes !== this.#changes) this.#sides.clear()
    this.#changes = changes
    return obtain(this.#sides, origin, () => this.#createSide(origin))
  }

  #createSide(origin: Origin): StringState {
    if (origin.kind === "text") {
      const lowered = this.#lowered.of(origin)
      const names = [...(lowered?.keys() ?? [])]
      return this.#agreements.sideOf(origin, undefined, names, (name) => lowered?.get(name))
    }
    const { list } = origin
    if (!this.#left.isCompiled(list)) return this.#agreements.sideOf(origin, undefined, [])
    const names = list.utilities.filter(
      (name) => !this.#facts.kept.has(name) && !list.kept.includes(name),
    )
    return this.#agreements.sideOf(origin, list, names, () => list)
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
  #compareUnknown(sheet: RankedSheet, meeting: Meeting, rules: MergeRule[]): void {
    const { earlier, later, place } = meeting
    const facts = this.#facts
    const isMerged = rules.every(({ merge }) => merge)
    const utilitiesOf = (origin: Origin): string[] =>
      tokenize(textOf(origin)).filter((name) => sheet.tailwind.utility(name) && !facts.isDead(name))
    const styles = (leaf: Leaf): boolean => leaf.kind === "unknown" || utilitiesOf(leaf).length > 0
    const leave = (reason: string): void =>
      this.#leaveAll(meeting, { kind: "unknown value", reason, place, isDoubt: true })
    if (!styles(earlier) || !styles(later)) return
    if (earlier === later) leave("It merges a package's classes, which may contradict one another.")
    else if (!isMerged)
      leave("Its classes are joined with a value that cannot be followed, and nothing merges them.")
    else if (earlier.kind === "unknown")
      leave(
        "A value that cannot be followed comes before other classes, and would no longer lose to them.",
      )
    else if (!utilitiesOf(earlier).every(this.#sideOf(earlier).listOf))
      leave(
        "A plain utility comes before a value that cannot be followed, and would no longer lose to it.",
      )
  }

  /** Whether a compiled utility that was dropped for a name with no CSS can give way to that name. */
  #givesWay(
    { tailwind }: RankedSheet,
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
    sheet: RankedSheet,
    earlier: Origin,
    later: Origin,
    rules: MergeRule[],
  ): Difference | undefined {
    const [first, second] = [this.#sideOf(earlier), this.#sideOf(later)]
    let agrees = true
    for (const rule of rules) {
      // A name with no CSS, such as a misspelt size, may as well stay on its element.
      const shows = ({ earlier: name }: Difference): boolean =>
        Boolean(sheet.tailwind.utility(name) ?? rule.isConfigured) || this.#facts.isOwn(name)
      const all = this.#differences.between(sheet, rule, first, second, this.#facts)
      const found = all.find((each) => shows(each) && !this.#givesWay(sheet, first, each))
      if (found) return found
      agrees &&= all.length === 0
    }
    if (agrees) this.#agreements.add(sheet, first, second, rules)
    return undefined
  }

  /** A quick test for most meetings: the two have agreed before, or an unknown one holds no utility. */
  #isHarmless(sheet: RankedSheet, { earlier, later }: Meeting, rules: MergeRule[]): boolean {
    if (earlier.kind !== "unknown" && later.kind !== "unknown")
      return this.#agreements.has(sheet, this.#sideOf(earlier), this.#sideOf(later), rules)
    if (earlier === later) return !this.#facts.isOfStyledPackage(earlier as Unknown)
    const isEmpty = (leaf: Leaf): boolean =>
      leaf.kind === "unknown" && !this.#facts.mayHoldUtilities(leaf)
    return isEmpty(earlier) || isEmpty(later)
  }

  /** Leaves one more call if a meeting needs that. It may then need another. */
  compare(sheet: RankedSheet, meeting: Meeting): void {
    const { earlier, later, place, mergers, isTooLarge } = meeting
    const rules = this.#rulesOf(mergers)
    if (rules && !isTooLarge && this.#isHarmless(sheet, meeting, rules)) return
    if (!this.#isCompiled(earlier) && !this.#isCompiled(later) && !this.#missingMerger(mergers))
      return
    if (!rules) this.#leaveAll(meeting, UNKNOWN_FUNCTION)
    else if (isTooLarge) {
      const reason = "Too many strings meet to compare them all."
      this.#leaveAll(meeting, { kind: "bound", reason, place, isDoubt: true })
    } else if (earlier.kind === "unknown" || later.kind === "unknown")
      this.#compareUnknown(sheet, meeting, rules)
    else this.#compareKnown(sheet, meeting as Meeting<Origin>, rules)
  }

  #compareKnown(sheet: RankedSheet, meeting: Meeting<Origin>, rules: MergeRule[]): void {
    const { earlier, later, place, mergers } = meeting
    const difference = this.#differenceOf(sheet, earlier, later, rules)
    if (!difference) return
    if (
      earlier !== later &&
      excludeEachOther(this.#agreements.syntax, { earlier, later, join: { place } })
    )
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
