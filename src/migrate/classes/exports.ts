import type { Node } from "@babel/types"
import { obtain } from "../../maps.js"
import { eachName } from "../../read/scope.js"
import { isMember, literalKey, unwrap } from "../../read/tree.js"
import type { Script } from "../workspace.js"

/** An expression of the file, or a name from another one. `specifier` is the node that exports it. */
export type Export = ({ local: Node } | { from: string; name: string }) & { specifier?: Node }

export interface Exports {
  names: Map<string, Export>
  /** The modules in `export * from`. */
  stars: string[]
}

const known = new WeakMap<Script, Exports>()

function readCommonJs({ source }: Script, node: Node, { names }: Exports): void {
  if (node.type !== "AssignmentExpression" || !isMember(node.left)) return
  const target = source.text.slice(node.left.start ?? 0, node.left.end ?? 0)
  const name = /^(?:module\.)?exports\.([\w$]+)$/.exec(target)?.[1]
  if (name) names.set(name, { local: node.right })
  if (target !== "module.exports") return
  names.set("default", { local: node.right })
  const object = unwrap(node.right)
  for (const each of object.type === "ObjectExpression" ? object.properties : [])
    if (each.type === "ObjectProperty") names.set(literalKey(each.key) ?? "", { local: each.value })
}

export function exportsOf(script: Script): Exports {
  return obtain(known, script, () => {
    const exports: Exports = { names: new Map(), stars: [] }
    const { names, stars } = exports
    for (const node of script.tree.program.body) {
      if (node.type === "ExportAllDeclaration") stars.push(node.source.value)
      else if (node.type === "ExpressionStatement") readCommonJs(script, node.expression, exports)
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
        names.set(literalKey(specifier.exported) as string, { ...target, specifier })
      }
    }
    return exports
  })
}
