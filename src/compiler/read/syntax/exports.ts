import type { Node } from "@babel/types"
import { eachName } from "./scope.js"
import { isMember, literalKey, perTree, unwrap } from "./tree.js"

/** An expression of the file, or a name from another one. `specifier` is the node that exports it. */
export type Export = ({ local: Node } | { from: string; name: string }) & { specifier?: Node }

export interface Exports {
  names: Map<string, Export>
  /** The modules in `export * from`. */
  stars: string[]
}

function isModuleExports(node: Node): boolean {
  return (
    isMember(node) &&
    literalKey(node.object) === "module" &&
    literalKey(node.property) === "exports"
  )
}

function readCommonJs(node: Node, { names }: Exports): void {
  if (node.type !== "AssignmentExpression" || !isMember(node.left)) return
  const { object: owner, property, computed } = node.left
  const name = literalKey(property, computed)
  if (name !== undefined && (literalKey(owner) === "exports" || isModuleExports(owner)))
    names.set(name, { local: node.right })
  if (!isModuleExports(node.left)) return
  names.set("default", { local: node.right })
  const object = unwrap(node.right)
  for (const each of object.type === "ObjectExpression" ? object.properties : [])
    if (each.type === "ObjectProperty")
      names.set(literalKey(each.key, each.computed) ?? "", { local: each.value })
}

export const exportsOf = perTree((tree) => {
  const exports: Exports = { names: new Map(), stars: [] }
  const { names, stars } = exports
  for (const node of tree.program.body) {
    if (node.type === "ExportAllDeclaration") stars.push(node.source.value)
    else if (node.type === "ExpressionStatement") readCommonJs(node.expression, exports)
    else if (node.type === "ExportDefaultDeclaration") {
      const { id } = node.declaration as { id?: Node }
      names.set("default", { local: id ?? node.declaration })
    }
    if (node.type !== "ExportNamedDeclaration") continue
    const { declaration, source } = node
    const declared =
      declaration?.type === "VariableDeclaration" ? declaration.declarations : [declaration]
    for (const each of declared)
      eachName((each as { id?: Node } | null)?.id, (id) => names.set(id.name, { local: id }))
    for (const specifier of node.specifiers) {
      const local = specifier.type === "ExportSpecifier" ? specifier.local : undefined
      const whole = specifier.type === "ExportDefaultSpecifier" ? "default" : "*"
      const name = (local && literalKey(local)) ?? whole
      const target = source ? { from: source.value, name } : { local: local as Node }
      names.set(literalKey(specifier.exported) as string, { specifier, ...target })
    }
  }
  return exports
})
