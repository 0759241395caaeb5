import parser from "postcss-selector-parser"
import { obtain } from "../maps.js"
import { signsOf } from "../read/name.js"
import { type ClassTest, classTestOf, replaceNode } from "../tailwind/selector.js"

/** A compiled class, and the utilities that it stands for. */
export interface Holder {
  name: string
  utilities: string[]
}

/** Whether plain utilities in a class attribute would pass a test. */
function matcherOf({ operator, value, insensitive }: ClassTest): (utilities: string[]) => boolean {
  if (value === "") return () => false
  // The usual test needs no joined text.
  if (operator === "*=" && !insensitive && !/\s/.test(value))
    return (utilities) => utilities.some((name) => name.includes(value))
  const wanted = insensitive ? value.toLowerCase() : value
  return (utilities) => {
    const text = insensitive ? utilities.join(" ").toLowerCase() : utilities.join(" ")
    if (operator === "*=") return text.includes(wanted)
    if (operator === "^=") return text.startsWith(wanted)
    if (operator === "$=") return text.endsWith(wanted)
    if (operator === "~=") return text.split(" ").includes(wanted)
    return text === wanted || (operator === "|=" && text.startsWith(`${wanted}-`))
  }
}

/** Lets selectors that read class names see the utilities that were compiled away. */
export class ClassTests {
  readonly #holders: Holder[]
  readonly #adopted: Holder[]
  readonly #widened = new Map<string, string>()
  #index: Map<string, string[]> | undefined

  /** The names of `own` have the signs of their utilities. Those of `adopted` may lack some. */
  constructor(own: Holder[], adopted: Holder[]) {
    this.#holders = own.concat(adopted)
    this.#adopted = adopted
  }

  /** The classes that stand for each utility. */
  get #byUtility(): Map<string, string[]> {
    if (this.#index) return this.#index
    this.#index = new Map()
    for (const { name, utilities } of this.#holders)
      for (const utility of utilities) obtain(this.#index, utility, () => []).push(name)
    return this.#index
  }

  /** Whether some compiled class stands for this utility. */
  holds(utility: string): boolean {
    return this.#byUtility.has(utility)
  }

  /** The test, or the classes whose utilities pass it. The specificity stays the same. */
  widen(test: ClassTest): string {
    return obtain(this.#widened, test.text, () => {
      const signs = test.operator === "*=" && !test.insensitive ? signsOf(test.value) : []
      const signed = new Set(signs)
      const isUnsigned = ({ name }: Holder): boolean => !signed.has(name.slice(0, signs[0]?.length))
      const passes = matcherOf(test)
      const isName = test.operator === "~=" && !test.insensitive
      const names = isName
        ? this.#byUtility.get(test.value)
        : (signs.length > 0 ? this.#adopted : this.#holders)
            .filter((holder) => isUnsigned(holder) && passes(holder.utilities))
            .map(({ name }) => name)
      const unsigned = [...new Set(names)]
      const others = [
        ...signs.map((sign) => `[class*="${sign}"]`),
        ...unsigned.sort().map((name) => `.${name}`),
      ]
      return others.length > 0 ? `:is(${[test.text, ...others].join(", ")})` : test.text
    })
  }

  /** Widens every test in a selector, apart from the class `except`. */
  widenSelector(selector: string, except?: string): string {
    const root = parser().astSync(selector)
    root.walk((node) => {
      const test = classTestOf(node)
      if (test && !(node.type === "class" && node.value === except))
        replaceNode(node, this.widen(test))
    })
    return root.toString()
  }
}
