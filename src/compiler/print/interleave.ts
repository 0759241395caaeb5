import postcss, { type AtRule, type ChildNode, type Container, type Root } from "postcss"
import type { Rule } from "../cascade/rules.js"
import { obtain } from "../maps.js"
import { isLayer, layerIn, someLayer } from "../tailwind/placement.js"
import type { Position } from "../tailwind/positions.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Utility } from "../tailwind/utility.js"
import type { HostRule } from "./host-rules.js"
import { ownershipOf } from "./ownership.js"

// Under "utilities", compiled rules stand between Tailwind's. They are printed in numbered parts,
// which go through the host's steps as one text, and each part then takes its placeholder's place.

/** It wraps a part. Minifiers join no rules across it, and it would do no harm if it stayed. */
export const partHead = (index: number): string => `@supports (--tailfold-part: ${index})`
const PART = /^\(--tailfold-part:\s*(\d+)\)$/

export interface Part {
  rules: Rule[]
  placeholder: AtRule
}

/** One selector of the host's, before which a part can go. */
interface Gap {
  rule: HostRule
  selector: number
  /** The index of its utility's position. The user's rules after the utilities have no end to it. */
  position: number
}

/** The utilities that Tailwind's stylesheet has rules for. */
export function plainUtilitiesIn(rules: HostRule[], tailwind: Tailwind): Utility[] {
  const names = new Set(rules.flatMap(({ selectors }) => selectors.flatMap(({ owners }) => owners)))
  tailwind.learn(names)
  return [...names].flatMap((name) => tailwind.utility(name) ?? [])
}

function indexOf({ index, later }: Position, { node }: HostRule): number {
  const property = later && node.nodes.find((child) => child.type === "decl")?.prop
  return later?.get(property as string) ?? index
}

function gapsIn(rules: HostRule[], tailwind: Tailwind): Gap[] {
  const gaps: Gap[] = []
  const reached = new Map<string | undefined, number>()
  for (const rule of rules) {
    for (const [selector, { owners }] of rule.selectors.entries()) {
      const positions = owners
        .filter((name) => tailwind.utility(name))
        .map((name) => indexOf(tailwind.positionOf(name), rule))
      // Of several owners, it is the first that Tailwind has not passed yet.
      const ahead = positions.filter((each) => each >= (reached.get(rule.sublayer) ?? 0))
      const position = ahead.length > 0 ? Math.min(...ahead) : Math.max(-1, ...positions)
      if (position !== -1) reached.set(rule.sublayer, position)
      if (rule.sublayer !== undefined) gaps.push({ rule, selector, position })
    }
  }
  return gaps
}

/** The first of the user's own rules that follows Tailwind's utilities in their layer. */
function gapAfterUtilities(gaps: Gap[], tailwind: Tailwind): Gap | undefined {
  const direct = gaps.filter(({ rule }) => rule.sublayer === "")
  const last = direct.findLastIndex(({ position }) => position !== -1)
  if (last !== -1) return direct[last + 1]
  return direct.find(({ rule, selector }) => {
    const [text = ""] = rule.selectors[selector]?.resolved ?? []
    const { before, after } = ownershipOf(tailwind).handWrittenCounts(text)
    return after > 0 && before === 0
  })
}

function layerOf(node: Container): string[] {
  const outer = node.parent ? layerOf(node.parent as Container) : []
  return isLayer(node) ? [...outer, ...node.params.split(".")] : outer
}

/** Splits the rule and the at-rules at a gap, and returns the node that then starts there. */
function openGap({ rule, selector }: Gap, depth: number): ChildNode {
  let node: ChildNode = rule.node
  if (selector > 0) {
    const { selectors } = rule.node
    node = rule.node.cloneAfter({ selectors: selectors.slice(selector) })
    rule.node.selectors = selectors.slice(0, selector)
  }
  const isHome = (parent: Container): boolean =>
    parent.type === "root" || (isLayer(parent) && layerOf(parent).length <= depth)
  while (!isHome(node.parent as Container)) {
    const parent = node.parent as AtRule
    const all = parent.nodes as ChildNode[]
    const at = parent.index(node)
    node = parent
    if (at === 0) continue
    // Cloning and moving through PostCSS's methods would take time for each sibling.
    parent.nodes = []
    const tail = parent.cloneAfter()
    parent.nodes = all.slice(0, at)
    tail.nodes = all.slice(at)
    for (const each of tail.nodes) each.parent = tail
    node = tail
  }
  return node
}

function lastBlockOf(root: Root, layer: string[]): Container {
  let found: Container | undefined
  someLayer(root, (rule) => {
    if (rule.nodes && layerOf(rule).join(".") === layer.join(".")) found = rule
    return false
  })
  if (layer.length === 0 || found) return found ?? root
  const block = postcss.atRule({ name: "layer", params: layer.join("."), source: root.source })
  root.append(block)
  return block
}

const hasNestedLayer = ({ node }: HostRule): boolean =>
  node.some((child) => child.type === "atrule" && child.name === "layer")

/** Divides some sorted rules by their places among the host's, and puts a placeholder in each place. */
export function planParts(root: Root, host: HostRule[], rules: Rule[], tailwind: Tailwind): Part[] {
  const { utilitiesLayer } = tailwind.support.placement
  const gaps = gapsIn(host, tailwind)
  const last = gapAfterUtilities(gaps, tailwind)
  // A minifier gathers the rules of each sub-layer, so only within one are they in Tailwind's order.
  const sequences = new Map<string, { gaps: Gap[]; at: number }>()
  const byGap = new Map<Gap | undefined, Rule[]>()
  for (const rule of rules) {
    const sublayer = layerIn(rule.within).join(".")
    const { index } = rule.position
    const isIn = ({ rule }: Gap): boolean => rule.sublayer === sublayer || hasNestedLayer(rule)
    const sequence = obtain(sequences, sublayer, () => ({ gaps: gaps.filter(isIn), at: 0 }))
    while ((sequence.gaps[sequence.at]?.position ?? index) < index) sequence.at++
    obtain(byGap, sequence.gaps[sequence.at] ?? last, () => []).push(rule)
  }

  const parts: Part[] = []
  // From the end, so that splitting a rule leaves the earlier gaps as they are.
  for (const gap of [undefined, ...gaps.toReversed()]) {
    const rules = byGap.get(gap)
    if (!rules) continue
    const placeholder = postcss.atRule({ name: "tailfold-part", source: root.source })
    if (gap) openGap(gap, utilitiesLayer.length).before(placeholder)
    else lastBlockOf(root, utilitiesLayer).append(placeholder)
    parts.push({ rules, placeholder })
  }
  return parts.reverse()
}

/** Moves the parts of some printed CSS to their placeholders, and the rest to the end. */
export function fillParts(root: Root, printed: Root, placeholders: AtRule[]): void {
  const rest: ChildNode[] = []
  const { nodes } = printed
  printed.removeAll()
  for (const node of nodes) {
    const index = node.type === "atrule" ? PART.exec(node.params)?.[1] : undefined
    const placeholder = placeholders[Number(index)]
    if (placeholder) placeholder.before((node as AtRule).nodes ?? [])
    else rest.push(node)
  }
  for (const placeholder of placeholders) placeholder.remove()
  root.append(rest)
}
