import type { JSXAttribute, Node } from "@babel/types"
import { bindingOf, referencesTo } from "../../../compiler/read/scope.js"
import { ancestorsOf, type Tree } from "../../../compiler/read/tree.js"

/** The attributes that a value ends up in. */
export interface ClassAttributes {
  attributes: JSXAttribute[]
  /** Expressions that are never chosen together with the value. */
  alternatives: Set<Node>
}

export const isClassName = (name: unknown): boolean => /class/i.test(String(name))

/** Follows a value outwards, and through constants. False if it may go anywhere but to an element. */
function follow(tree: Tree, start: Node, found: ClassAttributes, seen: Set<Node>): boolean {
  let inner = start
  let entries: Node[] = []
  for (const node of ancestorsOf(tree, start)) {
    if (node.type === "JSXAttribute") {
      found.attributes.push(node)
      return isClassName(node.name.name)
    }
    if (node.type === "ConditionalExpression" && inner !== node.test)
      found.alternatives.add(inner === node.consequent ? node.alternate : node.consequent)
    if (node.type === "ObjectExpression" && inner.type === "ObjectProperty" && !inner.computed)
      entries = node.properties.filter((each) => each !== inner)
    if (node.type === "VariableDeclarator") {
      if (seen.has(node)) return true
      const binding = node.id.type === "Identifier" && bindingOf(tree, node.id)
      const references = binding ? referencesTo(tree, binding) : []
      const isExported = ancestorsOf(tree, node)[1]?.type === "ExportNamedDeclaration"
      // A table that is looked into once gives one of its entries.
      if (references.length === 1) for (const each of entries) found.alternatives.add(each)
      seen.add(node)
      return (
        !isExported &&
        references.length > 0 &&
        references.every((reference) => follow(tree, reference, found, seen))
      )
    }
    if (/Statement$|Declaration$|^JSX(?:Element|Fragment|Spread)/.test(node.type)) return false
    inner = node
  }
  return false
}

export function classAttributesOf(tree: Tree, node: Node): ClassAttributes | undefined {
  const found: ClassAttributes = { attributes: [], alternatives: new Set() }
  return follow(tree, node, found, new Set()) ? found : undefined
}
