import { createRequire } from "node:module"
import path from "node:path"
import { findPackage } from "../../config/package.js"
import { obtain } from "../../maps.js"
import { tokenize } from "../../read/list.js"
import { splitVariants } from "../../tailwind/candidate.js"
import type { Utility } from "../../tailwind/utility.js"
import { type Claim, claimsOf, contestOf, remainderOf } from "./claims.js"
import type { Merge } from "./libraries.js"
import type { Piece } from "./meetings.js"

/** An earlier utility and a later one that contradict each other, in CSS or for a merger. */
export interface Rivalry {
  u: Utility
  v: Utility
  contest: [Claim, Claim] | undefined
  /** Whether each kind of merger drops `u` for `v`. */
  drops: Record<Merge, boolean>
}

type Merger = (classes: string) => string

/** The project's own tailwind-merge, since only that can tell what it drops. */
function loadMerger(root: string): Merger | undefined {
  const { dependencies } = findPackage(root)
  const names = ["tailwind-merge", "cn", "tailwind-variants"]
  const require = createRequire(path.join(root, "index.js"))
  for (const name of [...names.filter((each) => dependencies.includes(each)), ...names]) {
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
  readonly #merger: Merger | undefined
  readonly #pieces = new Map<string, Rivalry[]>()
  readonly #utilities = new Map<Utility, Map<Utility, Rivalry | null>>()

  constructor(root: string) {
    this.#merger = loadMerger(root)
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
    const isAlike = inSameState(u, v)
    const left = isAlike ? remainderOf(u, [v]).length : Number.NaN
    const byGroup =
      isAlike && this.#merger && !tokenize(this.#merger(`${u.name} ${v.name}`)).includes(u.name)
    // A configured merger is taken to know the project's own utilities: it drops what really competes.
    const custom = left === 0 || (Boolean(byGroup) && left < claimsOf(u).length)
    const drops = { none: false, default: byGroup ?? custom, custom }
    return contest || drops.default || custom ? { u, v, contest, drops } : null
  }
}
