import { Changes, type Difference } from "../changes.js"
import type { Join } from "../flow/joins.js"
import { setMember } from "../maps.js"
import type { List } from "../read/lists/list.js"

/**
 * Tells which joins have come and gone. A save may put other lists into a join and leave the join itself: see
 * `flow/rebind.ts`. That one has both gone and come.
 */
export class JoinChanges {
  readonly #joins = new Changes<Join>()
  #isFirst = true
  /** A project that is built once needs none. */
  #byList: Map<List, Set<Join>> | undefined

  #enter(joins: Iterable<Join>, isMember: boolean): Map<List, Set<Join>> {
    this.#byList ??= new Map()
    for (const join of joins)
      for (const step of join.steps)
        for (const origin of step)
          if (origin.kind === "list") setMember(this.#byList, origin.list, join, isMember)
    return this.#byList
  }

  /** `lists` tells how the lists of the project differ from those at the last call. */
  since(joins: Join[], lists: Difference<List>): Difference<Join> {
    const { removed, added } = this.#joins.since(joins)
    if (this.#isFirst) {
      this.#isFirst = false
      return { removed, added }
    }
    const byList = this.#byList ?? this.#enter(joins, true)
    const rebound = new Set<Join>()
    for (const list of lists.removed.concat(lists.added)) {
      for (const join of byList.get(list) ?? []) rebound.add(join)
      byList.delete(list)
    }
    for (const join of removed.concat(added)) rebound.delete(join)
    const difference = { removed: removed.concat([...rebound]), added: added.concat([...rebound]) }
    this.#enter(difference.removed, false)
    this.#enter(difference.added, true)
    return difference
  }
}
