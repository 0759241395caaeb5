import { obtain } from "../maps.js"
import type { Declaration } from "../tailwind/flatten.js"
import { OWN_CLASS } from "../tailwind/selector.js"
import { type Cascade, type Holding, isAbove } from "./cascade.js"
import { covers, isFontSize, yieldsToLeading } from "./groups.js"
import type { Slotted } from "./slots.js"

// A replaced utility must not show, but order only hides what its replacer sets too. `shadow-md` does
// not set the opacity that `shadow-lg/25` does. So the earlier rule leaves out the later classes:
//
//   .earlier:where(:not(.later)) { --tw-shadow-alpha: 25%; … }
//
// Font sizes are too many to list like that. Where it is exact, they take the leading back instead:
//
//   .later { font-size: 13px; --tw-leading: revert-layer; line-height: revert-layer }

const LEADING = ["--tw-leading", "line-height"]

/** The properties of a group that a font size which replaces it leaves standing. */
const leadingLeftBy = (size: Slotted, replaced: Slotted): string[] =>
  LEADING.filter((name) => replaced.group.longhands.has(name) && !size.group.longhands.has(name))

/** Removes what is left of replaced utilities in one run of equal variants. */
export class Remains {
  readonly #cascade: Cascade
  readonly #run: Slotted[]
  readonly #revertible = new Map<Slotted, string[]>()

  constructor(cascade: Cascade, run: Slotted[]) {
    this.#cascade = cascade
    this.#run = run
  }

  /** Whether `revert-layer` on a font size would take back nothing but the utilities that it replaces. */
  #canRevert(size: Slotted, property: string): boolean {
    const { tailwind, layer } = this.#cascade
    const { utilitiesLayer, before } = tailwind.support.placement
    const isBare = size.group.sample.atoms.every(
      ({ within, selector, important }) =>
        within.length === 0 && !important && selector.text === `.${OWN_CLASS}`,
    )
    const isBystander = (other: Slotted): boolean =>
      other.slot.index <= size.slot.index &&
      other.group.sample.atoms.some(
        ({ within, declarations }) =>
          !within.some((head) => head.startsWith("@layer")) && sets(declarations, property),
      ) &&
      !(other.slot === size.slot && other.replacers.includes(size))
    return (
      layer === "utilities" &&
      utilitiesLayer.length > 0 &&
      isBare &&
      !this.#run.some(isBystander) &&
      !before.some(({ declarations }) => sets(declarations, property))
    )
  }

  /** The properties of the leading that a group can take back. This alone depends on all of the run. */
  revertibleBy(size: Slotted): string[] {
    return obtain(this.#revertible, size, () =>
      isFontSize(size.group) ? LEADING.filter((name) => this.#canRevert(size, name)) : [],
    )
  }

  /** Whether a replacer in the same level hides all of a group, by its place and by reverting. */
  #hides(replacer: Slotted, replaced: Slotted): boolean {
    if (replacer.slot.index < replaced.slot.index) return false
    if (covers(replacer.group, replaced.group)) return true
    if (!isFontSize(replacer.group) || replacer.slot !== replaced.slot) return false
    // A font size may bring a weight or a tracking from the theme.
    const rest = [...replaced.group.longhands].filter((name) => !replacer.group.longhands.has(name))
    return rest.every((name) => this.revertibleBy(replacer).includes(name))
  }

  /** The holdings whose elements a holding's rules have to leave out. */
  excludedFrom(holding: Holding): Holding[] {
    const { slotted, level } = holding
    return slotted.replacers.flatMap((replacer) => {
      const isInOrder = replacer.slot.index >= slotted.slot.index
      if (isInOrder && covers(replacer.group, slotted.group)) return []
      // In the components layer, `leading-8` and a later `text-lg` both apply.
      if (isInOrder && this.#cascade.layer === "components" && yieldsToLeading(replacer.group))
        return []
      const isHidden = level === 0 && this.#hides(replacer, slotted)
      return this.#cascade
        .replacersOf(holding, [replacer])
        .filter((other) => !isHidden || other.level !== 0)
    })
  }

  /** Whether an overrider of the same rank has to be left out, because Tailwind's order does not let it win. */
  needsExclusion(holding: Holding, overrider: Holding): boolean {
    const { tailwind, layer } = this.#cascade
    const [earlier, later] = [holding.slotted, overrider.slotted]
    const indexOf = ({ utility }: Holding): number => tailwind.positionOf(utility.name).index
    const isInOrder =
      (later.slot.index - earlier.slot.index || indexOf(overrider) - indexOf(holding)) > 0
    if (layer === "components" && yieldsToLeading(later.group))
      return isFontSize(earlier.group) && !isInOrder
    return !isInOrder || !covers(later.group, earlier.group)
  }

  /** What a holding of a font size has to take back. */
  revertedBy(holding: Holding): Declaration[] {
    const size = holding.slotted
    if (holding.level !== 0 || !isFontSize(size.group)) return []
    const properties = this.#run
      .filter((other) => other.replacers.includes(size) && this.#hides(size, other))
      .filter((other) =>
        this.#cascade.holdingsIn(other).some((each) => each.level === 0 && isAbove(holding, each)),
      )
      .flatMap((other) => leadingLeftBy(size, other))
    return LEADING.filter((name) => properties.includes(name)).map((property) => ({
      property,
      value: "revert-layer",
      important: false,
    }))
  }
}

const sets = (declarations: Declaration[], wanted: string): boolean =>
  declarations.some(({ property }) => property === wanted || property === "font")
