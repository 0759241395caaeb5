import type { Atom } from "../tailwind/utility.js"
import { isPlain } from "./cascade.js"
import type { Entry } from "./rules.js"

// Where nothing stands between the rules of one utility for two ranks, one rule does for both:
//
//   .a { color: … }  @supports … { .a { … } }  .b { color: … }  @supports … { .b { … } }
//   .a, .b { color: … }  @supports … { .a, .b { … } }

/** Cuts some entries where one holding ends and the next begins. */
function blocksOf(entries: Entry[]): Entry[][] {
  const blocks: Entry[][] = []
  for (const entry of entries) {
    const last = blocks.at(-1)
    if (last?.[0]?.holding === entry.holding) last.push(entry)
    else blocks.push([entry])
  }
  return blocks
}

const isSameAtom = (a: Atom, b: Atom): boolean =>
  a === b ||
  (a.selector === b.selector && JSON.stringify(a.declarations) === JSON.stringify(b.declarations))

/** The last two numbers of an order are the rank, and the place within it. */
const isAlike = (a: Entry, b: Entry): boolean =>
  a.holding.utility === b.holding.utility &&
  !isPlain(a.holding) &&
  !isPlain(b.holding) &&
  a.exclusion === b.exclusion &&
  a.order.slice(0, -2).every((number, index) => number === b.order[index]) &&
  isSameAtom(a.atom, b.atom) &&
  a.within.join() === b.within.join()

/** Joins the neighbours among some sorted entries that differ only in their classes. */
export function joinRanks(entries: Entry[]): Entry[] {
  const groups: Entry[][][] = []
  for (const block of blocksOf(entries)) {
    const group = groups.at(-1)
    const first = group?.[0]
    const fits =
      first?.length === block.length &&
      block.every((entry, index) => isAlike(entry, first[index] as Entry))
    if (fits) group?.push(block)
    else groups.push([block])
  }
  return groups.flatMap((group) => {
    const [first = []] = group
    if (group.length === 1) return first
    const classes = group.flatMap(([entry]) => (entry as Entry).holding.classes)
    return first.map((entry) => ({ ...entry, holding: { ...entry.holding, classes } }))
  })
}
