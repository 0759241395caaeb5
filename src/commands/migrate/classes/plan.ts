import { obtain } from "../../../compiler/maps.js"
import type { Utility } from "../../../compiler/tailwind/utility.js"
import type { Note } from "../workspace.js"
import type { Meeting } from "./meetings.js"
import type { Literal, Unit } from "./units.js"
import type { Join } from "./value.js"

/** What to convert, given the units that stay, and the small repairs that keep the look the same. */
export class Plan {
  readonly #held: ReadonlyMap<Unit, unknown>
  /** Literals and templates that are converted for the sake of what they meet. */
  readonly wanted = new Set<Unit>()
  /** Utilities that never had an effect, and would have one once compiled. */
  readonly removed = new Map<Literal, Set<Utility>>()
  /** Utilities that undo what is left of one that tailwind-merge dropped. */
  readonly added = new Map<Literal, Set<Utility>>()
  /** For a call of a definition, the utilities that won there by stylesheet order. */
  readonly pinned = new Map<object, { call: NonNullable<Join["call"]>; utilities: Set<Utility> }>()
  readonly notes: Note[] = []

  constructor(held: ReadonlyMap<Unit, unknown>) {
    this.#held = held
  }

  canChange(unit: Unit): boolean {
    return !unit.library?.isMacro && !this.#held.has(unit)
  }

  changes(unit: Unit | undefined): boolean {
    if (!unit || !this.canChange(unit)) return false
    return unit.library !== undefined || this.wanted.has(unit)
  }

  compiles(unit: Unit): boolean {
    return Boolean(unit.library?.isMacro) || this.changes(unit)
  }

  isRemoved(literal: Literal, utility: Utility): boolean {
    return this.removed.get(literal)?.has(utility) ?? false
  }

  isPinned({ alone }: Meeting, utility: Utility): boolean {
    return (alone && this.pinned.get(alone.node)?.utilities.has(utility)) ?? false
  }

  pin(call: NonNullable<Join["call"]>, utility: Utility): void {
    obtain(this.pinned, call.node, () => ({ call, utilities: new Set<Utility>() })).utilities.add(
      utility,
    )
  }
}
