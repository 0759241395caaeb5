import { isSubset, obtain } from "../maps.js"
import { splitVariants } from "../tailwind/candidate.js"
import { perTailwind } from "../tailwind/derived.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { targetOf, type Utility } from "../tailwind/utility.js"
import { createDropTest, type DropTest } from "./merger.js"
import { boxOf, longhandsOf } from "./properties.js"

/** Utilities that differ only in their values, such as `hover:p-1` and `hover:p-[3px]`. */
export interface Group {
  sample: Utility
  /** The sample's name without its variants, if it is Tailwind's own and tailwind-merge knows it. */
  mergeName: string | undefined
  /** The longhands that it sets, on any element. */
  longhands: Set<string>
  /** The same, each with the elements and states that it is set for. */
  claims: Set<string>
  /** Equal for the groups that set sides or corners of one property, such as `px-*` and `ps-*`. */
  box: string | undefined
}

/** Whether a group sets all that another does, so that nothing shows of the other below it. */
export const covers = (group: Group, other: Group): boolean => isSubset(other.claims, group.claims)

export function overlaps(a: Group, b: Group): boolean {
  for (const claim of a.claims) if (b.claims.has(claim)) return true
  return false
}

/** Whether a group sets only variables, or only a part of what another does, as `max-w-none` does of `prose`. */
export function modifies(group: Group, other: Group): boolean {
  const standardOf = ({ longhands }: Group): string[] =>
    [...longhands].filter((name) => !name.startsWith("-"))
  const own = standardOf(group)
  return (
    own.length === 0 || (own.length < standardOf(other).length && isSubset(own, other.longhands))
  )
}

/** Whether it is one of Tailwind's font sizes. Those replace a leading even if they set no line height. */
export const isFontSize = ({ mergeName, longhands }: Group): boolean =>
  mergeName !== undefined && longhands.has("font-size")

/** Whether a font size leaves an earlier `leading-*` in force in plain Tailwind. `text-lg/7` does not. */
export const yieldsToLeading = (group: Group): boolean =>
  isFontSize(group) &&
  group.sample.atoms.every(({ declarations }) =>
    declarations.every(
      ({ property, value }) => property !== "line-height" || value.includes("--tw-leading"),
    ),
  )

function createGroup(sample: Utility, mergeName: string | undefined): Group {
  const [longhands, claims] = [new Set<string>(), new Set<string>()]
  const boxes = new Set<string | undefined>()
  for (const atom of sample.atoms) {
    const target = targetOf(atom)
    for (const longhand of atom.declarations.flatMap(({ property }) => longhandsOf(property))) {
      longhands.add(longhand)
      claims.add(`${target} ${longhand}`)
      const box = boxOf(longhand)
      boxes.add(box === undefined ? undefined : `${target} ${box}`)
    }
  }
  const box = boxes.has(undefined) ? undefined : [...boxes].sort().join()
  return { sample, mergeName, longhands, claims, box }
}

/** Sorts a Tailwind's utilities into groups, and knows which group replaces which. */
class Groups {
  readonly #tailwind: Tailwind
  readonly #drops: DropTest
  readonly #bySignature = new Map<string, Group[]>()
  readonly #byUtility = new Map<Utility, Group>()
  readonly #replaced = new Map<Group, Map<Group, boolean>>()

  constructor(tailwind: Tailwind) {
    this.#tailwind = tailwind
    this.#drops = createDropTest(tailwind.loaded)
  }

  /** tailwind-merge goes by names, and would take a project's `@utility text-title` for a colour. */
  #mergeNameOf({ name }: Utility): string | undefined {
    const { system, builtIn } = this.#tailwind.loaded
    const isBuiltIn = system
      .parseCandidate(name)
      .every(
        (candidate) =>
          candidate.kind !== "arbitrary" && builtIn.has(candidate.root, candidate.kind),
      )
    const { utility } = splitVariants(name)
    return isBuiltIn && this.#drops(utility, utility) ? utility : undefined
  }

  of(utility: Utility): Group {
    return this.#byUtility.get(utility) ?? this.#assign(utility)
  }

  #assign(utility: Utility): Group {
    return obtain(this.#byUtility, utility, () => {
      const name = this.#mergeNameOf(utility)
      // `translate-none` and `translate-3d` set one property, but replace different utilities.
      const [candidate] = this.#tailwind.system.parseCandidate(utility.name)
      const root = name && candidate?.kind !== "arbitrary" ? candidate?.root : ""
      const alike = obtain(this.#bySignature, `${root}\n${utility.signature}`, () => [])
      const created = createGroup(utility, name)
      const known = alike.find((group) => {
        const { mergeName } = group
        if (!mergeName || !name) return mergeName === name
        const isMutual = this.#drops(mergeName, name) && this.#drops(name, mergeName)
        return isMutual && yieldsToLeading(group) === yieldsToLeading(created)
      })
      if (!known) alike.push(created)
      return known ?? created
    })
  }

  /** Whether the order of two groups' utilities matters. */
  areRivals(a: Group, b: Group): boolean {
    return overlaps(a, b) || this.replaces(a, b) || this.replaces(b, a)
  }

  /**
   * Whether a later utility takes the place of an earlier one under the same variants. `p-4` replaces
   * `px-2`, but `col-span-2` does not replace `col-start-2`, though it sets the start too.
   */
  replaces(later: Group, earlier: Group): boolean {
    if (later === earlier || later.sample.signature === earlier.sample.signature) return true
    const [winner, loser] = [later.mergeName, earlier.mergeName]
    if (!winner || !loser) return false
    const isRelated =
      overlaps(later, earlier) || (isFontSize(later) && earlier.longhands.has("line-height"))
    if (!isRelated) return false
    const answers = obtain(this.#replaced, later, () => new Map())
    return obtain(answers, earlier, () => this.#drops(loser, winner))
  }
}

export const groupsOf = perTailwind((tailwind) => new Groups(tailwind))
