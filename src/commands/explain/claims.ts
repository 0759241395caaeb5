import { GROUND_LAYER, LEVEL_LAYERS } from "../../compiler/cascade/layers.js"
import type { Rule } from "../../compiler/cascade/rules.js"
import { winnersOf } from "../../compiler/cascade/winners.js"
import type { Declaration } from "../../compiler/tailwind/flatten.js"
import { OWN_CLASS } from "../../compiler/tailwind/selector.js"
import type { Atom, Utility } from "../../compiler/tailwind/utility.js"
import type { Class, Compiled } from "./classes.js"
import { rulesOfLibrary } from "./libraries.js"
import { type State, stateOf } from "./state.js"

export type Styling = Extract<Class, { kind: "compiled" | "plain" }>

/** A rule of the stylesheet that an element with the given classes can match. */
export interface Match {
  owner: Styling
  /** Known for the app's compiled classes. */
  utility?: Utility
  within: string[]
  selector: string
  declarations: Declaration[]
  state: State
  layer: number
  order: number[]
}

/** One declaration's part in the cascade. */
export interface Claim extends Declaration {
  owner: Styling
  /** The utility that it comes from. */
  utility: string
  state: State
  /** What the browser compares, in turn. The greater wins. */
  weight: number[]
}

const stateOfAtom = ({ within, selector }: Atom): State | undefined =>
  stateOf(within, selector.text, OWN_CLASS, new Set())

export function matchesOf(
  { sheet, tailwind }: Compiled,
  rules: Rule[],
  owner: Styling,
  names: Set<string>,
): Match[] {
  const isInterleaved = sheet.layer === "utilities"
  if (owner.kind === "plain") {
    const { atoms, classSelector } = owner.utility
    const order = [tailwind.positionOf(owner.name).index, rules.length]
    const layer = isInterleaved ? LEVEL_LAYERS.indexOf(GROUND_LAYER) : LEVEL_LAYERS.length
    return atoms.flatMap((atom) => {
      const state = stateOfAtom(atom)
      const selector = atom.selector.text.replaceAll(`.${OWN_CLASS}`, () => classSelector)
      return state ? [{ ...atom, owner, selector, state, layer, order }] : []
    })
  }
  if (owner.library) {
    return rulesOfLibrary(sheet, owner.library, owner.name).flatMap((rule, order) =>
      rule.selectors.flatMap((selector) => {
        const state =
          selector.includes(owner.name) && stateOf(rule.within, selector, owner.name, names)
        return state ? [{ ...rule, owner, selector, state, order: [0, order] }] : []
      }),
    )
  }
  return rules.flatMap((rule, index) =>
    rule.selectors.flatMap(({ text, list }) => {
      const state = list?.name === owner.list.name && stateOf(rule.within, text, owner.name, names)
      const layer = LEVEL_LAYERS.indexOf(rule.layer)
      const order = [isInterleaved ? rule.slot : 0, index]
      const declarations = rule.declarations.filter(({ value }) => value !== "revert-layer")
      return state && declarations.length > 0
        ? [{ ...rule, declarations, owner, selector: text, state, layer, order }]
        : []
    }),
  )
}

/** A library's stylesheet does not say which utility a declaration is from, so it is looked up again. */
function utilityOf({ tailwind }: Compiled, match: Match, wanted: Declaration): string {
  const { owner, within, state } = match
  if (owner.kind === "plain") return owner.name
  if (match.utility) return match.utility.name
  // A library's stylesheet has variables and a theme of its own.
  const isWanted = ({ property, important }: Declaration): boolean =>
    property === wanted.property && important === wanted.important
  const sources = winnersOf(tailwind, owner.list.utilities).flatMap(({ name, atoms }) =>
    atoms
      .filter(
        (atom) =>
          atom.within.every((each) => within.includes(each)) && atom.declarations.some(isWanted),
      )
      .map((atom) => ({ name, state: stateOfAtom(atom) })),
  )
  const isAlike = (other: State | undefined): boolean =>
    other?.target === state.target && String(other.conditions) === String(state.conditions)
  return (sources.findLast((each) => isAlike(each.state)) ?? sources[0])?.name ?? wanted.property
}

export function claimsOf(compiled: Compiled, match: Match): Claim[] {
  const { owner, state, layer, order } = match
  return match.declarations.map((declaration, index) => ({
    ...declaration,
    owner,
    state,
    utility: utilityOf(compiled, match, declaration),
    // Among important declarations the earlier layer wins.
    weight: [
      ...(declaration.important ? [1, -layer] : [0, layer]),
      ...state.specificity,
      ...order,
      index,
    ],
  }))
}

/** Sorts the winner first. */
export function compareClaims(a: Claim, b: Claim): number {
  return b.weight.map((part, index) => part - (a.weight[index] as number)).find(Boolean) ?? 0
}
