import type { Layer } from "../config/config.js"
import type { Join } from "../flow/joins.js"
import { compareText, obtain } from "../maps.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { demandOf } from "./conflicts.js"
import {
  type Contradiction,
  certaintyOf,
  type Override,
  type Overrides,
  overridesIn,
} from "./overrides.js"

const keyOf = ({ earlier, later }: Override): string => `${earlier.name} ${later.name}`
const oppositeKeyOf = ({ earlier, later }: Override): string => `${later.name} ${earlier.name}`

/** The most certain comes first. Among equals the place decides, so that earlier builds have no say. */
const compareClaims = (a: Override, b: Override): number =>
  certaintyOf(b) - certaintyOf(a) ||
  compareText(a.join.start.source.file, b.join.start.source.file) ||
  a.join.start.start - b.join.start.start ||
  compareText(a.join.place.source.file, b.join.place.source.file) ||
  a.join.place.start - b.join.place.start

/** The overrides that some joins ask for. Of two that contradict each other, the less certain goes. */
export class OverrideGraph {
  readonly overrides: Overrides = new Map()
  /** Those that matter, once for each direction. */
  readonly contradictions = new Map<string, Contradiction>()
  readonly #tailwind: Tailwind
  readonly #layer: Layer
  readonly #byJoin = new Map<Join, Override[]>()
  /** For each pair of classes, all that ask for it. */
  readonly #claims = new Map<string, Override[]>()

  constructor(tailwind: Tailwind, layer: Layer) {
    this.#tailwind = tailwind
    this.#layer = layer
  }

  /** Gives the classes whose overriders may have changed. A join whose lists have changed is in both arrays. */
  update(removed: Iterable<Join>, added: Iterable<Join>): Set<string> {
    const touched = new Map<string, Override>()
    const withdrawn = new Set<Override>()
    for (const join of removed) {
      for (const claim of this.#byJoin.get(join) ?? []) {
        touched.set(keyOf(claim), claim)
        withdrawn.add(claim)
      }
      this.#byJoin.delete(join)
    }
    for (const key of touched.keys()) {
      const left = this.#claims.get(key)?.filter((claim) => !withdrawn.has(claim))
      if (left?.length) this.#claims.set(key, left)
      else this.#claims.delete(key)
    }
    for (const join of added) {
      const claims = overridesIn(this.#layer, join)
      if (claims.length > 0) this.#byJoin.set(join, claims)
      for (const claim of claims) {
        const key = keyOf(claim)
        touched.set(key, claim)
        if (!this.#claims.get(key)?.push(claim)) this.#claims.set(key, [claim])
      }
    }
    const changed = new Set<string>()
    for (const [key, sample] of touched) {
      const [{ earlier, later }, oppositeKey] = [sample, oppositeKeyOf(sample)]
      const [override, opposite] = [this.#bestOf(key), this.#bestOf(oppositeKey)]
      this.#settle(key, earlier.name, later.name, override, opposite)
      changed.add(earlier.name)
      if (!opposite) continue
      this.#settle(oppositeKey, later.name, earlier.name, opposite, override)
      changed.add(later.name)
    }
    return changed
  }

  #bestOf(key: string): Override | undefined {
    return this.#claims.get(key)?.reduce((a, b) => (compareClaims(a, b) <= 0 ? a : b))
  }

  #settle(
    key: string,
    earlier: string,
    later: string,
    override?: Override,
    opposite?: Override,
  ): void {
    const overriders = obtain(this.overrides, earlier, () => new Map())
    if (override && (!opposite || certaintyOf(override) > certaintyOf(opposite)))
      overriders.set(later, override)
    else overriders.delete(later)
    if (overriders.size === 0) this.overrides.delete(earlier)
    if (override && opposite && this.#matters([override, opposite]))
      this.contradictions.set(key, [override, opposite])
    else this.contradictions.delete(key)
  }

  #matters(both: Contradiction): boolean {
    const [{ earlier, later }] = both
    // Between two aliased lists, the verdict leaves one of the calls if the order matters.
    if (both.some(({ isGuess }) => isGuess) || (earlier.isAliased && later.isAliased)) return false
    return both.some((each) => demandOf(this.#tailwind, this.#layer, each) !== "nothing")
  }
}
