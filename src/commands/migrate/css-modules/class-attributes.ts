import type { JSXOpeningElement, Node } from "@babel/types"
import { closest, type Tree } from "../../../compiler/read/syntax/tree.js"
import { isExported, usesOfVariable } from "../classes/strings.js"

export const isClassAttribute = (node: Node): boolean =>
  node.type === "JSXAttribute" && /class/i.test(String(node.name.name))

const endsExpression = ({ type }: Node): boolean =>
  /^VariableDeclarator$|Statement$|Declaration$|^JSX(?:Attribute|Element|Fragment|Spread)/.test(
    type,
  )

/**
 * The elements in whose class attributes a value is written, directly or through constants of its
 * file. Nothing if it goes anywhere else, where code that is not scanned may get it.
 */
export function elementsGiven(tree: Tree, value: Node): JSXOpeningElement[] | undefined {
  const elements: JSXOpeningElement[] = []
  const reached = new Set([value])
  for (const node of reached) {
    const user = closest(tree, node, endsExpression)
    if (user && isClassAttribute(user)) {
      elements.push(tree.parents.get(user) as JSXOpeningElement)
      continue
    }
    const references = usesOfVariable(tree, user)
    if (!user || references.length === 0 || isExported(tree, user)) return undefined
    for (const reference of references) reached.add(reference)
  }
  return elements
}
