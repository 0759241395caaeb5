import parser from "postcss-selector-parser"
import { type Made, reuse } from "../changes.js"
import { obtain } from "../maps.js"
import { signsOf } from "../read/lists/name.js"
import { perTailwind } from "../tailwind/derived.js"
import { type ClassTest, classTestOf, ownersIn, replaceNode } from "../tailwind/selector.js"
import type { Utility } from "../tailwind/utility.js"
import type { Cascade } from "./cascade.js"
import type { CompiledClass } from "./compiled-class.js"
import { exclusionOf, isPlain, type RankedUtility } from "./ranked-utility.js"
import { ALL_WIDTHS } from "./widths.js"
import { isMerged } from "./winners.js"

/** A compiled class, and the utilities that it stands for. */
export interface StandIn {
  name: string
  anchors?: string[]
  utilities: string[]
  /** Whether a utility that a later one in the list replaces is gone, as after tailwind-merge. */
  isMerged?: boolean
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
  readonly #cascade: Cascade
  readonly #adopted: StandIn[]
  readonly #widened = new Map<string, string>()
  readonly #adoptedByName = new Map<string, StandIn[]>()
  /** The widened tests of one name, and the same of the tests before these. */
  readonly #ofNames = new Map<string, Made<string>>()
  readonly #earlier: Map<string, Made<string>> | undefined
  #standIns: StandIn[] | undefined

  /** The names of the cascade's classes have the signs of their utilities. Those of `adopted` may lack some. */
  constructor(cascade: Cascade, adopted: StandIn[], earlier?: ClassTests) {
    this.#earlier = earlier ? earlier.#ofNames : undefined
    this.#cascade = cascade
    this.#adopted = adopted
    for (const standIn of adopted)
      for (const name of standIn.utilities)
        obtain(this.#adoptedByName, name, () => []).push(standIn)
  }

  #asStandIns(classes: Iterable<CompiledClass>): StandIn[] {
    return Array.from(classes, ({ name, anchors, list }) => ({
      name,
      anchors,
      utilities: list.utilities,
      isMerged: isMerged(this.#cascade.layer, list),
    }))
  }

  /** Whether some compiled class stands for this utility. */
  holds(name: string): boolean {
    return this.#cascade.has(name) || this.#adoptedByName.has(name)
  }

  /** The utility of a name that some class stands for, and its ranks that are compiled. */
  #compiledAs(name: string): { utility: Utility | undefined; ranks: RankedUtility[] } {
    const utility = this.holds(name) ? this.#cascade.tailwind.utility(name) : undefined
    const ranks = utility ? this.#cascade.ranksOf(utility).filter((each) => !isPlain(each)) : []
    return { utility, ranks }
  }

  /** Selectors for the classes that stand for a utility, except on elements where it is replaced. */
  #selectorsOfStandIns(name: string): string[] {
    const own = this.#asStandIns(this.#cascade.classesWith(name))
    const standIns = own.concat(this.#adoptedByName.get(name) ?? [])
    const cascade = this.#cascade
    const { utility, ranks } = this.#compiledAs(name)
    const applied = new Set(ranks.flatMap(({ classes }) => classes.map((each) => each.name)))
    const others = standIns.filter((each) => !applied.has(each.name) && !(utility && each.isMerged))
    const byExclusion = new Map([["", others.flatMap(namesOf)]])
    const isAtAllWidths = ({ widths }: RankedUtility): boolean => widths === ALL_WIDTHS
    for (const ranked of ranks) {
      const above = cascade.replacersOf(ranked).filter(isAtAllWidths)
      for (const [{ classes }, overriders] of cascade.divide(ranked, isAtAllWidths)) {
        const names = obtain(byExclusion, exclusionOf(above.concat(overriders)), () => [])
        for (const each of classes) names.push(...namesOf(each))
      }
    }
    return [...byExclusion].flatMap(([exclusion, names]) =>
      exclusion ? `:is(${selectorsFor(names).join(", ")})${exclusion}` : selectorsFor(names),
    )
  }

  /** All that `#selectorsOfStandIns` depends on. */
  #inputsOf(name: string): unknown[] {
    const cascade = this.#cascade
    const { ranks } = this.#compiledAs(name)
    return [
      ...cascade.classesWith(name),
      ...(this.#adoptedByName.get(name) ?? []),
      ...ranks.flatMap((ranked) => [ranked, ...cascade.replacersOf(ranked)]),
    ]
  }

  /** Selectors for the classes whose utilities pass a test of the whole class attribute. */
  #passers(test: ClassTest): string[] {
    const signs = test.operator === "*=" && !test.insensitive ? signsOf(test.value) : []
    const signed = new Set(signs)
    const passes = matcherOf(test)
    if (signs.length === 0) this.#standIns ??= this.#asStandIns(this.#cascade.classes)
    const own = (signs.length === 0 && this.#standIns) || []
    const unsigned = own
      .concat(this.#adopted)
      .filter(
        ({ name, utilities }) => !signed.has(name.slice(0, signs[0]?.length)) && passes(utilities),
      )
    return [
      ...signs.map((sign) => `[class*="${sign}"]`),
      ...selectorsFor(unsigned.flatMap(namesOf)),
    ]
  }

  /** The test, or the classes whose utilities pass it. The specificity stays the same. */
  widen(test: ClassTest): string {
    return obtain(this.#widened, test.text, () => {
      const { text, operator, insensitive, value } = test
      const orAnyOf = (others: string[]): string =>
        others.length > 0 ? `:is(${[text, ...others].join(", ")})` : text
      if (operator !== "~=" || insensitive) return orAnyOf(this.#passers(test))
      const made = reuse(this.#earlier?.get(text), this.#inputsOf(value), () =>
        orAnyOf(this.#selectorsOfStandIns(value)),
      )
      this.#ofNames.set(text, made)
      return made.result
    })
  }

  /**
   * Widens every test in a selector. In a plain utility's, the class that it is printed for stays.
   * With `isNested`, the selector has `&` for that class.
   */
  widenSelector(selector: string, own?: Utility, isNested = false): string {
    const known = templates(this.#cascade.tailwind)
    // A selector that was cut from a stylesheet would keep all of that version in memory.
    const key = JSON.stringify([selector, own?.name, isNested])
    return obtain(known, key, () => templateOf(structuredClone(selector), own, isNested))
      .map((piece) => (typeof piece === "string" ? piece : this.widen(piece)))
      .join("")
  }
}

/** A selector, cut at its tests. */
type Template = (string | ClassTest)[]

/** The same selectors are widened after each save, and parsing them is slow. */
const templates = perTailwind(() => new Map<string, Template>())

/** A further mention of a utility's class in its own selector, as in `[&+&]:`. */
export const ownTestOf = ({ name, classSelector }: Utility): ClassTest => ({
  text: classSelector,
  operator: "~=",
  value: name,
  insensitive: false,
})

function templateOf(selector: string, own: Utility | undefined, isNested: boolean): Template {
  const root = parser().astSync(selector)
  const isOwn = (node: parser.Node): boolean =>
    isNested ? node.type === "nesting" : node.type === "class" && node.value === own?.name
  const owners = root.nodes.flatMap((each) => ownersIn(each, isOwn))
  const tests: ClassTest[] = []
  let cut = "\0"
  while (selector.includes(cut)) cut += "\x01"
  root.walk((node) => {
    if (owners.includes(node)) return
    const test = classTestOf(node) ?? (own && isOwn(node) ? ownTestOf(own) : undefined)
    if (!test) return
    tests.push(test)
    replaceNode(node, cut)
  })
  return root
    .toString()
    .split(cut)
    .flatMap((text, index) => [text, tests[index] ?? ""])
}

const namesOf = ({ name, anchors = [] }: StandIn | CompiledClass): string[] => [name, ...anchors]

const selectorsFor = (names: string[]): string[] =>
  [...new Set(names)].sort().map((name) => `.${name}`)
