import { obtain } from "../maps.js"
import type { Declaration } from "../tailwind/flatten.js"
import { mentionsItself } from "../tailwind/selector.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Atom, Utility } from "../tailwind/utility.js"
import { familyOf } from "./properties.js"
import { winnersOf } from "./winners.js"

/** Declarations of one list that can share a rule. */
export interface Block extends Atom {
  /** The utilities that it comes from, in Tailwind's order. They have the same variants. */
  utilities: Utility[]
  /**
   * Whether it can meet a rule of a class on another element. Such a block holds one atom, so that
   * it can keep Tailwind's order among those rules.
   */
  reachesOut: boolean
  /** Its place among its utility's atoms if it reaches out, or else among its list's like blocks. */
  turn: number
  /** `within` as text, for comparing. */
  context: string
}

const isSame = (a: Declaration, b: Declaration): boolean =>
  a.property === b.property && a.value === b.value

export function haveSameBody({ declarations: a }: Atom, { declarations: b }: Atom): boolean {
  return (
    a === b ||
    (a.length === b.length && a.every((each, index) => isSame(each, b[index] as Declaration)))
  )
}

/** An earlier value may be a fallback for browsers that reject the later. None rejects a `var()`. */
function outdoes(later: Declaration, earlier: Declaration): boolean {
  return (
    later.property === earlier.property &&
    (later.value === earlier.value || later.value.includes("var(--"))
  )
}

const ownBlocks = new WeakMap<Utility, Block[]>()

/** One block for each atom. Lists share these, and copy one before they add to it. */
function blocksOfUtility(utility: Utility): Block[] {
  const { atoms } = utility
  return atoms.map((atom, turn) => ({
    within: atom.within,
    selector: atom.selector,
    declarations: atom.declarations,
    important: atom.important,
    utilities: [utility],
    // A variant such as `marker:` gives one body to the element and to its descendants.
    reachesOut:
      !atom.selector.onSelf ||
      atoms.some((other) => !other.selector.onSelf && haveSameBody(other, atom)),
    turn,
    context: atom.within.join("{"),
  }))
}

function competes(a: Atom, b: Atom): boolean {
  return a.declarations.some(({ property }) => {
    const family = familyOf(property)
    return b.declarations.some(
      (other) =>
        familyOf(other.property) === family || family === "all" || other.property === "all",
    )
  })
}

/** Adds a block to the earliest one of its kind that it can reach without passing a rival. */
function place(run: Block[], block: Block): void {
  const isPeer = (other: Block): boolean =>
    other.important === block.important && other.selector.strength === block.selector.strength
  let home: Block | undefined
  for (let index = run.length - 1; index >= 0; index--) {
    const earlier = run[index] as Block
    if (!isPeer(earlier)) continue
    if (earlier.selector === block.selector && earlier.context === block.context) home = earlier
    if (index > 0 && competes(earlier, block)) break
  }
  if (!home || mentionsItself(block.selector)) {
    run.push({ ...block, turn: run.filter(isPeer).length })
    return
  }
  const kept = home.declarations.filter(
    (old) => !block.declarations.some((each) => outdoes(each, old)),
  )
  kept.push(...block.declarations)
  home.declarations = kept
  if (home.utilities.at(-1) !== block.utilities[0])
    home.utilities = home.utilities.concat(block.utilities)
}

/** Lays out a list in as few blocks as will render as its utilities do. */
export function blocksOf(tailwind: Tailwind, names: string[]): Block[] {
  const blocks: Block[] = []
  // The blocks for the element itself, under the variants that the loop has come to.
  let run: Block[] = []
  let runVariants = -1
  for (const utility of winnersOf(tailwind, names)) {
    const { variants } = tailwind.positionOf(utility.name)
    if (variants !== runVariants) {
      blocks.push(...run)
      run = []
      runVariants = variants
    }
    for (const block of obtain(ownBlocks, utility, () => blocksOfUtility(utility))) {
      if (block.reachesOut) blocks.push(block)
      else place(run, block)
    }
  }
  return blocks.concat(run)
}
