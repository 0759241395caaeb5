import type { Node } from "@babel/types"
import { isComponentFile } from "../read/markup/component.js"
import type { Reader } from "../read/reader.js"
import { isConstant, referencesTo, variableOf } from "../read/syntax/scope.js"
import { callOf, userOf } from "../read/syntax/tree.js"

/** Whether a definition is a constant that its own file calls, so that nothing can read its members. */
export function isOnlyCalled({ tree, source }: Reader, definition: Node): boolean {
  // Markup can use any name of its script.
  if (isComponentFile(source.file)) return false
  const binding = variableOf(tree, definition)
  const statement = tree.parents.get(userOf(tree, definition)) as Node
  if (!isConstant(binding) || tree.parents.get(statement)?.type === "ExportNamedDeclaration")
    return false
  return referencesTo(tree, binding).every(
    (id) => callOf(tree, id) || tree.parents.get(id)?.type === "TSTypeQuery",
  )
}
