import parser from "postcss-selector-parser"
import { obtain } from "../maps.js"
import { signsOf } from "../read/name.js"
import { type ClassTest, classTestOf, replaceNode } from "../tailwind/selector.js"

/** A compiled class, and the utilities that it stands for. */
export interface Holder {
  name: string
  utilities: string[]
}

function passes({ operator, value, insensitive }: ClassTest, classes: string): boolean {
  const [text, wanted] = insensitive
    ? [classes.toLowerCase(), value.toLowerCase()]
    : [classes, value]
  if (wanted === "") return false
  if (operator === "*=") return text.includes(wanted)
  if (operator === "^=") return text.startsWith(wanted)
  if (operator === "$=") return text.endsWith(wanted)
  if (operator === "~=") return text.split(" ").includes(wanted)
  return text === wanted || (operator === "|=" && text.startsWith(`${wanted}-`))
}

/** Lets selectors that read class names see the utilities that were compiled away. */
export class ClassTests {
  readonly #holders: Holder[]
  readonly #byUtility = new Map<string, string[]>()
  readonly #widened = new Map<string, string>()

  constructor(holders: Holder[]) {
    this.#holders = holders
    for (const { name, utilities } of holders)
      for (const utility of utilities) obtain(this.#byUtility, utility, () => []).push(name)
  }

  /** Whether some compiled class stands for this utility. */
  holds(utility: string): boolean {
    return this.#byUtility.has(utility)
  }

  /** The test, or the classes whose utilities pass it. The specificity stays the same. */
  widen(test: ClassTest): string {
    return obtain(this.#widened, test.text, () => {
      const isName = test.operator === "~=" && !test.insensitive
      const names = isName
        ? (this.#byUtility.get(test.value) ?? [])
        : this.#holders
            .filter(({ utilities }) => passes(test, utilities.join(" ")))
            .map(({ name }) => name)
      const signs = test.operator === "*=" && !test.insensitive ? signsOf(test.value) : []
      const unsigned = [...new Set(names)].filter(
        (name) => !signs.some((sign) => name.startsWith(sign)),
      )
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
