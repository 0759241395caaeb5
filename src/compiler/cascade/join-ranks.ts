import type { Atom } from "../tailwind/utility.js"
import { isPlain } from "./ranked-utility.js"
import { compareSections, type RuleDraft } from "./rules.js"

// Where nothing stands between the rules of one utility for two ranks, one rule does for both:
//
//   .a { color: … }  @supports … { .a { … } }  .b { color: … }  @supports … { .b { … } }
//   .a, .b { color: … }  @supports … { .a, .b { … } }

/** Cuts some drafts where one ranked utility ends and the next begins. */
function blocksOf(drafts: RuleDraft[]): RuleDraft[][] {
  const blocks: RuleDraft[][] = []
  for (const draft of drafts) {
    const last = blocks.at(-1)
    if (last?.[0]?.ranked === draft.ranked) last.push(draft)
    else blocks.push([draft])
  }
  return blocks
}

const isSameAtom = (a: Atom, b: Atom): boolean =>
  a === b ||
  (a.selector === b.selector && JSON.stringify(a.declarations) === JSON.stringify(b.declarations))

const isAlike = (a: RuleDraft, b: RuleDraft): boolean =>
  a.ranked.utility === b.ranked.utility &&
  !isPlain(a.ranked) &&
  !isPlain(b.ranked) &&
  a.exclusion === b.exclusion &&
  compareSections(a.section, b.section) === 0 &&
  isSameAtom(a.atom, b.atom) &&
  a.within.join() === b.within.join()

/** Gathers the neighbours among some sorted drafts that differ only in their classes. */
export function joinRanks(drafts: RuleDraft[]): RuleDraft[][] {
  const groups: RuleDraft[][][] = []
  for (const block of blocksOf(drafts)) {
    const group = groups.at(-1)
    const first = group?.[0]
    const fits =
      first?.length === block.length &&
      block.every((draft, index) => isAlike(draft, first[index] as RuleDraft))
    if (fits) group?.push(block)
    else groups.push([block])
  }
  return groups.flatMap((group) =>
    (group[0] as RuleDraft[]).map((_, at) => group.map((block) => block[at] as RuleDraft)),
  )
}

/** One draft for some that `joinRanks` has gathered. */
export function joinDrafts(drafts: RuleDraft[]): RuleDraft {
  const first = drafts[0] as RuleDraft
  if (drafts.length === 1) return first
  const classes = drafts.flatMap(({ ranked }) => ranked.classes)
  return { ...first, ranked: { ...first.ranked, classes } }
}
