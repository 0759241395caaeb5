import type { Collection } from "../flow/collect.js"
import { haveSameItems, obtain } from "../maps.js"
import type { List } from "../read/lists/list.js"
import type { Ranking } from "./rank.js"
import { ALL_WIDTHS, type Widths } from "./widths.js"

/** A selector of a rule, with the list that it is for. */
export interface RuleSelector {
  text: string
  list?: List
}

/** A list under a class, perhaps only for some widths. */
export interface CompiledClass {
  list: List
  rank: number
  /** The lists of the same rank that the sources put after it, and that conflict with it. */
  overriddenBy: string[]
  name: string
  /** Under a dev server, further classes that get the same rules. */
  anchors?: string[]
  /** The selector for the markers of a responsive prop that the element must also have. */
  markers: string
  widths: Widths
  /** Most of its rules have the class alone as their selector, and share these. */
  bareSelectors: RuleSelector[] | undefined
}

const NONE: string[] = []

export const isSameClass = (a: CompiledClass, b: CompiledClass): boolean =>
  a.list === b.list &&
  a.name === b.name &&
  a.rank === b.rank &&
  a.markers === b.markers &&
  a.widths.from?.position === b.widths.from?.position &&
  a.widths.below?.position === b.widths.below?.position &&
  haveSameItems(a.overriddenBy, b.overriddenBy) &&
  haveSameItems(a.anchors ?? NONE, b.anchors ?? NONE)

/** A list under its own class, at all widths. */
export function compiledClass(list: List, { ranks, overriddenBy }: Ranking): CompiledClass {
  const { name } = list
  return {
    list,
    name,
    rank: ranks.get(name) ?? 0,
    overriddenBy: overriddenBy.get(name) ?? NONE,
    anchors: undefined,
    markers: "",
    widths: ALL_WIDTHS,
    bareSelectors: undefined,
  }
}

/** A selector for a class, and one for each of its anchors. */
export function selectorsOfClass({ name, anchors = NONE, markers }: CompiledClass): string[] {
  const condition = markers && `:where(${markers})`
  return [name, ...anchors].map((each) => `.${each}${condition}`)
}

export function compiledClasses(lists: Map<string, List>, ranking: Ranking): CompiledClass[] {
  return Array.from(lists.values(), (list) => compiledClass(list, ranking))
}

/** Gives some classes the anchors of the lists that they stand for. */
export function addAnchors(classes: CompiledClass[], { lists, anchored }: Collection): void {
  if (anchored.length === 0) return
  // An anchor that two lists hash to would mix their styles, so it gets no rules.
  const owners = new Map(anchored.map(({ anchor, name }) => [anchor, name]))
  for (const { name, anchor } of lists)
    if ((owners.get(anchor) ?? name) !== name) owners.set(anchor, "")
  const byName = new Map<string, string[]>()
  for (const { name, anchor } of anchored)
    if (anchor && owners.get(anchor) === name) obtain(byName, name, () => []).push(anchor)
  for (const compiled of classes) {
    const anchors = byName.get(compiled.list.name)
    if (!anchors) continue
    // The compiled code gives a responsive list's anchor the same ending as its class.
    const ending = compiled.name.slice(compiled.list.name.length)
    compiled.anchors = anchors.map((anchor) => anchor + ending)
  }
}
