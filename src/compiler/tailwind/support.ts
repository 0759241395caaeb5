import { compareText, obtain } from "../maps.js"
import { type Declaration, type FlatRule, type Flattened, flatten } from "./flatten.js"
import type { Loaded } from "./load.js"
import { layerIn, type Placement, PROBE, placementIn } from "./placement.js"
import { unescapeIdentifier } from "./selector.js"
import type { Atom, Utility } from "./utility.js"

/** What compiled classes need beside their own rules. */
export interface Support {
  /** The theme variables, in rules for `:root, :host`. */
  theme: FlatRule[]
  /** The text of each `@property` and `@keyframes` rule, under its head. */
  globals: Map<string, string>
  /** The initial values for browsers without `@property`, inside `@layer properties`. */
  fallbacks: FlatRule[]
}

const COLOR_MIX = "@supports (color: color-mix(in lab, red, red))"
const VARIABLE = /var\(\s*(--(?:\\.|[\w\u0080-\uffff-])+)/g

export const variablesIn = (value: string): string[] =>
  [...value.matchAll(VARIABLE)].map((match) => match[1] as string)

export const namesAnimation = ({ property }: Declaration): boolean =>
  /^(?:-webkit-)?animation(?:-name)?$|^--(?:[a-z]+-)?animate-/.test(property)

/** The variables and keyframes that a declaration may refer to. */
function referencesOf(declaration: Declaration): string[] {
  const words = namesAnimation(declaration) ? declaration.value.split(/[\s,]+/) : []
  return [...variablesIn(declaration.value), ...words.map((word) => `@keyframes ${word}`)]
}

function keepDeclarations(rules: FlatRule[], names: Set<string>): FlatRule[] {
  return rules
    .map((rule) => ({
      ...rule,
      declarations: rule.declarations.filter(({ property }) => names.has(property)),
    }))
    .filter(({ declarations }) => declarations.length > 0)
}

/** What two sets of classes need. A fallback that both have comes once. */
export function addSupport(support: Support, more: Support): Support {
  const namesIn = (rules: FlatRule[]): string[] =>
    rules.flatMap(({ declarations }) => declarations.map(({ property }) => property))
  const missing = new Set(namesIn(more.fallbacks))
  for (const name of namesIn(support.fallbacks)) missing.delete(name)
  return {
    theme: support.theme.concat(more.theme),
    globals: new Map([...support.globals, ...more.globals]),
    fallbacks: support.fallbacks.concat(keepDeclarations(more.fallbacks, missing)),
  }
}

/**
 * Learns from Tailwind's full output what its design system does not tell. That output only ever
 * grows, so each build picks out what it needs, and an earlier build leaves no trace.
 */
export class SupportCatalog {
  readonly placement: Placement
  /** The layer of the theme's variables, once Tailwind has printed any. */
  themeLayer: string[] = []
  /** Tailwind's output without any scanned class. It holds the user's own CSS and the safelist. */
  readonly flatBaseline: Flattened
  readonly #compiler: Loaded["compiler"]
  readonly #themeNames: Set<string>
  /** The custom properties that the user's own CSS registers. */
  readonly #registeredByUser: Set<string>
  readonly #asked = new Set<string>()
  readonly #references = new WeakMap<Utility, string[]>()
  readonly #colorFallbacks = new Map<string, string>()
  #all: Support = { theme: [], globals: new Map(), fallbacks: [] }

  constructor({ compiler, system }: Loaded) {
    this.#compiler = compiler
    this.#themeNames = new Set([...system.theme.entries()].map(([name]) => name))
    this.flatBaseline = flatten(compiler.build([]))
    this.#harvest(this.flatBaseline)
    this.#registeredByUser = new Set(
      [...this.#all.globals.keys()].flatMap((head) => /^@property (.+)/.exec(head)?.[1] ?? []),
    )
    const { prefix } = system.theme
    this.placement = placementIn(compiler.build([prefix ? `${prefix}:${PROBE}` : PROBE]))
  }

  #harvest({ rules, globals }: Flattened): void {
    const isFallback = ({ within }: FlatRule): boolean => within[0] === "@layer properties"
    const isTheme = (rule: FlatRule): boolean =>
      rule.selectors.join() === ":root,:host" && !isFallback(rule)
    this.themeLayer = layerIn(rules.find(isTheme)?.within ?? [])
    this.#all = {
      theme: rules.filter(isTheme).map(({ within, selectors, declarations }) => ({
        within: within.filter((each) => !each.startsWith("@layer")),
        selectors,
        declarations: declarations.filter(({ property }) =>
          this.#themeNames.has(unescapeIdentifier(property)),
        ),
      })),
      globals: new Map(globals.map((node) => [`@${node.name} ${node.params}`, node.toString()])),
      fallbacks: rules.filter(isFallback).map((rule) => ({
        ...rule,
        declarations: rule.declarations.toSorted((a, b) => compareText(a.property, b.property)),
      })),
    }
    // Tailwind prints a fallback, and then the real value in a feature query.
    const latest = new Map<string, string>()
    for (const { within, declarations } of rules) {
      for (const { property, value } of declarations) {
        const fallback = within.includes(COLOR_MIX) ? latest.get(property) : undefined
        if (fallback !== undefined) this.#colorFallbacks.set(`${property}:${value}`, fallback)
        else latest.set(property, value)
      }
    }
  }

  #referencesOf(utility: Utility): string[] {
    return obtain(this.#references, utility, () => [
      ...new Set(utility.atoms.flatMap(({ declarations }) => declarations.flatMap(referencesOf))),
    ])
  }

  /** Asks Tailwind about new utilities, and adds their `color-mix` fallbacks to their atoms. */
  learn(utilities: Utility[]): void {
    const telling = utilities.filter((utility) => {
      const mixes = utility.atoms.flatMap(({ declarations }) =>
        declarations.filter(({ value }) => value.includes("color-mix(")),
      )
      const topics = [
        ...this.#referencesOf(utility),
        ...utility.registers.map((name) => `@property ${name}`),
        ...mixes.map(({ property, value }) => `${property}:${value}`),
      ]
      const before = this.#asked.size
      for (const topic of topics) this.#asked.add(topic)
      return this.#asked.size > before
    })
    if (telling.length > 0)
      this.#harvest(flatten(this.#compiler.build(telling.map(({ name }) => name))))
    for (const utility of utilities)
      utility.atoms = utility.atoms.flatMap((atom) => this.#withColorFallbacks(atom))
  }

  #withColorFallbacks(atom: Atom): Atom[] {
    const fallbackOf = ({ property, value }: Declaration): string | undefined =>
      this.#colorFallbacks.get(`${property}:${value}`)
    if (
      atom.within.some((each) => each.includes("color-mix(")) ||
      !atom.declarations.some(fallbackOf)
    )
      return [atom]
    return atom.declarations.flatMap((declaration) => {
      const value = fallbackOf(declaration)
      const exact = { ...atom, declarations: [declaration] }
      if (value === undefined) return [exact]
      return [
        { ...atom, declarations: [{ ...declaration, value }] },
        { ...exact, within: [...atom.within, COLOR_MIX] },
      ]
    })
  }

  /** Exactly what these utilities need, following variables and keyframes to any depth. */
  select(utilities: Iterable<Utility>): Support {
    const { theme, globals, fallbacks } = this.#all
    const needed = new Set<string>()
    const registered = new Set<string>()
    const chosen = new Map<string, string>()
    for (const utility of utilities) {
      for (const name of this.#referencesOf(utility)) needed.add(name)
      for (const name of utility.registers) registered.add(name)
      for (const text of utility.globals) chosen.set(text, text)
      for (const { declarations } of utility.atoms)
        for (const { property } of declarations)
          if (this.#registeredByUser.has(property)) registered.add(property)
    }
    const variables = new Map<string, Declaration[]>()
    for (const { declarations } of theme)
      for (const each of declarations) obtain(variables, each.property, () => []).push(each)
    for (const name of needed) {
      const keyframes = globals.get(name)
      if (keyframes) chosen.set(name, keyframes)
      if (this.#registeredByUser.has(name)) registered.add(name)
      const next = keyframes
        ? variablesIn(keyframes)
        : (variables.get(name)?.flatMap(referencesOf) ?? [])
      for (const each of next) needed.add(each)
    }
    for (const name of registered)
      chosen.set(`@property ${name}`, globals.get(`@property ${name}`) ?? "")
    return {
      theme: keepDeclarations(theme, needed),
      globals: new Map([...chosen].sort(([a], [b]) => compareText(a, b))),
      fallbacks: keepDeclarations(fallbacks, registered),
    }
  }
}
