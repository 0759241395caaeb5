import { type Contender, decide } from "../../compiler/cascade/decide.js"
import { LEVEL_LAYERS } from "../../compiler/cascade/layers.js"
import type { Rule } from "../../compiler/cascade/rules.js"
import { isMarker, type State, stateOf } from "../../compiler/cascade/state.js"
import { winnersOf } from "../../compiler/cascade/winners.js"
import type { Declaration } from "../../compiler/tailwind/flatten.js"
import { OWN_CLASS } from "../../compiler/tailwind/selector.js"
import type { Atom } from "../../compiler/tailwind/utility.js"
import type { Compiled, PastedClass } from "./classes.js"
import { rulesOfLibrary } from "./libraries.js"

export type ClassWithCss = Extract<PastedClass, { kind: "compiled" | "plain" }>

/** A rule of the stylesheet that an element with the given classes can match. */
export interface Match {
  owner: ClassWithCss
  /** What the cascade model knows it as. Missing for a library, whose stylesheet is finished. */
  contender?: Contender
  within: string[]
  selector: string
  declarations: Declaration[]
  state: State
  /** On the scale of `LEVEL_LAYERS`. It only matters against a library's rule. */
  layer: number
}

/** One declaration of a matching rule. */
export interface Style extends Declaration, Pick<Match, "owner" | "contender" | "state" | "layer"> {
  /** The utility that it comes from. */
  utility: string
  /** Its place among the declarations of its class. */
  order: number
  /** The rules whose utilities take its utility's place, whether or not they set its property. */
  replacers: Match[]
}

const stateOfAtom = ({ within, selector }: Atom): State | undefined =>
  stateOf(within, selector.text, OWN_CLASS, new Set())

export function matchesOf(
  { sheet }: Compiled,
  rules: Rule[],
  owner: ClassWithCss,
  names: Set<string>,
): Match[] {
  if (owner.kind === "plain") {
    const { atoms, classSelector } = owner.utility
    const [contender, layer] = [{ utility: owner.utility }, LEVEL_LAYERS.length]
    return atoms.flatMap((atom) => {
      const state = stateOfAtom(atom)
      const selector = atom.selector.text.replaceAll(`.${OWN_CLASS}`, () => classSelector)
      return state ? [{ ...atom, owner, selector, state, layer, contender }] : []
    })
  }
  if (owner.library) {
    return rulesOfLibrary(sheet, owner.library, owner.name).flatMap((rule) =>
      rule.selectors.flatMap((selector) => {
        const state =
          selector.includes(owner.name) && stateOf(rule.within, selector, owner.name, names)
        return state ? [{ ...rule, owner, selector, state }] : []
      }),
    )
  }
  // Without the other classes, a rule that leaves out its replacers still matches, and can be shown to lose.
  const markers = new Set([...names].filter(isMarker))
  return rules.flatMap((rule) =>
    rule.selectors.flatMap(({ text, compiled }) => {
      const list = compiled?.list
      const state =
        list?.name === owner.list.name && stateOf(rule.within, text, owner.name, markers)
      const layer = LEVEL_LAYERS.indexOf(rule.layer)
      const contender = { utility: rule.utility, list }
      const declarations = rule.declarations.filter(({ value }) => value !== "revert-layer")
      return state && declarations.length > 0
        ? [{ ...rule, declarations, owner, selector: text, state, layer, contender }]
        : []
    }),
  )
}

/** A library's stylesheet does not say which utility a declaration is from, so it is looked up again. */
function utilityOf({ tailwind }: Compiled, match: Match, wanted: Declaration): string {
  const { owner, within, state } = match
  if (match.contender || owner.kind === "plain") return match.contender?.utility.name ?? owner.name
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

export function stylesOf(compiled: Compiled, matches: Match[]): Style[] {
  const replaces = ({ contender: later }: Match, { contender: earlier }: Match): boolean => {
    const contest = later && earlier && decide(compiled.sheet, later, earlier)
    return contest?.isReplaced === true && contest.winner === later
  }
  let order = 0
  return matches.flatMap((match) => {
    const { owner, contender, state, layer } = match
    const replacers = matches.filter((other) => other.owner !== owner && replaces(other, match))
    return match.declarations.map((declaration) => ({
      ...declaration,
      owner,
      contender,
      state,
      layer,
      replacers,
      utility: utilityOf(compiled, match, declaration),
      order: order++,
    }))
  })
}
