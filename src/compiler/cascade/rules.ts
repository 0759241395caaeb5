import type { Declaration } from "../tailwind/flatten.js"
import type { Position } from "../tailwind/positions.js"
import { type ClassTest, OWN_CLASS } from "../tailwind/selector.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { type Atom, isScoped, type Utility } from "../tailwind/utility.js"
import type { Cascade } from "./cascade.js"
import { ownTestOf } from "./class-tests.js"
import { type CompiledClass, type RuleSelector, selectorsOfClass } from "./compiled-class.js"
import { LEVEL_LAYERS, levelIndex } from "./layers.js"
import {
  exclusionOf,
  isPlain,
  type RankedUtility,
  type Selected,
  selectorsOf,
} from "./ranked-utility.js"
import type { Replacements } from "./replacements.js"
import { atRulesOf, includesWidths, splitWidths } from "./widths.js"

/** A finished rule: one rule of one utility, for the classes of one rank. */
export interface Rule {
  utility: Utility
  /** One of `LEVEL_LAYERS`. */
  layer: string
  /** Under "utilities", it stands before the plain utility at this position. */
  position: Position
  important: boolean
  within: string[]
  selectors: RuleSelector[]
  /** One shorter selector that matches what `selectors` do, where that is no slower or far shorter. */
  joined?: string
  declarations: Declaration[]
}

/** The part of the stylesheet that a rule stands in. Inside one, rank decides. */
export interface Section {
  /** An index of `LEVEL_LAYERS`. */
  layer: number
  /** Under "components", rules that had no specificity come first. */
  strength: number
  /** Under "components", rules for other elements (0) come before those for the element itself (1). */
  side: number
  position: Position
}

/** A rule before its selectors are written. */
export interface RuleDraft {
  ranked: RankedUtility
  atom: Atom
  within: string[]
  /** A selector that leaves out the classes which replace the utility. */
  exclusion: string
  section: Section
  /** Its place among the rules of its rank. Without one, it comes first. */
  place: Position | undefined
}

/** A selector of more characters lists other classes, and is not repeated for each of its own. */
const LONG_SELECTOR = 120
/** Nor is an exclusion, where its repeats would come to more characters than this. */
const MOST_REPEATED = 80

/** A variant such as `marker:` gives one body to the element and to its descendants. */
function reachesOut(atom: Atom, { atoms }: Utility): boolean {
  const hasSameBody = ({ declarations }: Atom): boolean =>
    declarations[0]?.property === atom.declarations[0]?.property &&
    declarations[0]?.value === atom.declarations[0]?.value
  return (
    !atom.selector.onSelf || atoms.some((other) => !other.selector.onSelf && hasSameBody(other))
  )
}

function sectionOf(
  { tailwind, layer }: Cascade,
  { utility, placed, level }: RankedUtility,
  atom: Atom,
): Section {
  const isLowered = layer === "components"
  const { later, variants } = tailwind.positionOf((placed.utilities[0] as Utility).name)
  const index = later?.get(atom.declarations[0]?.property as string)
  return {
    layer: levelIndex(level, atom.important),
    strength: isLowered ? atom.selector.strength : 0,
    side: isLowered && !reachesOut(atom, utility) ? 1 : 0,
    position: index === undefined ? placed.position : { variants, index },
  }
}

/**
 * One block of rules per class would be wrong: an option's `p-1` would beat the base's `lg:p-9`. So
 * Tailwind's order of variants and of positions goes before the rank.
 */
export const compareSections = (a: Section, b: Section): number =>
  a.layer - b.layer ||
  a.strength - b.strength ||
  a.position.variants - b.position.variants ||
  a.side - b.side ||
  a.position.index - b.position.index

/** What the other ranked utilities of its cluster mean for the rules of one. */
export interface Surroundings {
  /** Those whose elements it leaves out. */
  above: RankedUtility[]
  /** What it takes back of those below. */
  reverted: Declaration[]
}

export function draftsOf(
  cascade: Cascade,
  replacements: Replacements,
  ranked: RankedUtility,
  { above, reverted }: Surroundings,
): RuleDraft[] {
  const drafts: RuleDraft[] = []
  const place = cascade.tailwind.positionOf(ranked.utility.name)
  let { atoms } = ranked.utility
  // The rules of a name's two definitions may come as one, but have two places.
  if (place.later)
    atoms = atoms.flatMap((atom) =>
      atom.declarations.map((each) => ({ ...atom, declarations: [each] })),
    )
  if (reverted.length > 0) {
    const atom = atoms[0] as Atom
    // No font size sets `--tw-leading`, so that can be taken back in the same rule.
    if (!isPlain(ranked) && reverted.every(({ property }) => property.startsWith("--")))
      atoms = atoms.with(0, { ...atom, declarations: [...reverted, ...atom.declarations] })
    else {
      drafts.push({
        ranked,
        atom: { ...atom, declarations: reverted },
        within: atRulesOf(ranked.widths),
        exclusion: "",
        section: sectionOf(cascade, ranked, atom),
        place: undefined,
      })
    }
  }
  if (isPlain(ranked)) return drafts
  const parts = cascade.divide(ranked, (overrider) =>
    replacements.needsExclusion(ranked, overrider),
  )
  for (const [part, overriders, yielding] of parts) {
    const excluded = above.concat(overriders)
    const ranges = excluded.map(({ widths }) => widths)
    for (const widths of splitWidths(ranked.widths, ranges)) {
      const exclusion =
        exclusionOf(excluded.filter((each) => includesWidths(each.widths, widths))) + yielding
      for (const atom of atoms) {
        const within = atRulesOf(widths).concat(atom.within)
        drafts.push({
          ranked: part,
          atom,
          within,
          exclusion,
          section: sectionOf(cascade, ranked, atom),
          place,
        })
      }
    }
  }
  return drafts
}

/** `widen` lets a test of a class see the compiled ones. */
export function rulesOf(
  { tailwind, layer }: Pick<Cascade, "tailwind" | "layer">,
  draft: Omit<RuleDraft, "ranked" | "place"> & { ranked: Selected },
  widen: (test: ClassTest) => string,
): Rule[] {
  const { ranked, atom, within, exclusion, section } = draft
  const { utility, classes } = ranked
  const scope = layer === "utilities" ? tailwind.support.placement.scope : undefined
  const inScope = (text: string, isFirst: boolean): string =>
    scope ? (isFirst ? `${scope} ${text}` : `:is(${scope} ${text})`) : text
  const selectorOf = (list: string, isOne: boolean): string => {
    let text = ""
    for (const part of layer === "utilities" ? atom.selector.parts : atom.selector.lowered) {
      if (typeof part === "string") text += part
      else if (part.kind === "test") text += widen(part.test)
      else if (part.kind === "same") text += inScope(widen(ownTestOf(utility)), text === "")
      else if (isOne && (part.bare || layer === "utilities"))
        text += inScope(list + exclusion, text === "")
      else if (layer === "utilities") text += inScope(`:is(${list})${exclusion}`, text === "")
      else text += `:where(${list})${exclusion}`
    }
    return text
  }
  const create = (compiled: CompiledClass): RuleSelector[] =>
    selectorsOfClass(compiled).map((owner, at) => ({
      text: selectorOf(owner, true),
      compiled: at === 0 ? compiled : undefined,
    }))
  const isBare = exclusion === "" && atom.selector.text === `.${OWN_CLASS}`
  const selectors = isPlain(ranked) ? [{ text: selectorOf(utility.classSelector, true) }] : []
  for (const compiled of classes) {
    if (isBare) compiled.bareSelectors ??= create(compiled)
    for (const each of (isBare && compiled.bareSelectors) || create(compiled)) selectors.push(each)
  }
  const rule: Rule = {
    utility,
    layer: LEVEL_LAYERS[section.layer] as string,
    position: section.position,
    important: atom.important,
    within,
    selectors,
    declarations: atom.declarations,
  }
  if (isScoped(atom)) {
    const owners = selectorsOf(ranked)
    return selectors.map((selector, index) => ({
      ...rule,
      selectors: [selector],
      within: within.map((head) =>
        head.replaceAll(`.${OWN_CLASS}`, () => inScope(owners[index] + exclusion, false)),
      ),
    }))
  }
  // Browsers look `.a, .b` up by class, but try `:is(.a, .b)` on every element unless the selector
  // has another key.
  const isLong =
    (selectors[0]?.text.length ?? 0) > LONG_SELECTOR ||
    (selectors.length - 1) * exclusion.length > MOST_REPEATED
  if (selectors.length > 1 && (atom.selector.hasOtherKey || isLong))
    rule.joined = selectorOf(selectorsOf(ranked).join(", "), false)
  return [rule]
}

/** The rules of a plain utility, as Tailwind has them. Each stands at the utility's own position. */
export function plainRulesOf(
  tailwind: Tailwind,
  utility: Utility,
  widen: (test: ClassTest) => string,
): Rule[] {
  const position = tailwind.positionOf(utility.name)
  const section = { layer: levelIndex(0, false), strength: 0, side: 0, position }
  const ranked = { utility, classes: [] }
  return utility.atoms.flatMap((atom) =>
    rulesOf(
      { tailwind, layer: "utilities" },
      { ranked, atom, within: atom.within, exclusion: "", section },
      widen,
    ),
  )
}
