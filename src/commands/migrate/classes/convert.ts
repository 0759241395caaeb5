import {
  contains,
  displayPath,
  displayPlace,
  type Place,
} from "../../../compiler/errors/diagnostic.js"
import { isInside } from "../../../compiler/files/paths.js"
import { type Call, spanOf } from "../../../compiler/read/tree.js"
import { type Trial, tryDrafts } from "../trial.js"
import type { Conversion, Note, Workspace } from "../workspace.js"
import { type Conflict, Judge } from "./judge.js"
import { refuseUnderOwnClasses } from "./own-classes.js"
import { Plan } from "./plan.js"
import { Rivals } from "./rivals.js"
import { type Survey, survey } from "./survey.js"
import { placeOf, refuse, type Unit } from "./units.js"
import { writePlan } from "./write.js"
import { vetDefinition } from "./write-definition.js"
import { reviseText } from "./write-literal.js"

/** Why a unit stays. `root` is the first unit in the chain of those that keep it. */
type Refusal = NonNullable<Unit["refusal"]> & { root?: Unit }

/**
 * Decides what to convert. It starts from everything, and leaves more and more as it is until the
 * project compiles and every pair of utilities has the winner that it has today.
 */
class Settlement {
  readonly #workspace: Workspace
  readonly #survey: Survey
  readonly #rivals: Rivals
  readonly #held = new Map<Unit, Refusal>()

  constructor(workspace: Workspace, found: Survey) {
    this.#workspace = workspace
    this.#survey = found
    const mergers = [...found.meetings.pairs.values()].flatMap((meeting) => meeting.mergers)
    this.#rivals = new Rivals(
      workspace.root,
      mergers.map(({ merge }) => merge),
    )
    for (const unit of found.units) {
      const { file } = unit.script.source
      const lock = workspace.lockOf(file)
      const refusal = lock ? { reason: `${displayPath(file)} ${lock}.` } : unit.refusal
      if (refusal) this.#hold(unit, refusal)
    }
  }

  #hold(unit: Unit, refusal: Refusal): void {
    if (this.#held.has(unit) || unit.library?.isMacro) return
    this.#held.set(unit, refusal)
    const reason = `It shares \`extend\` with the definition at ${displayPlace(placeOf(unit))}, which stays.`
    for (const relative of unit.relatives)
      this.#hold(relative, { reason, root: refusal.root ?? unit })
  }

  *#conflicts(plan: Plan, trial?: Trial): Generator<Conflict> {
    const { tailwind } = this.#workspace
    const { pairs, descents, strangers, pieces } = this.#survey.meetings
    const judge = new Judge(tailwind, this.#rivals, plan, trial)
    const repair = (): boolean => false
    for (const meeting of pairs.values()) yield* judge.meeting(meeting)
    for (const descent of descents.values()) yield* judge.descent(descent)
    for (const { place, mergers, followers } of strangers.values()) {
      const units = followers.size > 0 ? [...mergers, ...followers].map(({ unit }) => unit) : []
      const culprits = units.filter((unit): unit is Unit => plan.changes(unit))
      const reason = `Its classes follow those at ${displayPlace(place)}, which cannot be traced. Any utilities there would win.`
      if (culprits.length > 0) yield { culprits, reason, repair }
    }
    const plain = new Set(
      [...pieces.values()].flatMap(({ literal, unit }) => (plan.compiles(unit) ? [] : [literal])),
    )
    for (const { literal, unit } of pieces.values()) {
      if (!plan.changes(unit) || literal.unit.library?.isMacro) continue
      if (plain.has(literal) && reviseText(tailwind, plan, literal) !== literal.text)
        yield {
          culprits: [unit],
          reason: `The classes at ${displayPlace(placeOf(literal))} would have to change, but are also used as they are.`,
          repair,
        }
    }
  }

  /** Tries every repair, and tells whether there was one. */
  #repair(plan: Plan, trial?: Trial): boolean {
    let repaired = false
    for (const conflict of this.#conflicts(plan, trial)) repaired = conflict.repair() || repaired
    return repaired
  }

  /** Leaves the culprits of each conflict as they are, and tells whether there were any. */
  #yield(plan: Plan, trial?: Trial): boolean {
    const before = this.#held.size
    for (const { culprits, reason, hint, cause } of [...this.#conflicts(plan, trial)]) {
      const root = cause && (this.#held.get(cause)?.root ?? cause)
      for (const unit of culprits) this.#hold(unit, { reason, hint, root })
    }
    return this.#held.size > before
  }

  /** The changed units that an error could come from, the likeliest only. */
  #suspects(plan: Plan, place: Place | undefined): Unit[] {
    const changed = this.#survey.units.filter((unit) => plan.changes(unit))
    const near = changed.filter(({ script }) => script.source === place?.source)
    const holds = ({ node }: Pick<Unit, "node">): boolean =>
      place !== undefined && contains(spanOf(node), place)
    const around = near.filter(holds).sort((a, b) => spanOf(b.node).start - spanOf(a.node).start)
    const users = [...this.#survey.meetings.pieces.values()]
      .filter(
        ({ literal, unit }) =>
          plan.changes(unit) && literal.script.source === place?.source && holds(literal),
      )
      .map(({ unit }) => unit)
    const handed = near
      .filter(({ node }) => place && spanOf(node).start >= place.start)
      .sort((a, b) => spanOf(a.node).start - spanOf(b.node).start)
    return (
      [around.slice(0, 1), users, handed.slice(0, 1), near].find((units) => units.length > 0) ??
      changed
    )
  }

  #notes(plan: Plan): Note[] {
    const notes = [...plan.notes]
    const { pieces, strangers } = this.#survey.meetings
    const styling = new Set(
      [...pieces.values()].flatMap(({ unit, utilities }) => (utilities.length > 0 ? [unit] : [])),
    )
    const roots = new Set([...this.#held.values()].map(({ root }) => root))
    for (const [unit, { reason, hint: remedy, root }] of this.#held) {
      const hint = root ? `This follows from ${displayPlace(placeOf(root))}. Start there.` : remedy
      const { script, node, library, passes } = unit
      if (!isInside(this.#workspace.root, script.source.file)) continue
      // A literal is only worth a note where it is handed to a class-name function.
      if (!library && !roots.has(unit) && !(styling.has(unit) && passes.size > 0)) continue
      notes.push({
        kind: "left",
        place: placeOf({ script, node: library ? (node as Call).callee : node }),
        reason,
        hint,
      })
    }
    for (const { place, mergers } of strangers.values()) {
      if (!mergers.every(({ unit }) => plan.changes(unit))) continue
      const reason = `These classes cannot be traced, and go into the \`cx\` or \`variants\` at ${displayPlace(placeOf(mergers.at(-1)?.unit as Unit))}. Any plain utilities among them now win in all states.`
      notes.push({
        kind: "check",
        place,
        reason,
        hint: "Write them with `tw` where they come from.",
      })
    }
    return notes
  }

  #plan(): Plan {
    const plan = new Plan(this.#held)
    for (const { unit, utilities } of this.#survey.meetings.pieces.values())
      if (utilities.length > 0 && [...unit.passes].some((each) => plan.changes(each)))
        plan.wanted.add(unit)
    while (this.#repair(plan));
    return plan
  }

  settle(): Conversion {
    const workspace = this.#workspace
    for (let plan = this.#plan(); ; ) {
      if (!this.#yield(plan)) {
        const drafts = writePlan(workspace.tailwind, this.#survey, plan)
        if (drafts.length === 0) return { drafts, notes: this.#notes(plan) }
        const trial = tryDrafts(workspace, drafts)
        const before = this.#held.size
        const blamed = trial.errors.map(({ message, place }) => ({
          message,
          units: this.#suspects(plan, place),
        }))
        for (const { message, units } of blamed)
          for (const unit of units) this.#hold(unit, { reason: `It would not compile: ${message}` })
        if (this.#held.size === before) {
          // The compiler's own ranks can show conflicts that the order in the source does not.
          if (this.#repair(plan, trial)) {
            while (this.#repair(plan));
            continue
          }
          if (!this.#yield(plan, trial)) return { drafts, notes: this.#notes(plan) }
        }
      }
      plan = this.#plan()
    }
  }
}

/** Converts cva, tailwind-variants, clsx and their kin, and the literals that are handed to them. */
export function convertClasses(workspace: Workspace): Conversion {
  const found = survey(workspace)
  for (const definition of found.definitions.values()) vetDefinition(definition)
  for (const { literal, unit } of found.meetings.pieces.values()) {
    if (literal.script !== unit.script)
      refuse(
        unit,
        `It takes classes from ${displayPlace(placeOf(literal))}, and \`variants\` reads only its own file.`,
        "Write them out in this file.",
      )
  }
  refuseUnderOwnClasses(workspace.tailwind, found.meetings)
  return new Settlement(workspace, found).settle()
}
