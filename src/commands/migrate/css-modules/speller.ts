import { obtain } from "../../../compiler/maps.js"
import { splitVariants } from "../../../compiler/tailwind/candidate.js"
import type { Declaration } from "../../../compiler/tailwind/flatten.js"
import { OWN_CLASS } from "../../../compiler/tailwind/selector.js"
import type { Tailwind } from "../../../compiler/tailwind/tailwind.js"
import { normalizeAtRule } from "./effects.js"
import { normalizeSelector } from "./selectors.js"
import type { ClassStyle } from "./sheet.js"

const SELF = `.${OWN_CLASS}`
const PROBE = "[order:0]"
const STRING = /("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')/

/** Rewrites the parts of some CSS that are not in quotes. */
function outsideStrings(text: string, rewrite: (part: string) => string): string {
  const parts = text.split(STRING)
  return parts.map((part, index) => (index % 2 === 0 ? rewrite(part) : part)).join("")
}

const tidy = (value: string): string =>
  outsideStrings(value.trim(), (part) =>
    part.replace(/\s+/g, " ").replace(/ ?, ?|\( | \)/g, (sign) => sign.trim()),
  )

/** Tailwind reads `_` as a space except in URLs and variable names, so both spellings are tried. */
const encodings = (text: string): string[] =>
  [text.replaceAll("_", "\\_"), text].map((each) => each.replaceAll(" ", "_"))

/** Works out the products that Tailwind writes, such as `calc(0.25rem * 4)` and `calc(1/2 * 100%)`. */
function multiply(whole: string, product: string): string {
  const factors = [...`*${product}`.matchAll(/([*/]) ?(-?[\d.]+)([a-z%]*)/g)]
  const units = factors.filter(([, , , unit]) => unit)
  if (units.length !== 1 || units[0]?.[1] === "/") return whole
  const result = factors.reduce(
    (total, [, sign, amount]) => (sign === "*" ? total * Number(amount) : total / Number(amount)),
    1,
  )
  return `${Number(result.toPrecision(12))}${units[0]?.[3]}`
}

/**
 * Writes declarations as utilities. Tailwind proposes the shortest name, and a name is only taken if
 * Tailwind's CSS for it says what the module said.
 */
export class Speller {
  readonly tailwind: Tailwind
  readonly #reassigned: Set<string>
  readonly #known = new Map<string, string | null>()

  /** `reassigned` are the variables that some rule sets, so that the theme's value may not hold. */
  constructor(tailwind: Tailwind, reassigned: Set<string>) {
    this.tailwind = tailwind
    this.#reassigned = reassigned
  }

  #bare(name: string): string {
    const { prefix } = this.tailwind
    return name.startsWith(prefix) ? name.slice(prefix.length) : name
  }

  /** The first of the names that passes the test, with their canonical forms tried first. */
  #choose(key: string, names: string[], test: (name: string) => boolean): string | null {
    const { system, prefix } = this.tailwind
    return obtain(this.#known, key, () => {
      const valid = names.map((name) => prefix + name).filter((name) => this.tailwind.utility(name))
      // Early 4.1 releases lack this function. Arbitrary properties are longer, but as right.
      const canonical = valid.flatMap((name) => system.canonicalizeCandidates?.([name]) ?? [])
      const found = [...canonical, ...valid].find(test)
      return found === undefined ? null : this.#bare(found)
    })
  }

  /** One spelling for values that compute to the same. */
  #compute(property: string, value: string): string {
    const { theme } = this.tailwind.system
    return outsideStrings(tidy(value), (part) => {
      const resolved = part.replace(/var\((--[\w-]+)\)/g, (whole, name: string) => {
        const key = theme.prefix ? name.replace(`--${theme.prefix}-`, "--") : name
        return (!this.#reassigned.has(name) && theme.get([key as `--${string}`])) || whole
      })
      const computed = tidy(resolved)
        .replace(/ ?([*/]) ?/g, "$1")
        .replace(/calc\((-?[\d.]+[a-z%]*(?:[*/]-?[\d.]+[a-z%]*)+)\)/g, multiply)
        .replace(/(?<![\w.#-])(-?)\.(?=\d)/g, "$10.")
      // In these, a bare zero is a number and not a length.
      const takesNumbers = /^(?:--|flex$|line-height$)/.test(property)
      return takesNumbers ? computed : computed.replace(/^0(?:px|rem)$/, "0")
    })
  }

  #utility({ property, value, important }: Declaration): string | null {
    const names = encodings(tidy(value)).map(
      (each) => `[${property}:${each}]${important ? "!" : ""}`,
    )
    const wanted = this.#compute(property, value)
    return this.#choose(names[0] as string, names, (name) => {
      const atoms = this.tailwind.utility(name)?.atoms ?? []
      // For `color-mix()`, Tailwind puts a fallback for older browsers first.
      const hasFallback = atoms.length === 2 && String(atoms[1]?.within).includes("color-mix(")
      const [atom, other] = atoms.slice(Number(hasFallback))
      const isPlain = atom?.within.length === Number(hasFallback) && atom.selector.text === SELF
      if (!atom || other || !isPlain) return false
      // `font-bold` and its like also note their value in a variable, for other utilities to keep.
      const isRight = (each: Declaration): boolean =>
        (each.property === property || each.property.startsWith("--tw-")) &&
        each.important === important &&
        this.#compute(property, each.value) === wanted
      return (
        atom.declarations.every(isRight) &&
        atom.declarations.some((each) => each.property === property)
      )
    })
  }

  #variant(spellings: string[], within: string[], selector: string): string | undefined {
    const wanted = String([within.map(normalizeAtRule), normalizeSelector(selector)])
    const probes = spellings.map((variant) => `${variant}:${PROBE}`)
    const name = this.#choose(wanted, probes, (each) => {
      const [atom, other] = this.tailwind.utility(each)?.atoms ?? []
      if (!atom || other || atom.declarations.length > 1) return false
      const found = [atom.within.map(normalizeAtRule), normalizeSelector(atom.selector.text)]
      return String(found) === wanted
    })
    return name === null ? undefined : splitVariants(name).variants.join(":")
  }

  #atRule(head: string): string | undefined {
    const [, side, width] = /^@media \(width(>=|<)([^=()]+)\)$/.exec(normalizeAtRule(head)) ?? []
    // Tailwind sorts its own width variants by width, and arbitrary ones by name.
    const breakpoints = this.tailwind.system.theme.keysInNamespaces(["--breakpoint"])
    const own =
      side === "<"
        ? [...breakpoints.map((name) => `max-${name}`), `max-[${width}]`]
        : [...breakpoints, `min-[${width}]`]
    const text = tidy(head)
      .replace(/^(@[\w-]+) \(/, "$1(")
      .replaceAll(": ", ":")
    const arbitrary = encodings(text).map((each) => `[${each}]`)
    return this.#variant(side ? [...own, ...arbitrary] : arbitrary, [head], SELF)
  }

  /** The class name for a style, or nothing if Tailwind has none that means the same. */
  spell({ within, selector, body }: Omit<ClassStyle, "place">): string | undefined {
    const variants = within.map((head) => this.#atRule(head))
    if (selector !== SELF) {
      const text = normalizeSelector(selector).replace(SELF, "&")
      variants.push(
        this.#variant(
          encodings(text).map((each) => `[${each}]`),
          [],
          selector,
        ),
      )
    }
    const parts = [...variants, typeof body === "string" ? this.#bare(body) : this.#utility(body)]
    const name = this.tailwind.prefix + parts.join(":")
    const fitsTemplate = !/`|\$\{|\s/.test(name)
    return parts.every(Boolean) && fitsTemplate && this.tailwind.utility(name) ? name : undefined
  }
}
