import { obtain } from "../maps.js"
import type { Declaration } from "../tailwind/flatten.js"
import { OWN_CLASS } from "../tailwind/selector.js"
import type { Cascade } from "./cascade.js"
import { covers, isFontSize, yieldsToLeading } from "./groups.js"
import type { PlacedGroup } from "./placed-groups.js"
import { isAbove, type RankedUtility } from "./ranked-utility.js"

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
const leadingLeftBy = (size: PlacedGroup, replaced: PlacedGroup): string[] =>
  LEADING.filter((name) => replaced.group.longhands.has(name) && !size.group.longhands.has(name))

/** Removes what is left of replaced utilities in one run of equal variants. */
export class Replacements {
  readonly #cascade: Cascade
  readonly #run: PlacedGroup[]
  readonly #revertible = new Map<PlacedGroup, string[]>()

  constructor(cascade: Cascade, run: PlacedGroup[]) {
    this.#cascade = cascade
    this.#run = run
  }

  /** Whether `revert-layer` on a font size would take back nothing but the utilities that it replaces. */
  #canRevert(size: PlacedGroup, property: string): boolean {
    const { tailwind, layer } = this.#cascade
    const { utilitiesLayer, before } = tailwind.support.placement
    const isBare = size.group.sample.atoms.every(
      ({ within, selector, important }) =>
        within.length === 0 && !important && selector.text === `.${OWN_CLASS}`,
    )
    const isBystander = (other: PlacedGroup): boolean =>
      other.position.index <= size.position.index &&
      other.group.sample.atoms.some(
        ({ within, declarations }) =>
          !within.some((head) => head.startsWith("@layer")) && sets(declarations, property),
      ) &&
      !(other.position === size.position && other.replacers.includes(size))
    return (
      layer === "utilities" &&
      utilitiesLayer.length > 0 &&
      isBare &&
      !this.#run.some(isBystander) &&
      !before.some(({ declarations }) => sets(declarations, property))
    )
  }

  /** The properties of the leading that a group can take back. This alone depends on all of the run. */
  revertibleBy(size: PlacedGroup): string[] {
    return obtain(this.#revertible, size, () =>
      isFontSize(size.group) ? LEADING.filter((name) => this.#canRevert(size, name)) : [],
    )
  }

  /** Whether a replacer in the same level hides all of a group, by its place and by reverting. */
  #hides(replacer: PlacedGroup, replaced: PlacedGroup): boolean {
    if (replacer.position.index < replaced.position.index) return false
    if (covers(replacer.group, replaced.group)) return true
    if (!isFontSize(replacer.group) || replacer.position !== replaced.position) return false
    // A font size may bring a weight or a tracking from the theme.
    const rest = [...replaced.group.longhands].filter((name) => !replacer.group.longhands.has(name))
    return rest.every((name) => this.revertibleBy(replacer).includes(name))
  }

  /** The ranked utilities whose elements a ranked utility's rules have to leave out. */
  excludedFrom(ranked: RankedUtility): RankedUtility[] {
    const { placed, level } = ranked
    return placed.replacers.flatMap((replacer) => {
      const isInOrder = replacer.position.index >= placed.position.index
      if (isInOrder && covers(replacer.group, placed.group)) return []
      // In the components layer, `leading-8` and a later `text-lg` both apply.
      if (isInOrder && this.#cascade.layer === "components" && yieldsToLeading(replacer.group))
        return []
      const isHidden = level === 0 && this.#hides(replacer, placed)
      return this.#cascade
        .replacersOf(ranked, [replacer])
        .filter((other) => !isHidden || other.level !== 0)
    })
  }

  /** Whether an overrider of the same rank has to be left out, because Tailwind's order does not let it win. */
  needsExclusion(ranked: RankedUtility, overrider: RankedUtility): boolean {
    const { tailwind, layer } = this.#cascade
    const [earlier, later] = [ranked.placed, overrider.placed]
    const indexOf = ({ utility }: RankedUtility): number => tailwind.positionOf(utility.name).index
    const isInOrder =
      (later.position.index - earlier.position.index || indexOf(overrider) - indexOf(ranked)) > 0
    if (layer === "components" && yieldsToLeading(later.group))
      return isFontSize(earlier.group) && !isInOrder
    return !isInOrder || !covers(later.group, earlier.group)
  }

  /** What a font size has to take back. */
  revertedBy(ranked: RankedUtility): Declaration[] {
    const size = ranked.placed
    if (ranked.level !== 0 || !isFontSize(size.group)) return []
    const properties = this.#run
      .filter((other) => other.replacers.includes(size) && this.#hides(size, other))
      .filter((other) =>
        this.#cascade.ranksIn(other).some((each) => each.level === 0 && isAbove(ranked, each)),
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
