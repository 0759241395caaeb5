import type { Node } from "@babel/types"
import { isComponentFile } from "../read/component.js"
import type { Reader } from "../read/reader.js"
import { bindingOf, referencesTo } from "../read/scope.js"
import { callOf, userOf } from "../read/tree.js"

/** Whether a definition is a constant that its own file calls, so that nothing can read its members. */
export function isOnlyCalled({ tree, source }: Reader, definition: Node): boolean {
  // Markup can use any name of its script.
  if (isComponentFile(source.file)) return false
  const declarator = userOf(tree, definition)
  if (declarator.type !== "VariableDeclarator" || declarator.id.type !== "Identifier") return false
  const statement = tree.parents.get(declarator) as Node
  if (tree.parents.get(statement)?.type === "ExportNamedDeclaration") return false
  const binding = bindingOf(tree, declarator.id)
  if (binding?.kind !== "variable" || !binding.constant) return false
  return referencesTo(tree, binding).every(
    (id) => callOf(tree, id) || tree.parents.get(id)?.type === "TSTypeQuery",
  )
}
