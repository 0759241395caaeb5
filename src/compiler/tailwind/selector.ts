import { selectorSpecificity } from "@csstools/selector-specificity"
import parser from "postcss-selector-parser"

/** Stands for a utility's own class in its selectors, so that most utilities share a few. */
export const OWN_CLASS = "tailfold-own-class"

/** A part of a selector that looks at the `class` attribute. */
export interface ClassTest {
  /** The part as written. */
  text: string
  /** An attribute operator. A class selector is `~=`. */
  operator: string
  value: string
  insensitive: boolean
}

export type SelectorPart =
  | string
  /** The compiled class. It is `bare` where a `:where()` already surrounds it. */
  | { kind: "owner"; bare: boolean }
  /** A further mention of the utility's own class, as in `[&+&]:`. */
  | { kind: "same" }
  | { kind: "test"; test: ClassTest }

/** A selector of Tailwind's, ready for any compiled class. */
export interface Selector {
  /** The selector as Tailwind wrote it, with `OWN_CLASS`. */
  text: string
  parts: SelectorPart[]
  /** The same, but one class lower in specificity once the compiled class stands in `:where()`. */
  lowered: SelectorPart[]
  /** Whether it styles the element that has the class, and not some other element. */
  onSelf: boolean
  /** Whether several elements with the class can style one element, as two ancestors can. */
  reachesFar: boolean
  /** Whether browsers can look the rule up by something other than the class, such as an attribute. */
  hasOtherKey: boolean
  /**
   * Infinite for most. A selector that had less than one class of specificity cannot go a class
   * lower, so it is printed before the others, in the order of this number.
   */
  strength: number
}

const CLASS_TOKEN =
  /\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\.((?:\\[\da-f]{1,6}\s?|\\.|[\w\u0080-\uffff-])+)/gi

export function unescapeIdentifier(text: string): string {
  return text.replace(
    /\\(?:([\da-f]{1,6})\s?|(.))/gi,
    (_, hex?: string, sign?: string) =>
      sign ?? String.fromCodePoint(Math.min(0x10ffff, Number.parseInt(hex as string, 16))),
  )
}

/** Rewrites each class selector. `replace` gets the class's name and its text as written. */
export function replaceClasses(
  selector: string,
  replace: (name: string, text: string) => string,
): string {
  return selector.replace(CLASS_TOKEN, (text, name?: string) =>
    name === undefined ? text : replace(unescapeIdentifier(name), text),
  )
}

/** The names of the classes in a selector, each as often as it is there. */
export function allClassesIn(selector: string): string[] {
  const names: string[] = []
  replaceClasses(selector, (name) => String(names.push(name)))
  return names
}

export const classesIn = (selector: string): string[] => [...new Set(allClassesIn(selector))]

const isOwn = (node: parser.Node): boolean => node.type === "class" && node.value === OWN_CLASS
const holds = (node: parser.Node, isWanted: typeof isOwn): boolean =>
  isWanted(node) || ("nodes" in node && node.nodes.some((each) => holds(each, isWanted)))

/** The last compound of a selector, which names the elements that it styles. */
export function subjectOf({ nodes }: parser.Selector): parser.Node[] {
  return nodes.slice(nodes.findLastIndex(parser.isCombinator) + 1)
}

function isKey(node: parser.Node): boolean {
  if (node.type === "attribute") return node.attribute !== "class"
  return node.type === "tag" || /^:focus(?:-visible)?$|^::placeholder$/.test(node.value ?? "")
}

function stylesSelf(selector: parser.Selector): boolean {
  const subject = subjectOf(selector)
  return subject.some(
    (node) =>
      isOwn(node) ||
      (node.type === "pseudo" &&
        /^:(?:is|where)$/.test(node.value) &&
        node.nodes.every(stylesSelf)),
  )
}

/** The mentions of the own class that become the compiled class: one for each way to match. */
export function ownersIn({ nodes }: parser.Selector, isMention = isOwn): parser.Node[] {
  const direct = nodes.findLast(isMention)
  if (direct) return [direct]
  const holders = nodes.filter(
    (node) => node.type === "pseudo" && holds(node, isMention),
  ) as parser.Pseudo[]
  const holder = holders.findLast(({ value }) => value !== ":not") ?? holders[0]
  return holder?.nodes.flatMap((each) => ownersIn(each, isMention)) ?? []
}

function isInsideWhere(node: parser.Node): boolean {
  const parent = node.parent as parser.Node | undefined
  return parent !== undefined && (parent.value === ":where" || isInsideWhere(parent))
}

export function classTestOf(node: parser.Node): ClassTest | undefined {
  const text = node.toString().trim()
  if (node.type === "class") return { text, operator: "~=", value: node.value, insensitive: false }
  if (node.type !== "attribute" || node.attribute !== "class" || !node.operator) return undefined
  return {
    text,
    operator: node.operator,
    value: node.value ?? "",
    insensitive: Boolean(node.insensitive),
  }
}

/** Puts text in a node's place, keeping the white space around it. */
export function replaceNode(node: parser.Node, value: string): void {
  node.replaceWith(parser.string({ value, spaces: node.spaces }))
}

/**
 * Takes the combinators out of a leading `:is()` or `:where()`, with the same meaning and specificity.
 * Chromium can only reject a rule quickly by its ancestors when they stand outside. Without this,
 * each `space-y-*` and `*:` rule is tried on every element of the page.
 */
export function openUp(text: string): parser.Selector {
  const selector = parser().astSync(text).first
  const [first, ...rest] = selector.nodes
  const [inner, other] =
    first?.type === "pseudo" && /^:(?:is|where)$/.test(first.value) ? first.nodes : []
  if (!inner || other || !inner.some(parser.isCombinator)) return selector
  const isBare = (node: parser.Node): boolean =>
    first?.value === ":is" ||
    parser.isCombinator(node) ||
    node.value === "*" ||
    node.value === ":where"
  const parts = inner.nodes.map((node) => (isBare(node) ? String(node) : `:where(${node})`))
  return openUp(parts.join("") + rest.join(""))
}

function reachesOnlyChildren({ nodes }: parser.Selector): boolean {
  const steps = nodes
    .slice(nodes.findLastIndex((node) => holds(node, isOwn)) + 1)
    .filter(parser.isCombinator)
  return steps.length > 0 && steps.every(({ value }) => value === ">")
}

export function analyseSelector(text: string): Selector {
  const selector = openUp(text)
  const onSelf = stylesSelf(selector)
  const reachesFar = !onSelf && !reachesOnlyChildren(selector)
  const hasOtherKey = subjectOf(selector).some(isKey)
  const owners = ownersIn(selector)
  const before = selectorSpecificity(selector)
  const strength = before.a === 0 && before.b === 0 ? before.c : Number.POSITIVE_INFINITY

  const holes = new Map<parser.Node, SelectorPart>()
  selector.walk((node) => {
    const test = classTestOf(node)
    if (owners.includes(node)) holes.set(node, { kind: "owner", bare: isInsideWhere(node) })
    else if (test) holes.set(node, isOwn(node) ? { kind: "same" } : { kind: "test", test })
  })
  const fillings = [...holes.values()]
  const fill = (nodes: parser.Node[]): void => {
    for (const node of nodes) replaceNode(node, `\0${[...holes.keys()].indexOf(node)}\0`)
  }
  fill(owners)
  const after = selectorSpecificity(selector)
  fill([...holes.keys()].filter((node) => !owners.includes(node)))

  const partsOf = (printed: string): SelectorPart[] =>
    printed
      .split("\0")
      .map((part, index) => (index % 2 === 0 ? part : (fillings[Number(part)] as SelectorPart)))
      .filter((part) => part !== "")
  const parts = partsOf(selector.toString().trim())
  let lowered = parts
  const isLowered = before.b > 0 ? after.b < before.b : before.a > 0 || before.c === 0
  if (owners.length > 0 && !isLowered) {
    // The class gave no specificity to take away. Drop it all, and add back what should remain.
    const split = selector.nodes.findIndex(parser.isPseudoElement)
    const head = split === -1 ? selector.nodes : selector.nodes.slice(0, split)
    const tail = selector.nodes.slice(head.length)
    const types = before.b > 0 ? before.c - tail.filter(parser.isPseudoElement).length : 0
    const padding =
      ":is(*, #_)".repeat(before.a) +
      ":is(*, ._)".repeat(Math.max(0, before.b - 1)) +
      ":is(*, _)".repeat(types)
    lowered = partsOf(
      `:where(${head.join("")}${head.at(-1)?.type === "combinator" ? "*" : ""})${padding}${tail.join("")}`,
    )
  }
  return { text, parts, lowered, onSelf, reachesFar, hasOtherKey, strength }
}
