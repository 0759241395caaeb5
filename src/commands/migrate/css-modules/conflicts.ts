import type { JSXOpeningElement, Node } from "@babel/types"
import { displayPath, displayPlace } from "../../../compiler/errors/diagnostic.js"
import { placeOf } from "../../../compiler/read/reader.js"
import { bindingOf } from "../../../compiler/read/scope.js"
import { elementTypeOf } from "../../../compiler/read/tree.js"
import { OWN_CLASS } from "../../../compiler/tailwind/selector.js"
import type { Tailwind } from "../../../compiler/tailwind/tailwind.js"
import type { Note } from "../conversion.js"
import type { Candidate } from "./candidates.js"
import { classAttributesOf } from "./class-attributes.js"
import { type Declarations, elementsAround, elementsIn, type Located } from "./declarations.js"
import {
  clash,
  compareWeights,
  compete,
  type Effect,
  effectsOf,
  pseudoElementOf,
} from "./effects.js"
import { ElementClasses, macroAround, type Token } from "./element-classes.js"
import type { GlobalRule } from "./globals.js"
import type { ModuleEffect } from "./list.js"
import type { Use } from "./modules.js"
import { LOCAL, mayMatch, type Shape, shapeOfSubject } from "./selectors.js"
import type { LocalClass } from "./sheet.js"

export interface Surroundings {
  tailwind: Tailwind
  declarations: Declarations
  uses: Map<Node, Use>
  globals: GlobalRule[]
  candidates: Map<LocalClass, Candidate>
}

const isOnElement = ({ target }: Effect): boolean => /^&(?:::.*)?$/.test(target)

/** For effects that reach one element by different ways. */
const meet = (a: Effect, b: Effect): boolean =>
  pseudoElementOf(a.selector) === pseudoElementOf(b.selector) && clash(a, b)

/**
 * A module's rule is unlayered, so it beat every utility and each weaker global rule. A compiled
 * class does not. This finds what one use of a class would newly lose to.
 */
export class ConflictSearch {
  readonly #around: Surroundings
  readonly #candidate: Candidate
  readonly #use: Use

  constructor(around: Surroundings, candidate: Candidate, use: Use) {
    this.#around = around
    this.#candidate = candidate
    this.#use = use
  }

  #refuse(reason: string): void {
    this.#candidate.fault ??= { place: placeOf(this.#use.script, this.#use.node), reason }
  }

  #advise(reason: string): void {
    const place = placeOf(this.#use.script, this.#use.node)
    const note: Note = { kind: "check", place, reason }
    this.#candidate.notes.push(note)
  }

  #classesOn(
    element: Located<JSXOpeningElement>,
    prop?: string,
    without?: Set<Node>,
  ): ElementClasses {
    const { declarations, uses } = this.#around
    return new ElementClasses(declarations, uses, without).addElement(element, prop)
  }

  #againstUtilities(
    tokens: Token[],
    clashes: (own: ModuleEffect, effect: Effect) => boolean,
  ): void {
    const candidate = this.#candidate
    for (const { name, place, level } of tokens) {
      const entry = { within: [], selector: `.${OWN_CLASS}`, body: name }
      for (const effect of effectsOf(this.#around.tailwind, entry)) {
        const own = candidate.effects.find(
          (each) => each.important === effect.important && clashes(each, effect),
        )
        if (!own) continue
        if (level !== undefined && !own.important)
          candidate.level = Math.max(candidate.level, level + 1)
        else
          this.#refuse(
            `its \`${own.property}\` meets \`${name}\` (${displayPlace(place)}), and the other one would win`,
          )
      }
    }
  }

  #againstGlobals(shape: Shape): void {
    const { effects, family } = this.#candidate
    const isOwn = ({ file, selector }: GlobalRule): boolean =>
      family.some(
        ({ name, sheet }) =>
          sheet.source.file === file && selector.split(/[^\w-]/).includes(LOCAL + name),
      )
    for (const rule of this.#around.globals) {
      const own = effects.find(
        (each) =>
          pseudoElementOf(each.selector) === pseudoElementOf(rule.selector) &&
          rule.declarations.some(
            (other) =>
              other.important === each.important &&
              clash(each, other) &&
              (each.important || compareWeights(each.strength.slice(1), rule.specificity) >= 0),
          ) &&
          mayMatch(rule.selector, isOnElement(each) ? shape : shapeOfSubject(each.selector)),
      )
      if (!own || isOwn(rule)) continue
      const selector = rule.selector.replaceAll(LOCAL, "")
      const remedy = rule.file.endsWith(".module.css") ? "" : " unless it moves into `@layer base`"
      this.#refuse(
        `\`${selector}\` in ${displayPath(rule.file)} also sets its \`${own.property}\`, and would win${remedy}`,
      )
    }
  }

  /** Utilities such as `space-y-2` and `[&_svg]:size-4` on the elements around. */
  #againstAncestors(element: Located, shape: Shape): void {
    for (const [depth, ancestor] of elementsAround(element).entries()) {
      this.#againstUtilities(
        this.#classesOn(ancestor).tokens,
        (own, effect) =>
          !isOnElement(effect) &&
          (depth === 0 || !effect.selector.includes(`${OWN_CLASS}>`)) &&
          meet(own, effect) &&
          mayMatch(effect.selector, isOnElement(own) ? shape : shapeOfSubject(own.selector)),
      )
    }
  }

  /** The classes of the elements inside, which rules such as `.card p` reach. */
  #againstDescendants({ script, node }: Located): void {
    const reaching = this.#candidate.effects.filter((own) => !isOnElement(own))
    if (reaching.length === 0) return
    const whole = script.tree.parents.get(node) as Node
    const inside = elementsIn({ script, node: whole }).filter((each) => each.node !== node)
    for (const element of inside) {
      const onElement = this.#classesOn(element)
      const shape = shapeOf(onElement)
      const clashes = (own: ModuleEffect, effect: Effect): boolean =>
        reaching.includes(own) &&
        isOnElement(effect) &&
        meet(own, effect) &&
        mayMatch(own.selector, shape)
      this.#againstUtilities(onElement.tokens, clashes)
      for (const { local } of onElement.uses) {
        const others = (local && this.#around.candidates.get(local)?.effects) ?? []
        if (reaching.some((own) => others.some((other) => clashes(own, other))))
          this.#refuse(`one of its rules competes with \`.${local?.name}\` on an element inside`)
      }
    }
    const { start, end } = { start: Number(node.end), end: Number(whole.end) }
    const isOpen = /[{]|<[A-Z]/.test(script.source.text.slice(start, end).replace(/=\{/g, ""))
    if (isOpen || reaching.some(({ target }) => /^&[+~]/.test(target)))
      this.#advise(
        `\`.${this.#use.name}\` styles other elements. A plain utility on one of them now wins over it.`,
      )
  }

  /** 1 if `cx` puts this use after the other, -1 if before, and `NaN` if nothing orders them. */
  #leadOver(other: Use): number {
    const [ours, theirs] = [this.#use, other].map(({ script, node }) =>
      macroAround(script.tree, node),
    )
    const isJoined = ours?.name === "cx" && ours.call === theirs?.call
    return isJoined
      ? Math.sign(Number(this.#use.node.start) - Number(other.node.start))
      : Number.NaN
  }

  run(): void {
    const { script, node } = this.#use
    const destinations = classAttributesOf(script.tree, node)
    if (!destinations) {
      this.#refuse("it does not go straight into a `className` here, so what it meets is unknown")
      return
    }
    for (const attribute of destinations.attributes) {
      const element = { script, node: script.tree.parents.get(attribute) as JSXOpeningElement }
      const prop = String(attribute.name.name)
      const onElement = this.#classesOn(element, prop, destinations.alternatives)
      const { globals, local } = this.#candidate
      for (const name of globals)
        onElement.tokens.push({ name, place: local.place, level: undefined })
      for (const use of onElement.uses) {
        const other = use.local && this.#around.candidates.get(use.local)
        if (!other || other === this.#candidate) continue
        this.#candidate.meets.push({ other, use: this.#use, lead: this.#leadOver(use) })
        for (const name of other.globals)
          onElement.tokens.push({ name, place: other.local.place, level: undefined })
      }
      const shape = shapeOf(onElement)
      this.#againstUtilities(onElement.tokens, compete)
      this.#againstGlobals(shape)
      this.#againstAncestors(element, shape)
      this.#againstDescendants(element)
      if (
        onElement.foreignComponents.some(
          (component) => component.node === element.node && !isFromNext(component),
        )
      )
        this.#advise(
          `\`.${this.#use.name}\` goes to a component whose source was not found. Its own unlayered CSS and plain utilities now win.`,
        )
    }
  }
}

function shapeOf({ tags, tokens }: ElementClasses): Shape {
  return { tags, classes: new Set(tokens.map(({ name }) => name)) }
}

/** Next's `Link` and `Image` have no classes of their own. */
function isFromNext({ script, node }: Located<JSXOpeningElement>): boolean {
  const { root } = elementTypeOf(node)
  const binding = root && bindingOf(script.tree, root)
  return binding?.kind === "import" && binding.specifier.startsWith("next/")
}
