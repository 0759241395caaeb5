import type { Classes, Difference } from "../../../compiler/aliases/differences.js"
import type { Sheet } from "../../../compiler/cascade/sheet.js"
import { contains, displayPlace, type Place } from "../../../compiler/errors/diagnostic.js"
import type { Join } from "../../../compiler/flow/joins.js"
import { type ClassPair, pairsOf } from "../../../compiler/flow/pairs.js"
import type { Origin } from "../../../compiler/flow/value.js"
import { obtain } from "../../../compiler/maps.js"
import type { Merge } from "../../../compiler/read/aliased/class-libraries.js"
import {
  type List,
  placeOfList,
  placesOfToken,
  tokenize,
} from "../../../compiler/read/lists/list.js"
import { Syntax } from "../../../compiler/read/syntax/reparse.js"
import { excludeEachOther } from "../../../compiler/warnings/conditions.js"
import { findSurprises } from "../../../compiler/warnings/surprises.js"
import { keyOfPlace } from "../../shared/workspace.js"
import type { Note } from "../conversion.js"
import type { Trial } from "../trial.js"
import type { Plan } from "./plan.js"
import type { ConversionUnit } from "./units.js"

/** The differences between two strings that some function joined, or within one that is given twice. */
export type Compare = (sheet: Sheet, merge: Merge, earlier: Classes, later: Classes) => Difference[]

interface Side extends Classes {
  /** Missing if it stays plain. */
  list?: List
  /** Where it is in the code before. */
  place: Place
  /** The unit that compiles it, if it was plain before. */
  owner: ConversionUnit | undefined
}

/** Two strings or lists on one element, with the place that joins them in the code before. */
interface SidePair {
  earlier: Side
  later: Side
  place: Place
}

const mergeOf = (unit: ConversionUnit | undefined): Merge => unit?.library?.merge ?? "none"

/** Returns a test for whether a merger, or a macro in its place, gets all the classes of a join. */
function createMergeTest(joins: Join[]): (join: Join) => boolean {
  const merges = ({ isOrdered, isByElement }: Join): boolean => isOrdered && !isByElement
  const routes = new Map<Place, Origin[][]>()
  for (const { start, steps } of joins.filter(merges))
    obtain(routes, start, () => []).push(...steps)
  // What `Slot` hands to a component may be merged there.
  const isHandedOn = ({ start, steps }: Join): boolean =>
    routes.get(start)?.some((step) => steps.flat().every((each) => step.includes(each))) ?? false
  return (join) => merges(join) || (join.isOrdered && isHandedOn(join))
}

/** Compares one trial with the code before, and mends the plan where an element would look different. */
export class Review {
  /** The differences that nothing can mend. */
  readonly notes = new Map<string, Note>()
  readonly #plan: Plan
  readonly #trial: Trial
  readonly #sheet: Sheet
  readonly #differences: Compare
  readonly #sides = new Map<List | string, Side>()
  readonly #syntax = new Syntax()
  #newRoutes: Set<Place> | undefined
  /** What merges where the route does not tell. */
  readonly #usualMerge: Merge

  constructor(plan: Plan, trial: Trial, differences: Compare) {
    this.#plan = plan
    this.#trial = trial
    this.#sheet = trial.sheet
    this.#differences = differences
    const merges = plan.survey.units.filter((unit) => !unit.isInHelper).map(mergeOf)
    this.#usualMerge = merges.find((merge) => merge !== "none") ?? "none"
  }

  #sideOfList(list: List): Side {
    return obtain(this.#sides, list, () => ({
      text: [...list.utilities, ...list.kept].join(" "),
      list,
      listOf: (name) => (list.kept.includes(name) ? undefined : list),
      place: this.#trial.placeBefore(placeOfList(list)),
      owner: this.#plan.ownerAt(this.#trial.homeOf(list)),
    }))
  }

  #sideOfText(text: string, place: Place): Side {
    return obtain(this.#sides, keyOfPlace(place), () => {
      const revised = this.#plan.revisions.get(place.source.file)?.get(place.start)?.respelling
      const tokens = tokenize(text).filter((token) => revised?.get(token) !== "")
      return { text: tokens.join(" "), listOf: () => undefined, place, owner: undefined }
    })
  }

  #sideOf(origin: Origin): Side {
    return origin.kind === "list"
      ? this.#sideOfList(origin.list)
      : this.#sideOfText(origin.text, this.#trial.placeBefore(origin.place))
  }

  /** What has become of an origin in the code before. */
  #sideAfter(origin: Origin): Side {
    const place = this.#trial.inWorkspace(
      origin.kind === "list" ? placeOfList(origin.list) : origin.place,
    )
    const list = this.#trial.listAt(place)
    if (list) return this.#sideOfList(list)
    return this.#sideOfText(origin.kind === "text" ? origin.text : "", place)
  }

  #placeOfToken({ list, place }: Side, token: string): Place {
    return list ? this.#trial.placeBefore(placesOfToken(list, token)[0] as Place) : place
  }

  #show(side: Side, token: string): string {
    return `\`${token}\` (${displayPlace(this.#placeOfToken(side, token))})`
  }

  #note(notes: Map<string, Note>, place: Place, reason: string, hint: string): void {
    notes.set(`${keyOfPlace(place)} ${hint}`, { kind: "check", place, reason, hint })
  }

  #tell({ earlier, later }: SidePair, difference: Difference, merge: Merge): void {
    const [first, second] = [this.#show(earlier, difference.earlier), `\`${difference.later}\``]
    const place = this.#placeOfToken(later, difference.later)
    if (difference.before === "dropped") {
      const reason = `The merger dropped ${first} for ${second}, and now it applies.`
      this.#note(this.notes, place, reason, "Remove a class that was never meant to apply.")
    } else {
      const how =
        merge === "none" ? `Nothing merged ${first} with` : `The merger kept ${first} beside`
      const reason = `${how} the later ${second}, so the stylesheet's order decided. Now it does not.`
      this.#note(this.notes, place, reason, "Remove the utility that is not meant to win.")
    }
  }

  #remove(side: Side, loser: string, winner: string): boolean {
    const place = this.#placeOfToken(side, loser)
    if (side.list && !side.owner) return false
    if (!side.owner?.library && this.#plan.stringAt(place)?.isShared) return false
    if (!this.#plan.revise(place, loser, "", side.owner)) return false
    const reason = `\`${loser}\` was removed. It had no effect beside \`${winner}\`, and would have one now.`
    this.#note(this.#plan.notes, place, reason, "Put it back if it was meant to apply.")
    return true
  }

  /** Leaves the unit that a string which stays plain can no longer work with. */
  #keepFor(plain: Side, token: string, culprit: ConversionUnit | undefined): boolean {
    if (!this.#plan.converts(culprit)) return false
    if (culprit.definition && this.#plan.inline(culprit, plain.place)) return true
    const cause = this.#plan.stringAt(plain.place)
    const reason = `${this.#show(plain, token)} stays a plain utility, and would no longer combine with these classes as it does now.`
    this.#plan.keep(culprit, { reason, root: cause?.refusal?.root ?? cause })
    return true
  }

  #mendMerged(pair: SidePair, difference: Difference): boolean {
    const { earlier, later, place } = pair
    const plan = this.#plan
    const isDropped = difference.before === "dropped"
    if (isDropped && !difference.isReplaceable) return false
    if (earlier === later)
      return isDropped && this.#remove(earlier, difference.earlier, difference.later)
    if (earlier.list && later.list) return false
    // A plain utility counts as the latest, so an earlier one has to be compiled to lose.
    const [plain, other] = earlier.list ? [later, earlier] : [earlier, later]
    if (plan.compile(plain.place)) return true
    const token = plain === earlier ? difference.earlier : difference.later
    const isInKeptCall = !other.list && plan.callAt(plain.place)?.refusal
    const culprit = other.list ? other.owner : plan.ownerAt(place)
    return this.#keepFor(plain, token, culprit) || Boolean(isInKeptCall)
  }

  #mendUnmerged(pair: SidePair, difference: Difference): boolean {
    const { earlier, later, place } = pair
    const plan = this.#plan
    if (difference.before === "later won" && !earlier.list) return plan.compile(earlier.place)
    if (plan.survey.fixedCalls.has(keyOfPlace(place))) {
      if (difference.before !== "earlier won" || !earlier.owner) return false
      if (!later.list && !plan.compile(later.place)) return false
      plan.restate(place, difference.earlier)
      const reason = `\`${difference.earlier}\` was added. Nothing merged this call's classes, so it beat \`${difference.later}\` by its place in the stylesheet.`
      this.#note(plan.notes, place, reason, "Remove the addition to let the later utility win.")
      return true
    }
    const call = plan.callAt(place)
    if (!call?.isBare || !plan.converts(call)) return false
    const [first, second] = [
      this.#show(earlier, difference.earlier),
      this.#show(later, difference.later),
    ]
    plan.keep(call, {
      reason: `${first} beats the later ${second} now, or applies beside it, and would not once converted.`,
      hint: "Remove the utility that is not meant to win, and run the migration again.",
    })
    return true
  }

  #compare(pair: SidePair, merge: Merge, origins?: ClassPair): void {
    const found = this.#differences(this.#sheet, merge, pair.earlier, pair.later)
    if (found.length === 0 || (origins && excludeEachOther(this.#syntax, origins))) return
    for (const difference of found) {
      const isMended =
        merge === "none" ? this.#mendUnmerged(pair, difference) : this.#mendMerged(pair, difference)
      if (!isMended) this.#tell(pair, difference, merge)
    }
  }

  /** tailwind-variants puts a child's base and variants before the options of its parent. */
  #wasReversed({ earlier, later, join }: ClassPair, unit: ConversionUnit): boolean {
    const [first, second] = [this.#sideOf(earlier), this.#sideOf(later)]
    if (!unit.compounds || second.owner !== unit || first.owner === unit) return false
    const isCompound = ({ owner, place }: Side): boolean =>
      owner?.compounds?.some((span) => contains(span, place)) ?? false
    const variantOf = (origin: Origin): string | undefined =>
      join.conditions?.get(origin)?.[0]?.keys().next().value
    if (!first.owner?.compounds || variantOf(earlier) === undefined || isCompound(second))
      return false
    return isCompound(first) || variantOf(earlier) !== variantOf(later)
  }

  #keepReversed(pair: ClassPair, unit: ConversionUnit): void {
    const [parent, child] = [this.#sideOf(pair.earlier), this.#sideOf(pair.later)]
    const [found] = this.#differences(this.#sheet, mergeOf(unit), child, parent)
    if (!found) return
    this.#plan.keep(unit, {
      reason: `${this.#show(parent, found.later)} replaces ${this.#show(child, found.earlier)} now, and would not once both are compiled.`,
      hint: "Remove the utility from the child. With `extend`, all of a child's lists replace its parent's.",
    })
  }

  /** The joins that merged nothing before: their utilities went by Tailwind's order. */
  #reviewUnmerged(joins: Join[]): void {
    for (const join of joins) {
      const sides = new Map(join.steps.flat().map((each) => [each, this.#sideAfter(each)]))
      const compiled = [...sides.values()].filter(({ owner }) => owner)
      const place = this.#trial.inWorkspace(join.place)
      for (const side of compiled.filter(({ owner }) => mergeOf(owner) === "none"))
        this.#compare({ earlier: side, later: side, place }, "none")
      for (const pair of compiled.length > 0 ? pairsOf(join, "utilities") : []) {
        const [earlier, later] = [sides.get(pair.earlier), sides.get(pair.later)] as [Side, Side]
        if (!pair.isGuess && (earlier.owner || later.owner))
          this.#compare({ earlier, later, place }, "none", pair)
      }
    }
  }

  /** Whether a join's strings reach a converted call, which no longer merges them. */
  #isNewRoute(join: Join): boolean {
    this.#newRoutes ??= new Set(
      this.#trial.collection.joins
        .filter(({ place }) => this.#plan.ownerAt(this.#trial.placeBefore(place)))
        .map(({ start }) => start),
    )
    return this.#newRoutes.has(join.start)
  }

  #compileDefault({ place }: Side): void {
    if (this.#plan.compile(place)) return
    const why = this.#plan.stringAt(place)?.refusal?.reason
    const reason = `A converted config imports this string, but it stays plain, and nothing merges a caller's classes with it.`
    this.#note(
      this.notes,
      place,
      reason,
      `${why ?? ""} Move it to where \`tw\` can be used.`.trim(),
    )
  }

  #reviewJoin(join: Join, mergedPlaces: Set<string>): void {
    const plan = this.#plan
    const place = this.#trial.placeBefore(join.place)
    const unit = plan.callAt(place)
    const isConverted = plan.converts(unit)
    const wasMerged = !unit?.isBare || mergedPlaces.has(keyOfPlace(unit.place))
    const merge = mergeOf(unit) === "none" && wasMerged ? this.#usualMerge : mergeOf(unit)
    if (!unit && plan.ownerAt(place)?.kind === "template" && !mergedPlaces.has(keyOfPlace(place)))
      return
    const sides = join.steps.flat().map((origin) => this.#sideOf(origin))
    const losesMerger =
      !unit?.refusal && (sides.some(({ owner }) => owner) || this.#isNewRoute(join))
    for (const side of losesMerger ? sides.filter(({ list }) => !list) : []) {
      // What a config imports is its own default, which later callers expect to override.
      if (unit?.definition && join.conditions) this.#compileDefault(side)
      else if (merge !== "none") this.#compare({ earlier: side, later: side, place }, merge)
    }
    for (const pair of pairsOf(join, "utilities")) {
      const [earlier, later] = [this.#sideOf(pair.earlier), this.#sideOf(pair.later)]
      const isNew = earlier.owner || later.owner || (losesMerger && !earlier.list && !later.list)
      if (pair.isGuess || !isNew) continue
      if (isConverted && this.#wasReversed(pair, unit)) this.#keepReversed(pair, unit)
      // Whether a definition's result was merged depends on its call.
      else if (merge !== "none" || unit?.isBare)
        this.#compare({ earlier, later, place }, merge, pair)
    }
  }

  /** In the components layer a plain utility wins in all states, which `check` knows how to mend. */
  #applyFixes(): void {
    const { collection } = this.#trial
    const compiled = { sheet: this.#sheet, tailwind: this.#sheet.tailwind, collection }
    for (const surprise of findSurprises(compiled)) {
      const [earlier, later] = [this.#sideOf(surprise.earlier), this.#sideOf(surprise.later)]
      const isOurs = surprise.kind === "state-cancelled" && earlier.owner
      if (isOurs && !this.#plan.compile(later.place))
        this.#keepFor(later, later.text, earlier.owner)
    }
  }

  /** Points out the converted calls whose strings follow a value that leads to no classes. */
  #noteUntraced(joins: Join[]): void {
    const traced = new Set<ConversionUnit | undefined>()
    for (const { place, steps } of joins) {
      const unit = this.#plan.callAt(this.#trial.placeBefore(place))
      if (unit?.leadingValue && steps[0]?.some((each) => this.#sideOf(each).owner !== unit))
        traced.add(unit)
    }
    for (const unit of this.#plan.survey.units) {
      if (!unit.leadingValue || unit.refusal || traced.has(unit)) continue
      const reason =
        "These classes cannot be traced. Any plain utilities among them now beat the strings that follow."
      const hint = "Put the value last, or write its classes with `tw`."
      this.#note(this.notes, unit.leadingValue, reason, hint)
    }
  }

  run(before: Join[]): void {
    const { joins, lists } = this.#trial.collection
    const ordered = joins.filter(createMergeTest(joins))
    const wasMerged = createMergeTest(before)
    const mergedPlaces = new Set(before.filter(wasMerged).map(({ place }) => keyOfPlace(place)))
    this.#reviewUnmerged(before.filter((join) => !wasMerged(join)))
    for (const join of ordered) this.#reviewJoin(join, mergedPlaces)
    for (const side of lists.map((list) => this.#sideOfList(list))) {
      const { owner } = side
      if (!owner) continue
      const wasBare = owner.isBare && !mergedPlaces.has(keyOfPlace(owner.place))
      const merge = mergeOf(owner) === "none" && !wasBare ? this.#usualMerge : mergeOf(owner)
      this.#compare({ earlier: side, later: side, place: owner.place }, merge)
      if (owner.isShared) this.#compare({ earlier: side, later: side, place: owner.place }, "none")
    }
    if (this.#sheet.layer === "components") this.#applyFixes()
    this.#noteUntraced(ordered)
  }
}
