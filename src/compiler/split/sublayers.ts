import { obtain } from "../maps.js"
import type { Declaration } from "../tailwind/flatten.js"
import { familiesOf } from "./families.js"
import { Refusal } from "./refusal.js"

// Between rules of equal specificity the later wins, and sheets load in any order. So the rules of a layer
// go in sub-layers, whose order the entry fixes. Each takes the lowest that keeps all of its wins and losses.

/** One bit for each route's sheet. No bit stands for the entry, if it loads first. */
export type Sheets = bigint
export const ENTRY: Sheets = 0n

/** Is added to the specificity inside `@scope`, where a rule beats those outside that are as specific. */
export const SCOPED = 0.5

/** The part of a rule that has one specificity and one importance. */
export interface Piece {
  /** Its rule's place in the one file. */
  position: number
  conditions: string[]
  specificity: number
  selectors: { text: string; sheets: Sheets }[]
  declarations: Declaration[]
}

type FamiliesOf = (declaration: Declaration) => string[]

/** The pieces at the highest step that a family has reached. */
interface Top {
  step: number
  pieces: { specificity: number; anyOf: Sheets; values: string }[]
}

export const reverts = ({ value }: Declaration): boolean => /\brevert-layer\b/i.test(value)

/**
 * `revert-layer` must take back all that it did in the one file. So those declarations stay with it in the
 * entry, where they need no sub-layers among themselves and thus share the lowest.
 */
function keepRevertedTogether(sorted: Piece[], familiesIn: FamiliesOf, entry: Sheets): Piece[] {
  const reverted = new Set<string>()
  const result: Piece[] = []
  for (const piece of sorted.toReversed()) {
    const [kept, free]: [Declaration[], Declaration[]] = [[], []]
    for (const declaration of piece.declarations.toReversed()) {
      const families = familiesIn(declaration)
      const stays = reverts(declaration) || families.some((each) => reverted.has(each))
      if (stays) for (const each of families) reverted.add(each)
      ;(stays ? kept : free).unshift(declaration)
    }
    const selectors = piece.selectors.map(({ text }) => ({ text, sheets: entry }))
    if (free.length > 0) result.push({ ...piece, declarations: free })
    if (kept.length > 0) result.push({ ...piece, declarations: kept, selectors })
  }
  return result.reverse()
}

/** For pieces from the weakest to the strongest, how many sub-layers each must stand above the lowest. */
function stepsOf(sorted: Piece[], familiesIn: FamiliesOf): number[] {
  const tops = new Map<string, Top>()
  // Among scoped rules the nearest wins, which only a shared layer can tell.
  const scoped = new Map<number, Declaration[]>()
  for (const { specificity, declarations } of sorted)
    if (specificity % 1 === SCOPED) obtain(scoped, specificity, () => []).push(...declarations)
  return sorted.map(({ specificity, selectors, declarations }) => {
    const anyOf = selectors.reduce((all, { sheets }) => all | sheets, ENTRY)
    const allOf = selectors.reduce((all, { sheets }) => all & sheets, anyOf)
    const values = new Map<string, string>()
    for (const each of scoped.get(specificity) ?? declarations)
      for (const family of familiesIn(each))
        values.set(family, `${values.get(family) ?? ""}${each.property}:${each.value};`)
    let step = 0
    for (const [family, own] of values) {
      const top = tops.get(family)
      // Order alone will do if each sheet with the weaker piece has this one after it.
      const mayLose = top?.pieces.some(
        (other) =>
          other.specificity === specificity &&
          (other.anyOf & ~allOf) !== 0n &&
          other.values !== own,
      )
      step = Math.max(step, (top?.step ?? 0) + (mayLose ? 1 : 0))
    }
    for (const [family, own] of values) {
      if (tops.get(family)?.step !== step) tops.set(family, { step, pieces: [] })
      tops.get(family)?.pieces.push({ specificity, anyOf, values: own })
    }
    return step
  })
}

/** Divides the pieces of one layer among sub-layers, lowest first. Each has its pieces in the file's order. */
export function divideLayer(pieces: Piece[], entry: Sheets): Piece[][] {
  const known = new Map<string, string[]>()
  const ofProperty: FamiliesOf = ({ property }) =>
    obtain(known, property, () => familiesOf(property))
  const every = [...new Set(pieces.flatMap(({ declarations }) => declarations.flatMap(ofProperty)))]
  const familiesIn: FamiliesOf = (each) =>
    each.property === "all" ? every.filter((name) => !name.startsWith("--")) : ofProperty(each)

  const sorted = pieces.toSorted((a, b) => a.specificity - b.specificity || a.position - b.position)
  const isImportant = ({ declarations }: Piece): boolean => Boolean(declarations[0]?.important)
  const normal = keepRevertedTogether(
    sorted.filter((each) => !isImportant(each)),
    familiesIn,
    entry,
  )
  const important = sorted.filter(isImportant)
  const [up, down] = [stepsOf(normal, familiesIn), stepsOf(important, familiesIn)]
  const raised = normal.find(({ declarations }, at) => up[at] && declarations.some(reverts))
  if (raised)
    throw new Refusal(`\`${raised.selectors[0]?.text}\` reverts what a rule in \`@scope\` sets`)
  const last = [...up, ...down].reduce((most, step) => Math.max(most, step), 0)
  const sublayers = Array.from({ length: last + 1 }, (): Piece[] => [])
  for (const [at, step] of up.entries()) sublayers[step]?.push(normal[at] as Piece)
  // Among important declarations the lower layer wins.
  for (const [at, step] of down.entries()) sublayers[last - step]?.push(important[at] as Piece)
  return sublayers.map((each) => each.sort((a, b) => a.position - b.position))
}
