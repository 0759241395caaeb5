import { displayPlace } from "../../../compiler/errors/diagnostic.js"
import { obtain } from "../../../compiler/maps.js"
import { userOf } from "../../../compiler/read/tree.js"
import { splitVariants } from "../../../compiler/tailwind/candidate.js"
import type { Tailwind } from "../../../compiler/tailwind/tailwind.js"
import type { Utility } from "../../../compiler/tailwind/utility.js"
import type { Trial } from "../trial.js"
import {
  type Claim,
  claimsOf,
  contestOf,
  isSameTarget,
  remainderOf,
  winsInStylesheet,
} from "./claims.js"
import type { Descent, Meeting, Piece } from "./meetings.js"
import type { Plan } from "./plan.js"
import { inSameState, type Rivalry, type Rivals, variantsOf } from "./rivals.js"
import { placeOf, type Unit } from "./units.js"

/** A way in which a plan would change how something looks. */
export interface Conflict {
  /** The units that, left as they are, bring the old look closer. */
  culprits: Unit[]
  reason: string
  hint?: string
  /** The unit whose staying brings the conflict about. */
  cause?: Unit
  /** Changes the plan so that the conflict may go away, and tells whether it could. */
  repair(): boolean
}

interface Outcome {
  winner: "a" | "b" | "either" | undefined
  /** Whether the earlier utility still sets something that the later piece does not. */
  lingers: boolean
}

const show = (utility: Utility, piece: Piece): string =>
  `\`${utility.name}\` (${displayPlace(placeOf(piece.literal))})`

const isMacro = ({ unit }: Piece): boolean => Boolean(unit.library?.isMacro)

/** A definition makes one list of the strings in an array. */
function isOneList({ a, b }: Meeting): boolean {
  const [first, second] = [a, b].map(({ literal }) => userOf(literal.script.tree, literal.node))
  const isShared = a.unit === b.unit && a.unit.kind === "definition" && first === second
  return a.literal === b.literal || (isShared && first?.type === "ArrayExpression")
}

/** Compares who wins today with who would win under a plan. */
export class Judge {
  readonly #tailwind: Tailwind
  readonly #rivals: Rivals
  readonly #plan: Plan
  readonly #trial: Trial | undefined

  /** Without a trial, the later of two compiled lists is taken to replace the earlier. */
  constructor(tailwind: Tailwind, rivals: Rivals, plan: Plan, trial?: Trial) {
    this.#tailwind = tailwind
    this.#rivals = rivals
    this.#plan = plan
    this.#trial = trial
  }

  #rank(meeting: Meeting): "same" | Outcome["winner"] {
    const { a, b } = meeting
    if (isOneList(meeting)) return "same"
    if (!this.#trial) return "b"
    const [first, second] = [a, b].map(
      ({ literal }) => this.#trial?.listsAt(placeOf(literal)) ?? [],
    )
    const some = (
      test: (x: NonNullable<typeof first>[0], y: NonNullable<typeof first>[0]) => boolean,
    ): boolean => first?.some((x) => second?.some((y) => test(x, y))) ?? false
    if (some((x, y) => x.list === y.list)) return "same"
    if (some((x, y) => (y.list.level - x.list.level || y.rank - x.rank) > 0)) return "b"
    return some((x, y) => (y.list.level - x.list.level || y.rank - x.rank) < 0) ? "a" : "either"
  }

  #remainder(meeting: Meeting, u: Utility, isPlanned: boolean): Claim[] {
    const { a, b } = meeting
    const plan = this.#plan
    const utilities = b.utilities.filter((each) => !isPlanned || !plan.isRemoved(b.literal, each))
    const added = isPlanned && plan.compiles(a.unit) && plan.added.get(b.literal)
    if (added && this.#rank(meeting) === "b") utilities.push(...added)
    return remainderOf(
      u,
      utilities.filter((each) => each !== u && inSameState(each, u)),
    )
  }

  #outcome(meeting: Meeting, { u, v, contest, drops }: Rivalry, isPlanned: boolean): Outcome {
    const { a, b, mergers } = meeting
    const plan = this.#plan
    const [x, y] = [a, b].map((each) => (isPlanned ? plan.compiles(each.unit) : isMacro(each)))
    const isDropped =
      !x &&
      !y &&
      mergers.some(({ merge, unit }) => drops.includes(merge) && !(isPlanned && plan.changes(unit)))
    if (isDropped || (isPlanned && plan.isRemoved(a.literal, u)))
      return { winner: contest && "b", lingers: false }
    const lingers = this.#remainder(meeting, u, isPlanned).length > 0
    if (!contest) return { winner: undefined, lingers }
    const inStylesheet = winsInStylesheet(this.#tailwind, u, v, contest) ? "a" : "b"
    const [p, q] = [u, v].map((each) => isPlanned && plan.isPinned(meeting, each))
    if (isPlanned && plan.isRemoved(b.literal, v)) return { winner: "a", lingers }
    if (x !== y) return { winner: x ? "b" : "a", lingers }
    if (!x || !inSameState(u, v) || contest[0].specificity !== contest[1].specificity || (p && q))
      return { winner: inStylesheet, lingers }
    if (p || q) return { winner: p ? "a" : "b", lingers }
    const rank = this.#rank(meeting)
    if (rank !== "same") return { winner: rank, lingers }
    return { winner: u.signature === v.signature ? "b" : inStylesheet, lingers }
  }

  /** Whether a utility is beaten in its own list, and so plays no part against other lists. */
  #isDead(piece: Piece, utility: Utility, { mergers }: Meeting): boolean {
    return this.#rivals.between(piece, piece).some(({ u, v, drops }) => {
      const isDropped = mergers.some(({ merge }) => drops.includes(merge))
      if (isDropped)
        return (
          u === utility && (u.signature === v.signature || this.#plan.isRemoved(piece.literal, u))
        )
      return v === utility && this.#plan.isRemoved(piece.literal, v)
    })
  }

  #want(...units: (Unit | undefined)[]): boolean {
    const plan = this.#plan
    const fresh = units.filter((unit) => unit && plan.canChange(unit) && !plan.changes(unit))
    for (const unit of fresh) plan.wanted.add(unit as Unit)
    return fresh.length > 0
  }

  #note(piece: Piece, reason: string, hint?: string): true {
    this.#plan.notes.push({ kind: "check", place: placeOf(piece.literal), reason, hint })
    return true
  }

  #remove(piece: Piece, loser: Utility, winner: Utility): boolean {
    const removed = obtain(this.#plan.removed, piece.literal, () => new Set())
    if (removed.has(loser) || removed.has(winner)) return false
    removed.add(loser)
    return this.#note(
      piece,
      `\`${loser.name}\` was removed. It had no effect beside \`${winner.name}\`, and would have one now.`,
    )
  }

  /** Makes the later piece undo what tailwind-merge used to drop. */
  #undo(meeting: Meeting, { u, v }: Rivalry): boolean {
    const { a, b } = meeting
    const claims = this.#remainder(meeting, u, true)
    // Undoing `md:leading-6` would also undo a `leading-4` that tailwind-merge kept.
    const isBeneath = (each: Utility): boolean =>
      !inSameState(each, u) &&
      variantsOf(each).every((variant) => variantsOf(u).includes(variant)) &&
      claimsOf(each).some((claim) => claims.some((other) => isSameTarget(claim, other)))
    if (
      claims.length === 0 ||
      this.#rank(meeting) !== "b" ||
      [...a.utilities, ...b.utilities].some(isBeneath)
    )
      return false
    const prefix = splitVariants(u.name)
      .variants.map((variant) => `${variant}:`)
      .join("")
    const resets = claims.flatMap(({ property, slot }) => {
      const value = property.startsWith("--") ? "initial" : "revert-layer"
      return (
        this.#tailwind.utility(
          `${prefix}[${property}:${value}]${slot.endsWith("true") ? "!" : ""}`,
        ) ?? []
      )
    })
    const taken = resets.flatMap(claimsOf)
    if (!claims.every((claim) => taken.some((other) => isSameTarget(claim, other)))) return false
    for (const reset of resets) obtain(this.#plan.added, b.literal, () => new Set()).add(reset)
    return this.#note(
      b,
      `\`${resets.map(({ name }) => name).join(" ")}\` was added, because tailwind-merge dropped all of ${show(u, a)} for \`${v.name}\`.`,
      `Remove it if \`${u.name}\` should apply here.`,
    )
  }

  #repair(meeting: Meeting, rivalry: Rivalry, before: Outcome, after: Outcome): boolean {
    const { a, b, joiner, alone } = meeting
    const { u, v } = rivalry
    const plan = this.#plan
    if (this.#want(a.unit, b.unit, joiner)) return true
    if (!plan.compiles(a.unit) || !plan.changes(b.unit)) return false
    const wasDropped = before.winner !== "a" && !before.lingers
    if (isOneList(meeting) && wasDropped) return this.#remove(a, u, v)
    if (isOneList(meeting))
      return before.winner === "a" && remainderOf(v, [u]).length === 0 && this.#remove(b, v, u)
    if (wasDropped && after.lingers) return this.#undo(meeting, rivalry)
    const winner = before.winner === "a" ? u : v
    if (!alone || meeting.mergers.length > 0 || plan.isPinned(meeting, winner)) return false
    plan.pin(alone, winner)
    plan.notes.push({
      kind: "check",
      place: placeOf(alone),
      reason: `\`${winner.name}\` was added. Nothing merged this call's classes, so it beat \`${(winner === u ? v : u).name}\` by its place in the stylesheet.`,
      hint: "Remove it to let the later utility win.",
    })
    return true
  }

  #explain(meeting: Meeting, { u, v }: Rivalry, before: Outcome): Omit<Conflict, "repair"> {
    const { a, b, mergers } = meeting
    const plan = this.#plan
    const [first, second] = [show(u, a), show(v, b)]
    const [x, y] = [plan.compiles(a.unit), plan.compiles(b.unit)]
    if (!x && !y) {
      const culprits = mergers.flatMap(({ unit }) => (unit && plan.changes(unit) ? [unit] : []))
      return {
        culprits,
        cause: b.unit,
        reason: `It merges ${first} and ${second}, which stay plain utilities.`,
      }
    }
    if (x !== y) {
      const [plain, compiled] = x ? [second, first] : [first, second]
      return {
        culprits: [(x ? a : b).unit],
        cause: (x ? b : a).unit,
        reason: `${plain} stays a plain utility, and would no longer combine with ${compiled} as it does now.`,
      }
    }
    const [winner, loser] = before.winner === "a" ? [a, b] : [b, a]
    const culprits = [plan.changes(winner.unit) ? winner.unit : loser.unit]
    if (before.winner !== "a")
      return {
        culprits,
        reason: `${second} replaces ${first} now, and would not once both are compiled.`,
      }
    return {
      culprits,
      reason: `${first} beats the later ${second} now, and would lose once both are compiled.`,
      hint: `Remove the utility that is not meant to win, and run the migration again.`,
    }
  }

  *meeting(meeting: Meeting): Generator<Conflict> {
    const { a, b, mergers } = meeting
    const plan = this.#plan
    if (![a, b, ...mergers].some(({ unit }) => plan.changes(unit))) return
    for (const rivalry of this.#rivals.between(a, b)) {
      if (a !== b && (this.#isDead(a, rivalry.u, meeting) || this.#isDead(b, rivalry.v, meeting)))
        continue
      const before = this.#outcome(meeting, rivalry, false)
      const after = this.#outcome(meeting, rivalry, true)
      if (before.winner === after.winner && before.lingers === after.lingers) continue
      yield {
        ...this.#explain(meeting, rivalry, before),
        repair: () => this.#repair(meeting, rivalry, before, after),
      }
    }
  }

  /** Between a parent and a child, two compiled classes do as plain ones, but a plain one always wins. */
  *descent({ parent, utility, child }: Descent): Generator<Conflict> {
    const plan = this.#plan
    if (!plan.changes(parent.unit) && !plan.changes(child.unit)) return
    for (const own of child.utilities) {
      const contest = contestOf(utility, own, (a, b) => a.slot === b.slot && !a.onSelf && b.onSelf)
      if (!contest) continue
      const parentWins = (x: boolean, y: boolean): boolean =>
        x === y ? winsInStylesheet(this.#tailwind, utility, own, contest) : y
      const before = parentWins(isMacro(parent), isMacro(child))
      if (before === parentWins(plan.compiles(parent.unit), plan.compiles(child.unit))) continue
      const [outer, inner] = [
        `the parent's ${show(utility, parent)}`,
        `the child's ${show(own, child)}`,
      ]
      yield {
        culprits: [parent.unit, child.unit].filter((unit) => plan.changes(unit)),
        cause: (plan.compiles(parent.unit) ? child : parent).unit,
        reason: `Now ${before ? outer : inner} beats ${before ? inner : outer}, and converting this would turn that around.`,
        repair: () => this.#want(parent.unit, child.unit),
      }
    }
  }
}
