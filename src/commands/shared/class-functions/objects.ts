import type { Node, ObjectExpression, ObjectProperty } from "@babel/types"
import { bindingOf } from "../../../compiler/read/scope.js"
import { literalKey, type Tree, unwrap } from "../../../compiler/read/tree.js"

/** An expression, or the value of the constant that it names. */
export function constantAt(tree: Tree, node: Node | null | undefined): Node | undefined {
  const inner = node ? unwrap(node) : undefined
  const binding = inner?.type === "Identifier" ? bindingOf(tree, inner) : undefined
  const isConstant = binding?.kind === "variable" && binding.constant && binding.path.length === 0
  return isConstant && binding.init ? unwrap(binding.init) : inner
}

export function objectAt(node: Node | null | undefined): ObjectExpression | undefined {
  const inner = node && unwrap(node)
  return inner?.type === "ObjectExpression" ? inner : undefined
}

/** The properties of an object, with those of the constants that it spreads. */
export function propertiesOf(
  tree: Tree,
  node: Node | undefined,
  depth = 4,
): Map<string, ObjectProperty> {
  const entries = (objectAt(constantAt(tree, node))?.properties ?? []).flatMap(
    (each): [string, ObjectProperty][] => {
      if (each.type === "SpreadElement")
        return depth > 0 ? [...propertiesOf(tree, each.argument, depth - 1)] : []
      const key = literalKey(each.key, each.computed)
      return each.type === "ObjectProperty" && key !== undefined ? [[key, each]] : []
    },
  )
  return new Map(entries)
}

/** The value that some keys lead to in nested objects. */
export function valueAt(tree: Tree, node: Node | undefined, ...keys: string[]): Node | undefined {
  return keys.reduce((inner, key) => propertiesOf(tree, inner).get(key)?.value, node)
}

/** The items of an array, or else the value itself. */
export function itemsAt(tree: Tree, node: Node | undefined): Node[] {
  const value = constantAt(tree, node)
  if (value?.type === "ArrayExpression") return value.elements.filter((each) => each !== null)
  return node ? [node] : []
}
