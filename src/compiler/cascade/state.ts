import { selectorSpecificity } from "@csstools/selector-specificity"
import parser from "postcss-selector-parser"
import { openUp, replaceNode } from "../tailwind/selector.js"

/** The widths from `from` up to `below`, in pixels at the default font size. */
export interface Widths {
  from: number
  below: number
}

/** When a rule applies, and to what. `&` stands for the element that has the class. */
export interface State extends Widths {
  /** `&`, or something like `&::before` or `& > svg`. */
  target: string
  /** At-rules and parts of the selector that must all hold, apart from plain tests of the width. */
  conditions: string[]
  specificity: number[]
}

const MARKER = /^tf[0-9a-z]+_/
export const isMarker = (name: string): boolean => MARKER.test(name)
const WIDTH = /^@media \(width (>=|<) ([\d.]+)(r?em|px)\)$/

/** False for conditions that exclude each other, such as two values of one attribute. */
export function canHold(conditions: string[]): boolean {
  const attributes = conditions.flatMap((each) => /^&\[[\w-]+=/.exec(each)?.[0] ?? [])
  const isDenied = (each: string): boolean => conditions.includes(`&:not(${each.slice(1)})`)
  return new Set(attributes).size === attributes.length && !conditions.some(isDenied)
}

/** Whether the markers of a responsive prop select a rule. Nothing for any other part of a selector. */
function testMarkers(node: parser.Node, names: Set<string>): boolean | undefined {
  if (node.type === "class") return MARKER.test(node.value) ? names.has(node.value) : undefined
  if (node.type !== "pseudo" || !/^:(?:is|where|not)$/.test(node.value)) return undefined
  const results = node.nodes.map(({ nodes }) => nodes.map((each) => testMarkers(each, names)))
  if (results.flat().includes(undefined)) return undefined
  return results.some((each) => each.every(Boolean)) === (node.value !== ":not")
}

/** For `:where(:not(.a, .b))`, by which a rule leaves out its replacers: whether one is among `names`. */
function isExcludedBy(node: parser.Pseudo, names: Set<string>): boolean | undefined {
  const [not, other] = node.value === ":where" && node.length === 1 ? node.first.nodes : []
  if (other || not?.type !== "pseudo" || not.value !== ":not") return undefined
  if (!not.nodes.every(({ first }) => first.type === "class")) return undefined
  return not.nodes.some(({ nodes: [name, markers] }) => {
    return names.has(name?.value ?? "") && (!markers || testMarkers(markers, names))
  })
}

/** Whether it is a test of the class attribute that was widened to `:is(test, .tf…, .tf…)`. */
function isWidened({ value, nodes: [first, ...others] }: parser.Pseudo): boolean {
  const isCompiled = (each: parser.Selector): boolean =>
    /^\s*(?:\.tf[0-9a-z]{4,}|\[class\*="tf00."\]|:is\(\.tf.*)$/.test(String(each))
  return value === ":is" && first?.length === 1 && others.length > 0 && others.every(isCompiled)
}

function pseudosIn(root: parser.Root): parser.Pseudo[] {
  const pseudos: parser.Pseudo[] = []
  root.walkPseudos((node) => void pseudos.push(node))
  return pseudos
}

/** The selector with `&` for the class `name`, unless an element with `names` cannot match it. */
function generalize(text: string, name: string, names: Set<string>): string | undefined {
  const root = parser().astSync(text)
  for (const node of pseudosIn(root))
    if (isWidened(node)) replaceNode(node, String(node.first).trim())
  for (const node of pseudosIn(root)) {
    const isExcluded = isExcludedBy(node, names)
    if (isExcluded) return undefined
    if (isExcluded === false) node.remove()
  }
  const owners: parser.Node[] = []
  root.walkClasses((node) => {
    if (node.value === name) owners.push(node)
  })
  for (const owner of owners) {
    for (let next = owner.next(); next; next = owner.next()) {
      const result = testMarkers(next, names)
      if (result === false) return undefined
      if (result === undefined) break
      next.remove()
    }
    // Classes that share a rule may share one `:where()`.
    const holder = owner.parent?.parent as parser.Pseudo
    if (holder.value === ":where") holder.nodes = [owner.parent as parser.Selector]
    owner.spaces.before = owner.prev() ? owner.spaces.before : ""
    replaceNode(owner, "&")
  }
  return owners.length > 0 ? String(openUp(String(root))).replaceAll(":where(&)", "&") : undefined
}

function splitSelector(text: string): Pick<State, "target" | "conditions"> {
  const { nodes } = parser().astSync(text).first
  const owner = nodes.findLastIndex(parser.isNesting)
  if (owner === -1) return { target: text, conditions: [] }
  const start = nodes.findLastIndex((node, at) => at < owner && parser.isCombinator(node)) + 1
  const end = nodes.findIndex(
    (node, at) => at > owner && (parser.isCombinator(node) || parser.isPseudoElement(node)),
  )
  const compound = nodes.slice(start, end === -1 ? undefined : end)
  const conditions = compound.filter((node) => !parser.isNesting(node)).map((node) => `&${node}`)
  if (start > 0) conditions.push(`${nodes.slice(0, start).join("")}&`)
  return { target: `&${nodes.slice(start + compound.length).join("")}`, conditions }
}

/** The state of a rule for the class `name`, on an element that has the classes `names`. */
export function stateOf(
  within: string[],
  selector: string,
  name: string,
  names: Set<string>,
): State | undefined {
  const general = generalize(selector, name, names)
  if (general === undefined) return undefined
  const { a, b, c } = selectorSpecificity(parser().astSync(selector).first)
  const state = {
    ...splitSelector(general),
    from: 0,
    below: Number.POSITIVE_INFINITY,
    specificity: [a, b, c],
  }
  for (const atRule of within) {
    const [, operator, amount, unit] = WIDTH.exec(atRule) ?? []
    const width = Number(amount) * (unit === "px" ? 1 : 16)
    if (operator === ">=") state.from = Math.max(state.from, width)
    else if (operator) state.below = Math.min(state.below, width)
    // Every browser that Tailwind supports has `color-mix()`.
    else if (!atRule.includes("color-mix(")) state.conditions.push(atRule)
  }
  return { ...state, conditions: [...new Set(state.conditions)].sort() }
}
