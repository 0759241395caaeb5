import { createRequire } from "node:module"
import path from "node:path"
import { obtain } from "../../../compiler/maps.js"
import type { Merge } from "../../../compiler/read/class-libraries.js"
import { tokenize } from "../../../compiler/read/list.js"
import { splitVariants } from "../../../compiler/tailwind/candidate.js"
import type { Utility } from "../../../compiler/tailwind/utility.js"
import { type Claim, claimsOf, contestOf, remainderOf } from "./claims.js"
import type { Piece } from "./meetings.js"

/** An earlier utility and a later one that contradict each other, in CSS or for a merger. */
export interface Rivalry {
  u: Utility
  v: Utility
  contest: [Claim, Claim] | undefined
  /** The mergers that drop `u` for `v`. */
  drops: Merge[]
}

type Merger = (classes: string) => string

/** The project's own merger, since only that can tell what it drops. */
function loadMerger(root: string, merge: Merge): Merger | undefined {
  const require = createRequire(path.join(root, "index.js"))
  // Older versions of tailwind-variants leave the merging to tailwind-merge.
  for (const name of [merge === "custom" ? "tailwind-variants" : merge, "tailwind-merge"]) {
    try {
      const { twMerge } = require(name)
      if (typeof twMerge === "function") return twMerge
    } catch {
      // It is not installed, so the next one is tried.
    }
  }
  return undefined
}

export const variantsOf = ({ name }: Utility): string[] => splitVariants(name).variants.sort()

export const inSameState = (u: Utility, v: Utility): boolean =>
  variantsOf(u).join() === variantsOf(v).join()

/** Finds the utilities of two pieces that compete. */
export class Rivals {
  readonly #mergers: [Merge, Merger | undefined][]
  readonly #pieces = new Map<string, Rivalry[]>()
  readonly #utilities = new Map<Utility, Map<Utility, Rivalry | null>>()

  constructor(root: string, merges: Merge[]) {
    this.#mergers = [...new Set(merges)].map((merge) => [merge, loadMerger(root, merge)])
  }

  between(a: Piece, b: Piece): Rivalry[] {
    return obtain(this.#pieces, `${a.literal.id} ${b.literal.id}`, () =>
      a.utilities.flatMap((u, index) =>
        b.utilities.slice(a === b ? index + 1 : 0).flatMap((v) => {
          const known = obtain(this.#utilities, u, () => new Map())
          return obtain(known, v, () => this.#compare(u, v)) ?? []
        }),
      ),
    )
  }

  #compare(u: Utility, v: Utility): Rivalry | null {
    if (u === v) return null
    const contest = contestOf(u, v)
    const dropsIt = ([merge, merger]: [Merge, Merger | undefined]): boolean => {
      const byGroup = merger && !tokenize(merger(`${u.name} ${v.name}`)).includes(u.name)
      if (byGroup !== undefined && merge !== "custom") return byGroup
      // A configured merger is taken to know the project's own utilities: it drops what really competes.
      const left = remainderOf(u, [v]).length
      return left === 0 || (byGroup === true && left < claimsOf(u).length)
    }
    const drops = inSameState(u, v) ? this.#mergers.filter(dropsIt).map(([merge]) => merge) : []
    return contest || drops.length > 0 ? { u, v, contest, drops } : null
  }
}
