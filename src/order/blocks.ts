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
  /** `within` and `declarations` as text, for comparing. */
  context: string
  body: string
}

const textOf = (declarations: Declaration[]): string =>
  declarations.map(({ property, value }) => `${property}:${value}`).join(";")

/** A variant such as `marker:` gives one body to the element and to its descendants. */
function reachesOut(atom: Atom, { atoms }: Utility): boolean {
  return (
    !atom.selector.onSelf ||
    atoms.some(
      (other) => !other.selector.onSelf && textOf(other.declarations) === textOf(atom.declarations),
    )
  )
}

function competes(a: Atom, b: Atom): boolean {
  const families = a.declarations.map(({ property }) => familyOf(property))
  return b.declarations.some(
    ({ property }) =>
      families.includes(familyOf(property)) || property === "all" || families.includes("all"),
  )
}

/** Adds an atom to the earliest block of its kind that it can reach without passing a rival. */
function place(section: Block[], block: Block): void {
  let home: Block | undefined
  for (const earlier of section.toReversed()) {
    if (earlier.selector === block.selector && earlier.context === block.context) home = earlier
    if (competes(earlier, block)) break
  }
  if (!home) {
    section.push({ ...block, turn: section.length })
    return
  }
  const isRepeated = (old: Declaration): boolean =>
    block.declarations.some(
      ({ property, value }) => property === old.property && value === old.value,
    )
  home.declarations = [
    ...home.declarations.filter((old) => !isRepeated(old)),
    ...block.declarations,
  ]
  home.utilities = [...new Set([...home.utilities, ...block.utilities])]
}

/** Lays out a list in as few blocks as will render as its utilities do. */
export function blocksOf(tailwind: Tailwind, names: string[]): Block[] {
  const blocks: Block[] = []
  const sections = new Map<string, Block[]>()
  for (const utility of winnersOf(tailwind, names)) {
    const { variants } = tailwind.positionOf(utility.name)
    for (const [turn, atom] of utility.atoms.entries()) {
      const block = {
        ...atom,
        utilities: [utility],
        reachesOut: reachesOut(atom, utility),
        turn,
        context: atom.within.join("{"),
        body: "",
      }
      const section = obtain(
        sections,
        `${variants} ${atom.selector.strength} ${atom.important}`,
        () => [],
      )
      if (block.reachesOut) blocks.push(block)
      else if (!mentionsItself(atom.selector)) place(section, block)
      else section.push({ ...block, turn: section.length })
    }
  }
  for (const section of sections.values()) blocks.push(...section)
  for (const block of blocks) block.body = textOf(block.declarations)
  return blocks
}
