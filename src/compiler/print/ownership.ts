import { obtain } from "../maps.js"
import { perTailwind } from "../tailwind/derived.js"
import { type FlatRule, nest } from "../tailwind/flatten.js"
import { allClassesIn, classesIn, OWN_CLASS } from "../tailwind/selector.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Atom, Utility } from "../tailwind/utility.js"
import { classKeyOf, fingerprintOf } from "./fingerprint.js"

// A selector alone does not tell whether Tailwind printed it for a utility, or the user wrote it in
// the same layer: `[data-loud] .shadow-sm` could be either. So it is compared with what Tailwind gives
// for each class in it, and with the entry's own rules.

/** A selector with the roots of the `@scope` rules around it, since those may hold the class. */
export function withScopes(within: string[], selector: string): string {
  if (!within.some((head) => head.startsWith("@scope"))) return selector
  const scopes = within.flatMap((head) => /^@scope\b(.*)/s.exec(head)?.[1] ?? [])
  return [...scopes, selector].join(" ")
}

interface HandWritten {
  classKeys: Set<string>
  /** How many selectors with each fingerprint stand before Tailwind's utilities, and after. */
  counts: Map<string, { before: number; after: number }>
}

interface SelectorFacts {
  /** How many class selectors it has. */
  count: number
  classes: string[]
  classKey: string
  owners?: string[]
}

/** Tells the rules in the layer of an entry's utilities apart. */
export class Ownership {
  readonly #tailwind: Tailwind
  readonly #selectors = new WeakMap<Utility, { classKeys: Set<string>; prints: Set<string> }>()
  /** The same selectors are asked about after each save. */
  readonly #facts = new Map<string, SelectorFacts>()
  readonly #handWritten: HandWritten = { classKeys: new Set(), counts: new Map() }

  constructor(tailwind: Tailwind) {
    this.#tailwind = tailwind
    const { before, after } = tailwind.support.placement
    const selectorsOf = ({ within, selectors }: FlatRule): string[] =>
      selectors.map((selector) => withScopes(within, selector))
    tailwind.learn([...before, ...after].flatMap(selectorsOf).flatMap(classesIn))
    for (const [side, rules] of [
      ["before", before],
      ["after", after],
    ] as const) {
      for (const rule of rules) {
        for (const selector of selectorsOf(rule)) {
          if (this.#isSafelisted(selector, rule)) continue
          this.#handWritten.classKeys.add(classKeyOf(selector))
          const empty = { before: 0, after: 0 }
          obtain(this.#handWritten.counts, fingerprintOf(selector), () => empty)[side]++
        }
      }
    }
  }

  #spell({ within, selector }: Atom, { classSelector }: Utility): string {
    const { scope } = this.#tailwind.support.placement
    const own = scope ? nest(classSelector, scope) : classSelector
    return withScopes(within, selector.text).replaceAll(`.${OWN_CLASS}`, () => own)
  }

  #selectorsOf(utility: Utility): { classKeys: Set<string>; prints: Set<string> } {
    return obtain(this.#selectors, utility, () => {
      const texts = [...new Set(utility.atoms.map((atom) => this.#spell(atom, utility)))]
      return {
        classKeys: new Set(texts.map(classKeyOf)),
        prints: new Set(texts.map(fingerprintOf)),
      }
    })
  }

  #utilitiesIn(selector: string): Utility[] {
    return this.classesIn(selector).flatMap((name) => this.#tailwind.utility(name) ?? [])
  }

  /** The utilities of which Tailwind prints this very selector. */
  printersOf(selector: string): Utility[] {
    const print = fingerprintOf(selector)
    return this.#utilitiesIn(selector).filter((each) => this.#selectorsOf(each).prints.has(print))
  }

  #isSafelisted(selector: string, { declarations }: FlatRule): boolean {
    return this.printersOf(selector).some(({ atoms }) => {
      const own = atoms.flatMap((atom) => atom.declarations)
      return declarations.every(({ property, value }) =>
        own.some((each) => each.property === property && each.value === value),
      )
    })
  }

  /** Whether the user's own rules in the layer have a selector with the same classes. */
  mayBeHandWritten(selector: string): boolean {
    const { classKeys } = this.#handWritten
    return classKeys.size > 0 && classKeys.has(this.#factsOf(selector).classKey)
  }

  /** How often the user has written this selector before Tailwind's utilities, and after. */
  handWrittenCounts(selector: string): { before: number; after: number } {
    return this.#handWritten.counts.get(fingerprintOf(selector)) ?? { before: 0, after: 0 }
  }

  #factsOf(selector: string): SelectorFacts {
    const known = this.#facts.get(selector)
    if (known) return known
    // A selector that was cut from a stylesheet would keep all of that version in memory.
    const own = structuredClone(selector)
    const all = allClassesIn(own)
    const facts = { classes: [...new Set(all)], count: all.length, classKey: classKeyOf(own) }
    this.#facts.set(own, facts)
    return facts
  }

  classesIn(selector: string): string[] {
    return this.#factsOf(selector).classes
  }

  /** Whether a selector names any class, apart from one mention of `owner`. */
  namesOthers(selector: string, owner?: string): boolean {
    const { classes, count } = this.#factsOf(selector)
    return count > (classes[0] === owner ? 1 : 0)
  }

  /** The utilities that a selector of Tailwind's may be printed for, even if a plugin has changed it. */
  ownersOf(selector: string): string[] {
    const facts = this.#factsOf(selector)
    facts.owners ??= this.#findOwners(selector)
    return facts.owners
  }

  /** Whether `ownersOf` has answered for a selector, and so Tailwind knows its classes. */
  knows(selector: string): boolean {
    return this.#factsOf(selector).owners !== undefined
  }

  #findOwners(selector: string): string[] {
    const { classes: names, classKey: key } = this.#factsOf(selector)
    if (names.length < 2) return names
    const named = this.#utilitiesIn(selector)
    const alike = named.filter((each) => this.#selectorsOf(each).classKeys.has(key))
    const owners = [alike.length > 1 ? this.printersOf(selector) : [], alike, named]
    return (owners.find((each) => each.length > 0) ?? []).map(({ name }) => name)
  }
}

export const ownershipOf = perTailwind((tailwind) => new Ownership(tailwind))
