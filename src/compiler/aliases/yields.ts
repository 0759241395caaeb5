import type { Collection } from "../flow/collect.js"
import type { Origin } from "../flow/value.js"
import { obtain } from "../maps.js"
import { type List, tokenize } from "../read/lists/list.js"
import { type Meeting, textOf } from "./meetings.js"
import type { MergeRule } from "./merge-rules.js"

// tailwind-merge drops `text-sm` for a later `text-md`, although that has no CSS. The name stays in its
// string, so the compiled rule can leave out the elements that have it, and no call has to stay:
//
//   .tf3k9x0aa:where(:not(.text-md)) { font-size: … }

/** Tells which utilities of compiled lists give way to a name that is no utility. */
export class Yields {
  readonly #meetings: Meeting[]
  readonly byList: Collection["yields"] = new Map()
  readonly #answers = new Map<string, string[]>()

  /** Without meetings, nothing gives way. */
  constructor(meetings: Meeting[]) {
    this.#meetings = meetings
  }

  /** The utilities of a list that a merger drops for a name on every element that has both. */
  #droppedFor(
    list: List,
    name: string,
    rulesOf: (meeting: Meeting) => MergeRule[] | null,
  ): string[] {
    let dropped: string[] | undefined
    const hasBoth = (one: Origin, other: Origin): boolean =>
      one.kind === "list" && one.list.name === list.name && tokenize(textOf(other)).includes(name)
    for (const meeting of this.#meetings) {
      const { earlier, later } = meeting
      if (earlier.kind === "unknown" || later.kind === "unknown") continue
      if (!hasBoth(earlier, later) && !hasBoth(later, earlier)) continue
      const text = earlier === later ? textOf(earlier) : `${textOf(earlier)} ${textOf(later)}`
      const rules = rulesOf(meeting)
      dropped = (dropped ?? list.utilities).filter((utility) =>
        rules?.every(
          ({ merge }) =>
            merge?.(`${utility} ${name}`) === name && !tokenize(merge(text)).includes(utility),
        ),
      )
    }
    return dropped ?? []
  }

  /** Makes a utility give way, if that is exact, and tells whether it does. */
  add(
    list: List,
    utility: string,
    name: string,
    rulesOf: (meeting: Meeting) => MergeRule[] | null,
  ): boolean {
    const dropped = obtain(this.#answers, `${list.name} ${name}`, () =>
      this.#droppedFor(list, name, rulesOf),
    )
    if (!dropped.includes(utility)) return false
    const yieldsTo = obtain(this.byList, list.name, () => new Map())
    for (const each of dropped) obtain(yieldsTo, each, () => new Set()).add(name)
    return true
  }
}
