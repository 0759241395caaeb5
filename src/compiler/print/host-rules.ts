import type { AtRule, Container, Root, Rule } from "postcss"
import { obtain } from "../maps.js"
import { asParents, isGlobal, nest } from "../tailwind/flatten.js"
import { layerIn, pathBelow } from "../tailwind/placement.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { fingerprintOf } from "./fingerprint.js"
import { type Ownership, ownershipOf, withScopes } from "./ownership.js"

export interface HostSelector {
  text: string
  /** The selectors that its declarations end up under, with nesting resolved. */
  resolved: string[]
  /** The utilities that Tailwind may have printed it for. None for the user's own rules. */
  owners: string[]
}

/** An outermost rule of Tailwind's finished stylesheet. A minifier may have joined several into it. */
export interface HostRule {
  node: Rule
  selectors: HostSelector[]
  /** Its layer below that of the utilities, which is "" for most. Missing outside that layer. */
  sublayer: string | undefined
}

function resolveLeaves(container: Container, within: string[], selector: string): string[] {
  const nodes = container.nodes ?? []
  if (nodes.length > 0 && nodes.every(({ type }) => type === "decl"))
    return [withScopes(within, selector)]
  const own = nodes.some(({ type }) => type === "decl") ? [withScopes(within, selector)] : []
  return own.concat(
    nodes.flatMap((node) => {
      if (node.type === "atrule") return resolveLeaves(node, within, selector)
      if (node.type !== "rule") return []
      return node.selectors.flatMap((each) => resolveLeaves(node, within, nest(each, selector)))
    }),
  )
}

const headOf = ({ name, params }: AtRule): string => `@${name} ${params}`

function listRules(root: Root, tailwind: Tailwind): HostRule[] {
  const { utilitiesLayer, scope } = tailwind.support.placement
  const scopePrint = scope && fingerprintOf(scope)
  const rules: HostRule[] = []
  const visit = (container: Container, within: string[], parent?: string): void => {
    const sublayer = pathBelow(utilitiesLayer, layerIn(within))?.join(".")
    for (const node of container.nodes ?? []) {
      if (node.type === "atrule" && !isGlobal(node)) visit(node, [...within, headOf(node)], parent)
      if (node.type !== "rule") continue
      const inParent = (text: string): string => (parent ? nest(text, parent) : text)
      // Nested output has all the utilities inside one rule for the scope.
      const isScope = scope && fingerprintOf(inParent(node.selector)) === scopePrint
      if (isScope && node.some(({ type }) => type !== "decl" && type !== "comment")) {
        visit(node, within, asParents(node.selectors.map(inParent))[0])
        continue
      }
      const selectors = node.selectors.map((text) => ({
        text,
        resolved: sublayer === undefined ? [] : resolveLeaves(node, within, inParent(text)),
        owners: [],
      }))
      rules.push({ node, selectors, sublayer })
    }
  }
  visit(root, [])
  return rules
}

/**
 * The user may repeat a utility's selector, as in `.container { … }`. Theirs are then the first or the
 * last of their kind, according to where the entry has them.
 */
function findHandWritten(selectors: HostSelector[], ownership: Ownership): Set<HostSelector> {
  const found = new Set<HostSelector>()
  const repeated = new Map<string, HostSelector[]>()
  for (const selector of selectors) {
    const [first = ""] = selector.resolved
    if (!ownership.mayBeHandWritten(first)) continue
    if (ownership.printersOf(first).length === 0) found.add(selector)
    else {
      const print = fingerprintOf(first)
      for (const each of selector.resolved)
        if (fingerprintOf(each) === print) obtain(repeated, print, () => []).push(selector)
    }
  }
  for (const alike of repeated.values()) {
    const { before, after } = ownership.handWrittenCounts(alike[0]?.resolved[0] as string)
    for (const [index, selector] of alike.entries())
      if (index < before || index >= alike.length - after) found.add(selector)
  }
  return found
}

/** The rules of Tailwind's finished stylesheet, whether that is nested or flat, minified or not. */
export function readHostRules(root: Root, tailwind: Tailwind): HostRule[] {
  const rules = listRules(root, tailwind)
  const ownership = ownershipOf(tailwind)
  const selectors = rules.flatMap((rule) => rule.selectors.filter(({ resolved }) => resolved[0]))
  const names = selectors
    .map(({ resolved }) => resolved[0] as string)
    .filter((selector) => !ownership.knows(selector))
    .map((selector) => ownership.classesIn(selector))
  tailwind.learn(names.filter(({ length }) => length > 1).flat())
  const handWritten = findHandWritten(selectors, ownership)
  for (const selector of selectors)
    if (!handWritten.has(selector))
      selector.owners = ownership.ownersOf(selector.resolved[0] as string)
  return rules
}
