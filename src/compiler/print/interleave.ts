import postcss, { type AtRule, type ChildNode, type Container, type Root } from "postcss"
import type { Rule } from "../cascade/rules.js"
import { groupBy, obtain } from "../maps.js"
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
export interface Gap {
  rule: HostRule
  selector: number
  /** The position of its utility. The user's own rules have none. */
  position: Position | undefined
  hasNestedLayer: boolean
}

/** The places for parts. They hold for as long as the host's stylesheet does. */
export interface Gaps {
  all: Gap[]
  /** The one after all utilities. Without it, that place is the end of their layer. */
  last: Gap | undefined
}

/** The utilities that Tailwind's stylesheet has rules for. */
export function plainUtilitiesIn(rules: HostRule[], tailwind: Tailwind): Utility[] {
  const names = new Set(rules.flatMap(({ selectors }) => selectors.flatMap(({ owners }) => owners)))
  tailwind.learn(names)
  return [...names].flatMap((name) => tailwind.utility(name) ?? [])
}

function indexOf({ position, rule: { node } }: Pick<Gap, "position" | "rule">): number {
  if (!position) return -1
  const { index, later } = position
  const property = later && node.nodes.find((child) => child.type === "decl")?.prop
  return later?.get(property as string) ?? index
}

function listGaps(rules: HostRule[], tailwind: Tailwind): Gap[] {
  const gaps: Gap[] = []
  const reached = new Map<string | undefined, number>()
  for (const rule of rules) {
    for (const [selector, { owners }] of rule.selectors.entries()) {
      const choices = owners
        .filter((name) => tailwind.utility(name))
        .map((name) => ({ rule, position: tailwind.positionOf(name) }))
        .sort((a, b) => indexOf(a) - indexOf(b))
      // Of several owners, it is the first that Tailwind has not passed yet.
      const chosen =
        choices.find((each) => indexOf(each) >= (reached.get(rule.sublayer) ?? 0)) ?? choices.at(-1)
      if (chosen) reached.set(rule.sublayer, indexOf(chosen))
      if (rule.sublayer === undefined) continue
      const hasNestedLayer = rule.node.some(isLayer)
      gaps.push({ rule, selector, position: chosen?.position, hasNestedLayer })
    }
  }
  return gaps
}

/** The first of the user's own rules that follows Tailwind's utilities in their layer. */
function gapAfterUtilities(gaps: Gap[], tailwind: Tailwind): Gap | undefined {
  const direct = gaps.filter(({ rule }) => rule.sublayer === "")
  const last = direct.findLastIndex(({ position }) => position)
  if (last !== -1) return direct[last + 1]
  return direct.find(({ rule, selector }) => {
    const [text = ""] = rule.selectors[selector]?.resolved ?? []
    const { before, after } = ownershipOf(tailwind).handWrittenCounts(text)
    return after > 0 && before === 0
  })
}

export function gapsIn(host: HostRule[], tailwind: Tailwind): Gaps {
  const gaps = listGaps(host, tailwind)
  const last = gapAfterUtilities(gaps, tailwind)
  return { all: gaps.filter((gap) => gap.position || gap === last), last }
}

/** Divides some sorted rules by the gaps that they go in. */
export function divideRules({ all, last }: Gaps, rules: Rule[]): Map<Gap | undefined, Rule[]> {
  // A minifier gathers the rules of each sub-layer, so only within one are they in Tailwind's order.
  const sequences = new Map<string, { gaps: Gap[]; at: number }>()
  return groupBy(rules, ({ within, position }) => {
    const sublayer = layerIn(within).join(".")
    const isIn = (gap: Gap): boolean => gap.rule.sublayer === sublayer || gap.hasNestedLayer
    const sequence = obtain(sequences, sublayer, () => ({ gaps: all.filter(isIn), at: 0 }))
    const { gaps } = sequence
    while (sequence.at < gaps.length && indexOf(gaps[sequence.at] as Gap) < position.index)
      sequence.at++
    return gaps[sequence.at] ?? last
  })
}

function layerOf(node: Container): string[] {
  const outer = node.parent ? layerOf(node.parent as Container) : []
  return isLayer(node) ? [...outer, ...node.params.split(".")] : outer
}

/** The blocks around a node that lie inside the utilities' own layer, from the inside out. */
export function blocksAround(node: ChildNode, { support }: Tailwind): Container[] {
  const depth = support.placement.utilitiesLayer.length
  const isHome = (parent: Container): boolean =>
    parent.type === "root" || (isLayer(parent) && layerOf(parent).length <= depth)
  const blocks: Container[] = []
  for (let parent = node.parent as Container; !isHome(parent); parent = parent.parent as Container)
    blocks.push(parent)
  return blocks
}

/** Splits the rule at a gap, and returns the outermost node that then starts there. */
function startOf({ rule, selector }: Gap, tailwind: Tailwind): ChildNode {
  let node: ChildNode = rule.node
  if (selector > 0) {
    const { selectors } = rule.node
    node = rule.node.cloneAfter({ selectors: selectors.slice(selector) })
    rule.node.selectors = selectors.slice(0, selector)
  }
  for (const block of blocksAround(node, tailwind)) if (block.first === node) node = block as AtRule
  return node
}

/** Cuts the blocks around a placeholder in two, so that it stands between them. */
function lift(placeholder: AtRule, tailwind: Tailwind): void {
  for (const block of blocksAround(placeholder, tailwind) as AtRule[]) {
    const all = block.nodes as ChildNode[]
    const at = block.index(placeholder)
    // Cloning and moving through PostCSS's methods would take time for each sibling.
    block.nodes = []
    const tail = block.cloneAfter()
    block.nodes = all.slice(0, at)
    tail.nodes = all.slice(at + 1)
    for (const each of tail.nodes) each.parent = tail
    placeholder.parent = undefined
    block.after(placeholder)
  }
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

/** Call it for later gaps first, so that splitting a rule leaves the earlier ones as they are. */
export function placeholderAt(root: Root, gap: Gap | undefined, tailwind: Tailwind): AtRule {
  const placeholder = postcss.atRule({ name: "tailfold-part", source: root.source })
  if (gap) startOf(gap, tailwind).before(placeholder)
  else lastBlockOf(root, tailwind.support.placement.utilitiesLayer).append(placeholder)
  return placeholder
}

/** Divides some sorted rules by their places among the host's, and puts a placeholder in each place. */
export function planParts(root: Root, host: HostRule[], rules: Rule[], tailwind: Tailwind): Part[] {
  const gaps = gapsIn(host, tailwind)
  const byGap = divideRules(gaps, rules)
  const parts: Part[] = []
  for (const gap of [undefined, ...gaps.all.toReversed()]) {
    const rules = byGap.get(gap)
    if (!rules) continue
    const placeholder = placeholderAt(root, gap, tailwind)
    lift(placeholder, tailwind)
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
