import postcss, { type AtRule, type Container, type Node } from "postcss"
import { type FlatRule, flatten } from "./flatten.js"

/** Where an entry puts Tailwind's output. Layers are given as paths: `["tw", "utilities"]`. */
export interface Placement {
  /** Every layer at any depth, with dots between its names, in the order of its first mention. */
  layers: string[]
  /** The layer of the utilities. Empty if they are in none. */
  utilitiesLayer: string[]
  /** The other at-rules around the utilities, such as `@media print`. */
  conditions: string[]
  /** The selector around the utilities, as with `important: "#app"`. */
  scope: string | undefined
  /** The rules in the layer of the utilities that stand before them, and after. A safelist is among these. */
  before: FlatRule[]
  after: FlatRule[]
}

/** A utility that every Tailwind has, and that shows where the others go. */
export const PROBE = "[--tailfold-probe:0]"

export const isLayer = (node: Node | undefined): node is AtRule =>
  node?.type === "atrule" && (node as AtRule).name === "layer"

export const layerNamesOf = ({ params }: AtRule): string[] =>
  params.split(",").map((name) => name.trim())

/** The layer that some at-rules put a rule in. An anonymous layer has the name "". */
export const layerIn = (within: string[]): string[] =>
  within.flatMap((head) => /^@layer\b\s*(.*)/s.exec(head)?.[1]?.split(".") ?? [])

/** What follows `outer` in the path of a layer that is `outer` or lies inside it. */
export function pathBelow(outer: string[], layer: string[]): string[] | undefined {
  return outer.every((name, index) => layer[index] === name) ? layer.slice(outer.length) : undefined
}

/** Visits each `@layer` rule with the layer that it stands in, until `visit` returns true. */
export function someLayer(
  container: Container,
  visit: (rule: AtRule, parent: string[]) => boolean,
  parent: string[] = [],
): boolean {
  return (container.nodes ?? []).some((node) => {
    if (node.type !== "atrule") return false
    if (node.name !== "layer") return someLayer(node, visit, parent)
    return visit(node, parent) || someLayer(node, visit, [...parent, ...node.params.split(".")])
  })
}

function layersOf(css: string): string[] {
  const layers = new Set<string>()
  someLayer(postcss.parse(css, { map: false }), (rule, parent) => {
    for (const name of layerNamesOf(rule)) {
      const path = [...parent, ...name.split(".")]
      for (let depth = 1; depth <= path.length && path[depth - 1]; depth++)
        layers.add(path.slice(0, depth).join("."))
    }
    return false
  })
  return [...layers]
}

/** Reads Tailwind's output for `PROBE`. */
export function placementIn(css: string): Placement {
  const { rules } = flatten(css)
  const at = rules.findIndex(({ declarations }) => declarations[0]?.property === "--tailfold-probe")
  const { within = ["@layer utilities"], selectors = [""] } = rules[at] ?? {}
  const utilitiesLayer = layerIn(within)
  const isBeside = (rule: FlatRule): boolean =>
    pathBelow(utilitiesLayer, layerIn(rule.within)) !== undefined
  const scopes = selectors.map((selector) =>
    selector.replace(/\.\S*--tailfold-probe\S*$/, "").trim(),
  )
  return {
    layers: layersOf(css),
    utilitiesLayer,
    conditions: within.filter((head) => layerIn([head]).length === 0),
    scope: scopes.length > 1 ? `:is(${scopes.join(", ")})` : scopes[0] || undefined,
    before: rules.slice(0, Math.max(0, at)).filter(isBeside),
    after: rules.slice(at + 1).filter(isBeside),
  }
}
