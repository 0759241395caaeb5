import type { JSXOpeningElement, Node } from "@babel/types"
import { compareInTurn } from "../../../compiler/cascade/specificity.js"
import {
  contains,
  displayPath,
  displayPlace,
  type Place,
} from "../../../compiler/errors/diagnostic.js"
import { placeOf } from "../../../compiler/read/reader.js"
import { ancestorsOf, spanOf } from "../../../compiler/read/syntax/tree.js"
import { OWN_CLASS } from "../../../compiler/tailwind/selector.js"
import type { Workspace } from "../../shared/workspace.js"
import { elementsGiven } from "./class-attributes.js"
import type { ClassPlan } from "./class-plan.js"
import { clash, compete, type Effect, effectsOf, pseudoElementOf } from "./effects.js"
import {
  type Arrival,
  type ElementClasses,
  hasUnknownClasses,
  type Token,
} from "./element-classes.js"
import type { GlobalRule } from "./globals.js"
import type { ModuleEffect } from "./list.js"
import type { ClassUse } from "./modules.js"
import { LOCAL, mayMatch, type Shape, shapeOfSubject } from "./selectors.js"
import type { LocalClass } from "./sheet.js"

export interface Surroundings {
  workspace: Workspace
  elements: ElementClasses
  globals: GlobalRule[]
  plans: Map<LocalClass, ClassPlan>
}

const isOnElement = ({ target }: Effect): boolean => /^&(?:::.*)?$/.test(target)

/** For effects that reach one element by different ways. */
const meet = (a: Effect, b: Effect): boolean =>
  pseudoElementOf(a.selector) === pseudoElementOf(b.selector) && clash(a, b)

function shapeOf({ place }: Arrival, tokens: Token[]): Shape {
  const name = place.source.text.slice(place.start, place.end)
  const tag = /^[a-z][\w-]*$/.test(name) ? name : undefined
  return { tag, classes: new Set(tokens.map(({ name }) => name)) }
}

const isWrittenIn = (macro: Place, { uses }: ClassPlan): boolean =>
  uses.some(
    ({ script, node }) => script.source.file === macro.source.file && contains(macro, spanOf(node)),
  )

/**
 * A module's rule is unlayered, so it beat every utility and each weaker global rule. A compiled
 * class does not. This finds what one use of a class would newly lose to.
 */
class ConflictSearch {
  readonly #around: Surroundings
  readonly #plan: ClassPlan
  readonly #use: ClassUse
  readonly #place: Place

  constructor(around: Surroundings, plan: ClassPlan, use: ClassUse) {
    this.#around = around
    this.#plan = plan
    this.#use = use
    this.#place = placeOf(use.script, use.node)
  }

  #refuse(reason: string): void {
    this.#plan.obstacle ??= { place: this.#place, reason }
  }

  #advise(reason: string): void {
    this.#plan.notes.push({ kind: "check", place: this.#place, reason })
  }

  #planOf({ local }: Token): ClassPlan | undefined {
    return local && this.#around.plans.get(local)
  }

  #againstUtilities(
    tokens: Token[],
    clashes: (own: ModuleEffect, effect: Effect) => boolean,
  ): void {
    const plan = this.#plan
    for (const { name, place, level } of tokens.filter(({ local }) => !local)) {
      const style = { within: [], selector: `.${OWN_CLASS}`, body: name }
      for (const effect of effectsOf(this.#around.workspace.tailwind, style)) {
        const own = plan.effects.find(
          (each) => each.important === effect.important && clashes(each, effect),
        )
        if (!own) continue
        if (level !== undefined && !own.important) plan.level = Math.max(plan.level, level + 1)
        else
          this.#refuse(
            `its \`${own.property}\` meets \`${name}\` (${displayPlace(place)}), and the other one would win`,
          )
      }
    }
  }

  #againstGlobals(shape: Shape): void {
    const { effects, family } = this.#plan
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
              (each.important || compareInTurn(each.specificity, rule.specificity) >= 0),
          ) &&
          mayMatch(rule.selector, isOnElement(each) ? shape : shapeOfSubject(each.selector)),
      )
      if (!own || isOwn(rule)) continue
      const selector = rule.selector.replaceAll(LOCAL, "")
      const unless = rule.file.endsWith(".module.css") ? "" : " unless it moves into `@layer base`"
      this.#refuse(
        `\`${selector}\` in ${displayPath(rule.file)} also sets its \`${own.property}\`, and would win${unless}`,
      )
    }
  }

  /** Utilities such as `space-y-2` and `[&_svg]:size-4` on the elements around. */
  #againstAncestors(element: JSXOpeningElement, shape: Shape): void {
    const { script } = this.#use
    const { elements } = this.#around
    const [, ...ancestors] = ancestorsOf(script.tree, element).filter(
      (node) => node.type === "JSXElement",
    )
    for (const [depth, { openingElement }] of ancestors.entries()) {
      this.#againstUtilities(
        elements.renderedBy(script, openingElement).flatMap(({ mix }) => elements.tokensOf(mix)),
        (own, effect) =>
          !isOnElement(effect) &&
          (depth === 0 || !effect.selector.includes(`${OWN_CLASS}>`)) &&
          meet(own, effect) &&
          mayMatch(effect.selector, isOnElement(own) ? shape : shapeOfSubject(own.selector)),
      )
    }
  }

  /** The classes of the elements inside, which rules such as `.card p` reach. */
  #againstDescendants(element: JSXOpeningElement): void {
    const { script, name } = this.#use
    const { elements } = this.#around
    const reaching = this.#plan.effects.filter((own) => !isOnElement(own))
    if (reaching.length === 0) return
    const whole = spanOf(script.tree.parents.get(element) as Node)
    const inside = script.tree.elements.filter(
      (each) => each !== element && contains(whole, spanOf(each)),
    )
    for (const arrival of inside.flatMap((each) => elements.renderedBy(script, each))) {
      const tokens = elements.tokensOf(arrival.mix)
      const shape = shapeOf(arrival, tokens)
      const clashes = (own: ModuleEffect, effect: Effect): boolean =>
        reaching.includes(own) &&
        isOnElement(effect) &&
        meet(own, effect) &&
        mayMatch(own.selector, shape)
      this.#againstUtilities(tokens, clashes)
      for (const { local, effects } of tokens.flatMap((token) => this.#planOf(token) ?? []))
        if (reaching.some((own) => effects.some((other) => clashes(own, other))))
          this.#refuse(`one of its rules competes with \`.${local.name}\` on an element inside`)
    }
    const children = script.source.text.slice(spanOf(element).end, whole.end)
    const isOpen = /[{]|<[A-Z]/.test(children.replace(/=\{/g, ""))
    if (isOpen || reaching.some(({ target }) => /^&[+~]/.test(target)))
      this.#advise(
        `\`.${name}\` styles other elements. A plain utility on one of them now wins over it.`,
      )
  }

  /** Checks the class against all else on an element that it ends up on, and tells what that is like. */
  checkArrival(arrival: Arrival): Shape {
    const plan = this.#plan
    const tokens = this.#around.elements.tokensBeside(plan.local, arrival.mix)
    const composers = new Set([plan])
    for (const token of tokens) {
      const other = this.#planOf(token)
      if (!other || other === plan) continue
      const { macro, isEarlier } = token.joinedBy ?? {}
      const isOrdered = macro && isWrittenIn(macro, plan) && isWrittenIn(macro, other)
      const order = isOrdered ? (isEarlier ? "later" : "earlier") : undefined
      plan.meets.push({ other, place: this.#place, order })
      composers.add(other)
    }
    for (const { globals, local } of composers)
      for (const name of globals) tokens.push({ name, place: local.place })
    const shape = shapeOf(arrival, tokens)
    this.#againstUtilities(tokens, compete)
    this.#againstGlobals(shape)
    if (arrival.route?.lostFiles.size) this.#refuse("its way to an element is too long to follow")
    if (hasUnknownClasses(arrival))
      this.#advise(
        `\`.${this.#use.name}\` shares an element with classes that cannot be followed. A plain utility among them now wins over it.`,
      )
    return shape
  }

  /** Checks the elements that the use is written on, and takes what they render out of `unchecked`. */
  checkUse(unchecked: Set<Arrival>): void {
    const { script, node, name } = this.#use
    const { elements, workspace } = this.#around
    const carrying = new Set(elements.carrying(this.#plan.local))
    const written = elementsGiven(script.tree, node)
    if (!written)
      this.#refuse("it does not go straight into a `className` here, so what it meets is unknown")
    for (const element of written ?? []) {
      const arrivals = elements.renderedBy(script, element).filter((each) => carrying.has(each))
      if (arrivals.length === 0)
        this.#refuse("it cannot be followed from here to an element, so what it meets is unknown")
      for (const arrival of arrivals) {
        unchecked.delete(arrival)
        this.#againstAncestors(element, this.checkArrival(arrival))
      }
      this.#againstDescendants(element)
      if (workspace.foreignImportOf(script, element))
        this.#advise(
          `\`.${name}\` goes to a component whose source was not found. Its own unlayered CSS and plain utilities now win.`,
        )
    }
  }
}

/** Gives a class the level that it needs, the other classes that it meets, or a reason to stay. */
export function findConflicts(around: Surroundings, plan: ClassPlan): void {
  const searches = plan.uses.map((use) => new ConflictSearch(around, plan, use))
  const unchecked = new Set(around.elements.carrying(plan.local))
  for (const search of searches) if (!plan.obstacle) search.checkUse(unchecked)
  // What is left has been handed on from outside, as `Slot` does with its child.
  for (const arrival of unchecked) if (!plan.obstacle) searches[0]?.checkArrival(arrival)
}
