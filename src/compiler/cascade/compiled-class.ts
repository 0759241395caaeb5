import { isDeepStrictEqual } from "node:util"
import { haveSameItems } from "../maps.js"
import type { List } from "../read/lists/list.js"
import type { Ranking } from "./rank.js"
import { ALL_WIDTHS, type Widths } from "./widths.js"

/** A selector of a rule, with the class that it is for. */
export interface RuleSelector {
  text: string
  compiled?: CompiledClass
}

/** A list under a class, perhaps only for some widths. */
export interface CompiledClass {
  /** After a save, an equal list may take its place. */
  list: List
  rank: number
  /** The lists of the same rank that the sources put after it, and that conflict with it. */
  overriddenBy: string[]
  /** For some of its utilities, the names beside which they do not apply: see `aliases/yields.ts`. */
  yieldsTo: Map<string, Set<string>> | undefined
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

const isSameList = (a: List, b: List): boolean =>
  a === b || (a.macro === b.macro && a.level === b.level && haveSameItems(a.utilities, b.utilities))

/** Whether two classes have the same rules. */
export const isSameClass = (a: CompiledClass, b: CompiledClass): boolean =>
  isSameList(a.list, b.list) &&
  a.name === b.name &&
  a.rank === b.rank &&
  a.markers === b.markers &&
  a.widths.from?.position === b.widths.from?.position &&
  a.widths.below?.position === b.widths.below?.position &&
  haveSameItems(a.overriddenBy, b.overriddenBy) &&
  haveSameItems(a.anchors ?? NONE, b.anchors ?? NONE) &&
  (a.yieldsTo === b.yieldsTo || isDeepStrictEqual(a.yieldsTo, b.yieldsTo))

/** A list under its own class, at all widths. */
export function compiledClass(
  list: List,
  { ranks, overriddenBy }: Ranking,
  yieldsTo?: CompiledClass["yieldsTo"],
): CompiledClass {
  const { name } = list
  return {
    list,
    name,
    rank: ranks.get(name) ?? 0,
    overriddenBy: overriddenBy.get(name) ?? NONE,
    yieldsTo,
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

/** A class with the anchors of the lists that it stands for. */
export function withAnchors(compiled: CompiledClass, anchors: string[] | undefined): CompiledClass {
  if (!anchors) return compiled
  // The compiled code gives a responsive list's anchor the same ending as its class.
  const ending = compiled.name.slice(compiled.list.name.length)
  return { ...compiled, anchors: anchors.map((anchor) => anchor + ending) }
}
