import type { Rule } from "../cascade/rules.js"
import { perTailwind } from "../tailwind/derived.js"
import { CssWriter, indentOf, type Passage } from "./writer.js"

/** A passage ends once it has this many characters. */
const LENGTH = 8192

interface Known {
  rules: Rule[]
  /** Whether each class has a selector of its own. */
  mapped: boolean
  indent: string
  passage: Passage
}

const inside = (outer: string[], { within }: Rule): string[] =>
  within.length > 0 ? outer.concat(within) : outer

/** The text of some neighbouring rules at a time. After a save nearly all are the same, and need no look at each rule. */
export class Passages {
  /** By their first rules. */
  readonly #known = new WeakMap<Rule, Known>()

  /** `outerOf` gives the at-rules around a rule. It may only go by its layer and its importance. */
  write(writer: CssWriter, rules: Rule[], outerOf: (rule: Rule) => string[], mapped = false): void {
    for (let start = 0; start < rules.length; ) {
      const first = rules[start] as Rule
      const outer = outerOf(first)
      let known = this.#known.get(first)
      const holds =
        known?.mapped === mapped &&
        known.indent === indentOf(outer) &&
        known.rules.every((rule, at) => rule === rules[start + at])
      if (!known || !holds) known = this.#create(rules, start, outer, mapped)
      writer.paste(known.passage, inside(outer, first), inside(outer, known.rules.at(-1) as Rule))
      start += known.rules.length
    }
  }

  #create(all: Rule[], start: number, outer: string[], mapped: boolean): Known {
    const first = all[start] as Rule
    const writer = new CssWriter()
    writer.cut(inside(outer, first))
    const rules: Rule[] = []
    const belongs = (rule: Rule): boolean =>
      rule === first ||
      (rule.layer === first.layer &&
        rule.important === first.important &&
        writer.length < LENGTH &&
        !this.#known.has(rule))
    for (let rule = all[start]; rule && belongs(rule); rule = all[start + rules.length]) {
      const { selectors, joined, declarations } = rule
      const heads = joined && !mapped ? [{ ...selectors[0], text: joined }] : selectors
      writer.rule(inside(outer, rule), heads, declarations)
      rules.push(rule)
    }
    const known = { rules, mapped, indent: indentOf(outer), passage: writer.toPassage() }
    this.#known.set(first, known)
    return known
  }
}

export const passagesOf = perTailwind(() => new Passages())
