import postcss, { type AtRule, type ChildNode, type Container, type Root } from "postcss"
import { type FlatRule, flattenNodes, isGlobal } from "../tailwind/flatten.js"
import { isLayer, layerIn, pathBelow } from "../tailwind/placement.js"
import { Refusal } from "./refusal.js"

const isLayerHead = (head: string): boolean => layerIn([head]).length > 0

export const conditionsIn = (within: string[]): string[] =>
  within.filter((head) => !isLayerHead(head))

/** The statements that declare the layers which are nested in a rule, under the same conditions. */
function layersDeclaredBy(container: Container): ChildNode[] {
  return (container.nodes ?? []).flatMap((node): ChildNode[] => {
    if (node.type === "rule") return layersDeclaredBy(node)
    if (node.type !== "atrule" || isGlobal(node)) return []
    const { name, params } = node
    const nodes = layersDeclaredBy(node)
    if (nodes.length > 0) return [postcss.atRule({ name, params }).append(nodes)]
    return name === "layer" ? [postcss.atRule({ name, params })] : []
  })
}

/**
 * Takes the style rules out of some layers and their sub-layers, and gives them flat and in order. The
 * stylesheet still declares all of its layers, in the same order.
 */
export function takeRules(root: Root, layers: string[][]): FlatRule[] {
  const taken: FlatRule[] = []
  const declared = new Set<string>()
  const visit = (container: Container, within: string[]): void => {
    const isTaken = layers.some((layer) => pathBelow(layer, layerIn(within)))
    // Removing each node through PostCSS would take time for each of its siblings.
    const nodes = [...(container.nodes ?? [])]
    const left = nodes.flatMap((node): ChildNode[] => {
      if (node.type === "rule" && isTaken) {
        const { rules, globals } = flattenNodes([node], within)
        taken.push(...rules)
        const isNew = (each: ChildNode): boolean =>
          declared.size < declared.add(`${within}\0${each}`).size
        return [...layersDeclaredBy(node).filter(isNew), ...globals.map((each) => each.clone())]
      }
      if (node.type !== "atrule" || isGlobal(node) || !node.nodes?.length) return [node]
      visit(node, [...within, `@${node.name} ${node.params}`.trim()])
      if (node.nodes.length > 0) return [node]
      const { name, params } = node as AtRule
      return isLayer(node) && params ? [postcss.atRule({ name, params })] : []
    })
    if (left.length === nodes.length && left.every((node, at) => node === nodes[at])) return
    container.removeAll().append(left)
  }
  visit(root, [])
  const unnamed = taken.find(({ within }) => layerIn(within).includes(""))
  if (unnamed)
    throw new Refusal(`the rule for \`${unnamed.selectors[0]}\` is in a layer that has no name`)
  return taken
}
