import type { List } from "../read/list.js"
import type { Declaration } from "../tailwind/flatten.js"
import { OWN_CLASS } from "../tailwind/selector.js"
import { type Atom, isScoped, type Utility } from "../tailwind/utility.js"
import { type Cascade, exclusionOf, type Holding, isPlain, selectorsOf } from "./cascade.js"
import type { ClassTests } from "./class-tests.js"
import { joinRanks } from "./join-ranks.js"
import { LEVEL_LAYERS, levelIndex } from "./layers.js"
import { Remains } from "./remains.js"
import { atRulesOf, includesWidths, splitWidths } from "./styled.js"

/** A finished rule: one rule of one utility, for the classes of one rank. */
export interface Rule {
  utility: Utility
  /** One of `LEVEL_LAYERS`. */
  layer: string
  /** Under "utilities", it stands before the plain utility whose position has this index. */
  slot: number
  important: boolean
  within: string[]
  /** Each selector, with the list that it is for. */
  selectors: { text: string; list?: List }[]
  /** One shorter selector that matches what `selectors` do, where that is no slower or far shorter. */
  joined?: string
  declarations: Declaration[]
}

/** A rule before its selectors are written. */
export interface Entry {
  holding: Holding
  atom: Atom
  within: string[]
  /** A selector that leaves out the classes which replace the utility. */
  exclusion: string
  /** What decides its place, in turn. */
  order: number[]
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

/**
 * One block of rules per class would be wrong: an option's `p-1` would beat the base's `lg:p-9`. So
 * Tailwind's order of variants and of slots goes before the rank.
 */
function orderOf({ tailwind, layer }: Cascade, holding: Holding, atom: Atom): number[] {
  const { utility, slotted, level, rank } = holding
  const { variants, index } = tailwind.positionOf(utility.name)
  const lowered = layer === "components"
  const { later } = tailwind.positionOf((slotted.utilities[0] as Utility).name)
  return [
    levelIndex(level, atom.important),
    lowered ? atom.selector.strength : 0,
    variants,
    lowered && !reachesOut(atom, utility) ? 1 : 0,
    later?.get(atom.declarations[0]?.property as string) ?? slotted.slot,
    rank,
    index,
  ]
}

function compareEntries({ order: a }: Entry, { order: b }: Entry): number {
  for (let at = 0; at < a.length; at++)
    if (a[at] !== b[at]) return (a[at] as number) - (b[at] as number)
  return 0
}

function entriesOf(cascade: Cascade, remains: Remains, holding: Holding): Entry[] {
  const entries: Entry[] = []
  let { atoms } = holding.utility
  // The rules of a name's two definitions may come as one, but have two places.
  if (cascade.tailwind.positionOf(holding.utility.name).later)
    atoms = atoms.flatMap((atom) =>
      atom.declarations.map((each) => ({ ...atom, declarations: [each] })),
    )
  const reverted = remains.revertedBy(holding)
  if (reverted.length > 0) {
    const atom = atoms[0] as Atom
    // No font size sets `--tw-leading`, so that can be taken back in the same rule.
    if (!isPlain(holding) && reverted.every(({ property }) => property.startsWith("--")))
      atoms = atoms.with(0, { ...atom, declarations: [...reverted, ...atom.declarations] })
    else {
      entries.push({
        holding,
        atom: { ...atom, declarations: reverted },
        within: atRulesOf(holding.widths),
        exclusion: "",
        order: orderOf(cascade, holding, atom).with(-1, -1),
      })
    }
  }
  if (isPlain(holding)) return entries
  const above = remains.excludedFrom(holding)
  const parts = cascade.divide(holding, (overrider) => remains.needsExclusion(holding, overrider))
  for (const [part, overriders, yielding] of parts) {
    const excluded = above.concat(overriders)
    const ranges = excluded.map(({ widths }) => widths)
    for (const widths of splitWidths(holding.widths, ranges)) {
      const exclusion =
        exclusionOf(excluded.filter((each) => includesWidths(each.widths, widths))) + yielding
      for (const atom of atoms) {
        const within = atRulesOf(widths).concat(atom.within)
        entries.push({
          holding: part,
          atom,
          within,
          exclusion,
          order: orderOf(cascade, holding, atom),
        })
      }
    }
  }
  return entries
}

function rulesOf({ tailwind, layer }: Cascade, entry: Entry, tests: ClassTests): Rule[] {
  const { holding, atom, within, exclusion, order } = entry
  const { utility, classes } = holding
  const scope = layer === "utilities" ? tailwind.support.placement.scope : undefined
  const inScope = (text: string, isFirst: boolean): string =>
    scope ? (isFirst ? `${scope} ${text}` : `:is(${scope} ${text})`) : text
  const selectorOf = (list: string, isOne: boolean): string => {
    let text = ""
    for (const part of layer === "utilities" ? atom.selector.parts : atom.selector.lowered) {
      if (typeof part === "string") text += part
      else if (part.kind === "test") text += tests.widen(part.test)
      else if (part.kind === "same") text += inScope(tests.widenOwn(utility), text === "")
      else if (isOne && (part.bare || layer === "utilities"))
        text += inScope(list + exclusion, text === "")
      else if (layer === "utilities") text += inScope(`:is(${list})${exclusion}`, text === "")
      else text += `:where(${list})${exclusion}`
    }
    return text
  }
  const owners = selectorsOf(holding)
  const selectors: Rule["selectors"] = owners.map((owner) => ({
    text: selectorOf(owner, true),
    list: undefined,
  }))
  let at = 0
  for (const { list, anchors } of classes) {
    const first = selectors[at]
    if (first) first.list = list
    at += 1 + (anchors?.length ?? 0)
  }
  const rule: Rule = {
    utility,
    layer: LEVEL_LAYERS[order[0] as number] as string,
    slot: order.at(-3) as number,
    important: atom.important,
    within,
    selectors,
    declarations: atom.declarations,
  }
  if (isScoped(atom)) {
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
    (owners.length - 1) * exclusion.length > MOST_REPEATED
  if (owners.length > 1 && (atom.selector.hasOtherKey || isLong))
    rule.joined = selectorOf(owners.join(", "), false)
  return [rule]
}

/** The rules of a cascade's compiled classes, in the order that decides who wins. */
export function orderRules(cascade: Cascade, tests: ClassTests): Rule[] {
  const entries = cascade.runs.flatMap((run) => {
    const remains = new Remains(cascade, run)
    return run
      .flatMap((slotted) => cascade.holdingsIn(slotted))
      .flatMap((holding) => entriesOf(cascade, remains, holding))
  })
  return joinRanks(entries.sort(compareEntries)).flatMap((entry) => rulesOf(cascade, entry, tests))
}
