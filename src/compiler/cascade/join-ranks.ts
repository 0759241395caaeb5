import type { Atom } from "../tailwind/utility.js"
import { isPlain } from "./cascade.js"
import { compareSections, type Draft } from "./rules.js"

// Where nothing stands between the rules of one utility for two ranks, one rule does for both:
//
//   .a { color: … }  @supports … { .a { … } }  .b { color: … }  @supports … { .b { … } }
//   .a, .b { color: … }  @supports … { .a, .b { … } }

/** Cuts some drafts where one holding ends and the next begins. */
function blocksOf(drafts: Draft[]): Draft[][] {
  const blocks: Draft[][] = []
  for (const draft of drafts) {
    const last = blocks.at(-1)
    if (last?.[0]?.holding === draft.holding) last.push(draft)
    else blocks.push([draft])
  }
  return blocks
}

const isSameAtom = (a: Atom, b: Atom): boolean =>
  a === b ||
  (a.selector === b.selector && JSON.stringify(a.declarations) === JSON.stringify(b.declarations))

const isAlike = (a: Draft, b: Draft): boolean =>
  a.holding.utility === b.holding.utility &&
  !isPlain(a.holding) &&
  !isPlain(b.holding) &&
  a.exclusion === b.exclusion &&
  compareSections(a.section, b.section) === 0 &&
  isSameAtom(a.atom, b.atom) &&
  a.within.join() === b.within.join()

/** Joins the neighbours among some sorted drafts that differ only in their classes. */
export function joinRanks(drafts: Draft[]): Draft[] {
  const groups: Draft[][][] = []
  for (const block of blocksOf(drafts)) {
    const group = groups.at(-1)
    const first = group?.[0]
    const fits =
      first?.length === block.length &&
      block.every((draft, index) => isAlike(draft, first[index] as Draft))
    if (fits) group?.push(block)
    else groups.push([block])
  }
  return groups.flatMap((group) => {
    const [first = []] = group
    if (group.length === 1) return first
    const classes = group.flatMap(([draft]) => (draft as Draft).holding.classes)
    return first.map((draft) => ({ ...draft, holding: { ...draft.holding, classes } }))
  })
}
