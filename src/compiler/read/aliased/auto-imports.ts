import type { ImportDeclaration, Node } from "@babel/types"
import type { Aliases } from "../../config/aliases.js"
import { componentOf } from "../markup/component.js"
import { identifier, make, text } from "../markup/nodes.js"
import { declareAtTop, lookUp } from "../syntax/scope.js"
import { isWithin, type Tree } from "../syntax/tree.js"

/** A Vue template also sees props and methods by their names alone. */
export function mayBeMember(tree: Tree, name: string): boolean {
  const component = componentOf(tree)
  if (component?.framework !== "vue") return false
  return (tree.names.get(name) ?? []).some((id) => {
    const parent = tree.parents.get(id) as { key?: Node; shorthand?: boolean }
    return parent.key === id && !parent.shorthand && !isWithin(tree, id, component.markup)
  })
}

/**
 * The imports that Nuxt or unplugin-auto-import will add to a file, by the `autoImports` option.
 * From here on their names are bound as if the file had these statements, which are not in its tree.
 */
export function declareAutoImports(tree: Tree, aliases: Aliases): ImportDeclaration[] {
  return aliases.autoImports
    .filter(({ local }) => tree.names.has(local) && !lookUp(tree, local, tree.program))
    .filter(({ local }) => !mayBeMember(tree, local))
    .map(({ local, specifier, name }) => {
      const id = identifier(local)
      const imported = make("ImportSpecifier", { local: id, imported: identifier(name) })
      const fields = { specifiers: [imported], source: text(specifier) }
      const declaration = make("ImportDeclaration", fields) as ImportDeclaration
      tree.parents.set(id, imported).set(imported, declaration).set(declaration, tree.program)
      declareAtTop(tree, declaration)
      return declaration
    })
}
