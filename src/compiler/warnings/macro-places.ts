import { contains, type Place, type Source } from "../errors/diagnostic.js"
import type { Collection } from "../flow/collect.js"
import type { Join } from "../flow/joins.js"
import type { ClassPair } from "../flow/pairs.js"
import { obtain } from "../maps.js"
import { placeOfOrigin } from "./surprise-messages.js"

// A join does not say whether a macro orders it or tailwind-merge does, which really drops the earlier
// of two plain classes. So this goes by where it is written.

const MERGER = /["'](?:tailwind-merge|tailwind-variants)["']/

export class MacroPlaces {
  readonly #places = new Map<Source, Place[]>()
  readonly #importsMerger = new Map<Source, boolean>()

  constructor({ modules }: Collection) {
    for (const { site } of modules.flatMap(({ sites }) => sites)) {
      const isMacro = site.kind === "definition" || (site.kind === "join" && site.isMacro)
      const place = site.kind === "definition" ? site.definition.place : site.place
      if (isMacro) obtain(this.#places, place.source, () => []).push(place)
    }
  }

  #mayMerge({ source }: Place): boolean {
    return obtain(this.#importsMerger, source, () => MERGER.test(source.text))
  }

  #isMacro({ place }: Join): boolean {
    return this.#places.get(place.source)?.includes(place) ?? false
  }

  /** Whether a join may be a call of a merger. */
  isMerger(join: Join): boolean {
    return join.isOrdered && !this.#isMacro(join) && this.#mayMerge(join.place)
  }

  /** Whether two plain strings meet in a macro, and none of the `outer` joins merges them at run time. */
  leavesUnmerged({ earlier, join }: ClassPair, outer: Join[]): boolean {
    if (!join.isOrdered) return false
    if (outer.some((each) => this.isMerger(each))) return false
    if (this.#isMacro(join)) return true
    const isInMacro = this.#places
      .get(join.place.source)
      ?.some((each) => contains(each, join.place))
    return (
      Boolean(isInMacro) &&
      ![join.place, placeOfOrigin(earlier)].some((each) => this.#mayMerge(each))
    )
  }
}
