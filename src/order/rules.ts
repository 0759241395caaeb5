import type { List } from "../read/list.js"
import type { Declaration } from "../tailwind/flatten.js"
import { mentionsItself, readsClasses } from "../tailwind/selector.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Utility } from "../tailwind/utility.js"
import { haveSameBody } from "./blocks.js"
import type { ClassTests } from "./class-tests.js"
import { type Entry, type Styled, sortEntries } from "./entries.js"
import { LEVEL_LAYERS } from "./layers.js"

/** A finished rule. */
export interface Rule {
  /** One of `LEVEL_LAYERS`. */
  layer: string
  important: boolean
  within: string[]
  /** Each selector, with the list that it is for. */
  selectors: { text: string; list: List }[]
  /** One shorter selector that matches what `selectors` do, where that is no slower. */
  joined?: string
  declarations: Declaration[]
}

function selectorOf({ block }: Entry, owner: string, tests: ClassTests, isList = false): string {
  let text = ""
  for (const part of block.selector.parts) {
    if (typeof part === "string") text += part
    else if (part.kind === "owner") text += part.bare && !isList ? owner : `:where(${owner})`
    else if (part.kind === "test") text += tests.widen(part.test)
    else {
      const { name, classSelector } = block.utilities[0] as Utility
      text += tests.widen({ text: classSelector, operator: "~=", value: name, insensitive: false })
    }
  }
  return text
}

function headOf(entry: Entry, tests: ClassTests): Rule["selectors"][number] {
  if (entry.head) return entry.head
  const head = { text: selectorOf(entry, entry.owner, tests), list: entry.list }
  if (!readsClasses(entry.block.selector)) entry.head = head
  return head
}

function isAlike(a: Entry, b: Entry): boolean {
  return (
    a.layer === b.layer &&
    a.context === b.context &&
    a.block.selector === b.block.selector &&
    a.block.important === b.block.important
  )
}

/** One rule for entries that differ only in their class. */
function ruleOf(run: Entry[], tests: ClassTests): Rule {
  const first = run[0] as Entry
  const { selector, important, declarations } = first.block
  // Browsers look `:where(.a)` up by its class, but try `:where(.a, .b)` on every element unless
  // the selector has another key.
  const canJoin = run.length > 1 && selector.hasOtherKey && !mentionsItself(selector)
  return {
    layer: LEVEL_LAYERS[first.layer] as string,
    important,
    within: first.within,
    selectors: run.map((entry) => headOf(entry, tests)),
    joined: canJoin
      ? selectorOf(first, run.map(({ owner }) => owner).join(", "), tests, true)
      : undefined,
    declarations,
  }
}

/** The rules for these classes in the order that decides who wins, and the utilities that they use. */
export function orderRules(
  tailwind: Tailwind,
  classes: Styled[],
  tests: ClassTests,
): { rules: Rule[]; utilities: Set<Utility> } {
  const entries = sortEntries(tailwind, classes)
  const utilities = new Set<Utility>()
  const rules: Rule[] = []
  for (let start = 0, end = 0; start < entries.length; start = end) {
    const first = entries[start] as Entry
    for (; end < entries.length; end++) {
      const entry = entries[end] as Entry
      if (!isAlike(first, entry) || !haveSameBody(first.block, entry.block)) break
      for (const utility of entry.block.utilities) utilities.add(utility)
    }
    const rule = ruleOf(entries.slice(start, end), tests)
    const previous = rules.at(-1)
    const isSequel =
      previous?.selectors.length === 1 &&
      rule.selectors.length === 1 &&
      isAlike(entries[start - 1] as Entry, first) &&
      previous.selectors[0]?.text === rule.selectors[0]?.text
    if (isSequel) previous.declarations = [...previous.declarations, ...rule.declarations]
    else rules.push(rule)
  }
  return { rules, utilities }
}
