import postcss from "postcss"
import type { Rule } from "../cascade/rules.js"
import { hashName } from "../read/lists/name.js"
import type { Declaration, FlatRule } from "../tailwind/flatten.js"
import { namesAnimation, type Support, variablesIn } from "../tailwind/support.js"
import { readVariable, replaceVariables, replaceWords } from "./values.js"
import { isRoot, type Variables } from "./variables.js"

export interface IsolationOptions {
  /** Starts the names of the variables that an app may set. */
  prefix: string
  /** Differs between any two builds that can share a page. */
  identity: string
  own: Variables
  /** Variables that an adopting app defines, with their names there and any value to fall back on. */
  shared?: Map<string, { variable: string; value?: string }>
  /** Applied to every name and value first. */
  prepare(text: string): string
}

export interface Isolated {
  rules: Rule[]
  /** Rules that give variables their values under a condition, such as dark mode. */
  overrides: FlatRule[]
  /** The keyframes under their new names, and the `@property` rules that the library needs. */
  globals: Map<string, string>
  /** The variables and the heads of the `globals` that were used, under their old names. */
  used: Set<string>
}

/** The name under which an app sets a library's variable. */
export const publicName = (prefix: string, name: string): string => `--${prefix}-${name.slice(2)}`

/** Renames variables and keyframes, so that nothing on a page can reach them by accident. */
class Isolation {
  readonly used = new Set<string>()
  readonly #options: IsolationOptions
  readonly #id: string
  readonly #overridden: Set<string>
  readonly #keyframes = new Map<string, string>()
  /** The variables whose values end up in an `animation`. */
  readonly #animating = new Set<string>()

  constructor(options: IsolationOptions, rules: Rule[]) {
    const { own, shared, prepare } = options
    this.#options = options
    this.#id = hashName(options.identity, 6)
    this.#overridden = new Set(own.overrides.flatMap(({ values }) => Object.keys(values)))
    for (const text of own.globals.values()) {
      const name = /^@(?:-\w+-)?keyframes\s+["']?([^\s"'{]+)/.exec(text)?.[1]
      if (name) this.#keyframes.set(name, `${options.prefix}-${name}-${this.#id}`)
    }

    const declarations = rules.flatMap((rule) => rule.declarations)
    const settings = [
      ...declarations.map(({ property, value }) => [prepare(property), prepare(value)] as const),
      ...own.values,
      ...own.overrides.flatMap(({ values }) => Object.entries(values)),
      ...[...(shared ?? [])].map(([name, { value = "" }]) => [name, value] as const),
    ]
    for (const each of declarations.filter(namesAnimation))
      this.#animating.add(prepare(each.property))
    for (const name of this.#animating) {
      for (const [property, value] of settings)
        if (property === name) for (const next of variablesIn(value)) this.#animating.add(next)
    }
  }

  /** A registered variable always has a value, so a fallback would never show. It keeps its name. */
  #isRenamed(name: string): boolean {
    const { own, shared } = this.#options
    if (own.globals.has(`@property ${name}`)) return false
    return own.values.has(name) || this.#overridden.has(name) || Boolean(shared?.has(name))
  }

  /** Conditions set this one, so that each version keeps its values and the app's still win. */
  #privateName(name: string): string {
    return this.#isRenamed(name) ? `--${this.#id}-${name.slice(2)}` : name
  }

  #expand(value: string, path: string[]): string {
    return replaceVariables(value, (name, given) => {
      const expand = (text: string | undefined): string | undefined =>
        text === undefined ? undefined : this.#expand(text, [...path, name])
      // `--font-sans: var(--font-sans)` is the way to read a variable of the page.
      if (path.includes(name)) return readVariable(name, expand(given))
      this.used.add(name)
      if (!this.#isRenamed(name)) return readVariable(name, expand(given))
      const { own, shared } = this.#options
      const theirs = shared?.get(name)
      let inner = expand((theirs ? theirs.value : own.values.get(name)) ?? given)
      if (theirs) inner = readVariable(theirs.variable, inner)
      else if (this.#overridden.has(name)) inner = readVariable(this.#privateName(name), inner)
      return readVariable(publicName(this.#options.prefix, name), inner)
    })
  }

  #value(property: string, value: string): string {
    const expanded = this.#expand(value, [])
    if (!this.#animating.has(property)) return expanded
    return replaceWords(expanded, (word) => {
      this.used.add(`@keyframes ${word}`)
      return this.#keyframes.get(word) ?? word
    })
  }

  declaration({ property, value, important }: Declaration): Declaration {
    const { prepare } = this.#options
    const name = prepare(property)
    if (name.startsWith("--")) this.used.add(name)
    return {
      property: this.#isRenamed(name) ? publicName(this.#options.prefix, name) : name,
      value: this.#value(name, prepare(value)),
      important,
    }
  }

  /** The keyframes and registrations that are in use so far. */
  globals(): Map<string, string> {
    const globals = new Map<string, string>()
    for (const [head, text] of this.#options.own.globals) {
      const [, kind, name = ""] = /^@(?:-\w+-)?([\w-]+)\s*["']?([^\s"'{]*)/.exec(text) ?? []
      if (!this.used.has(kind === "property" ? name : `@${kind} ${name}`)) continue
      this.used.add(head)
      if (kind === "property") {
        globals.set(head, text)
        continue
      }
      const rule = postcss.parse(text, { map: false }).first as postcss.AtRule
      rule.params = this.#keyframes.get(name) as string
      rule.walkDecls((node) => {
        const { property, value } = this.declaration({
          property: node.prop,
          value: node.value,
          important: false,
        })
        node.assign({ prop: property, value })
      })
      globals.set(`@${rule.name} ${rule.params}`, rule.toString())
    }
    return globals
  }

  /** The conditional values of the variables that are in use so far. */
  overrides(): FlatRule[] {
    const { own, shared } = this.#options
    const registered = [...own.values].filter(([name]) => !this.#isRenamed(name))
    const base = { within: [], selectors: [":root"], values: Object.fromEntries(registered) }
    return [base, ...own.overrides].flatMap(({ within, selectors, values }) => {
      const declarations = Object.entries(values)
        .filter(([name]) => this.used.has(name) && !shared?.has(name))
        .map(([name, value]) => ({
          property: this.#privateName(name),
          value: this.#value(name, value),
          important: false,
        }))
      const all = new Set(selectors.flatMap((each) => (isRoot(each) ? [":root", ":host"] : [each])))
      return declarations.length > 0 ? [{ within, selectors: [...all], declarations }] : []
    })
  }
}

/** Makes a library's rules independent of the page's variables and keyframes, apart from `--tw-*`. */
export function isolate(rules: Rule[], options: IsolationOptions): Isolated {
  const isolation = new Isolation(options, rules)
  const { used } = isolation
  const renamed = rules.map((rule) => ({
    ...rule,
    declarations: rule.declarations.map((each) => isolation.declaration(each)),
  }))
  // Keyframes and conditional values can bring further variables into use, and those further ones.
  for (;;) {
    const before = used.size
    const [globals, overrides] = [isolation.globals(), isolation.overrides()]
    if (used.size === before) return { rules: renamed, overrides, globals, used }
  }
}

/** The at-rules that Tailwind asks for, with the isolated keyframes in place of its own. */
export function globalsFor(
  { globals }: Support,
  isolated: Isolated["globals"],
): Support["globals"] {
  const shared = [...globals].filter(([, text]) => !/^@(?:-\w+-)?keyframes\b/.test(text))
  return new Map([...shared, ...isolated])
}
