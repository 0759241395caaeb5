import type { JSXOpeningElement, Node } from "@babel/types"
import type { Script } from "../../../compiler/edit/script.js"
import { obtain } from "../../../compiler/maps.js"
import { exportsOf } from "../../../compiler/read/exports.js"
import { type Binding, bindingOf } from "../../../compiler/read/scope.js"
import { ancestorsOf, elementTypeOf, isCall, tagOf, unwrap } from "../../../compiler/read/tree.js"
import type { Workspace } from "../../shared/workspace.js"

/** A node with the file that it stands in. */
export interface Located<Kind extends Node = Node> {
  script: Script
  node: Kind
}

/** Finds what names stand for across files, and where components are rendered. */
export class Declarations {
  readonly #workspace: Workspace
  #callers: Map<Node, Located<JSXOpeningElement>[]> | undefined

  constructor(workspace: Workspace) {
    this.#workspace = workspace
  }

  #imported(from: Script, specifier: string, name: string, seen: Set<unknown>): Located[] {
    const script = this.#workspace.script(
      this.#workspace.resolve(from.source.file, specifier) ?? "",
    )
    const key = `${script?.source.file} ${name}`
    if (!script || seen.has(key)) return []
    seen.add(key)
    const { names, stars } = exportsOf(script.tree)
    const found = names.get(name)
    if (!found) return stars.flatMap((star) => this.#imported(script, star, name, seen))
    return "local" in found
      ? this.valuesOf(script, found.local, seen)
      : this.#imported(script, found.from, found.name, seen)
  }

  #bound(script: Script, binding: Binding | undefined, seen: Set<unknown>): Located[] {
    if (!binding || seen.has(binding)) return []
    seen.add(binding)
    if (binding.kind === "import")
      return this.#imported(script, binding.specifier, binding.imported, seen)
    if (binding.kind === "function") return [{ script, node: binding.node }]
    return binding.kind === "variable" && binding.init
      ? this.valuesOf(script, binding.init, seen)
      : []
  }

  /** What an expression stands for. A call such as `memo(Card)` also stands for its arguments. */
  valuesOf(script: Script, expression: Node, seen = new Set<unknown>()): Located[] {
    const node = unwrap(expression)
    if (node.type === "Identifier" || node.type === "JSXIdentifier")
      return this.#bound(script, bindingOf(script.tree, node), seen)
    if (node.type === "JSXMemberExpression" && node.object.type === "JSXIdentifier") {
      const owner = bindingOf(script.tree, node.object)
      const isNamespace = owner?.kind === "import" && owner.imported === "*"
      return isNamespace ? this.#imported(script, owner.specifier, node.property.name, seen) : []
    }
    const inner = isCall(node) ? node.arguments : []
    return [{ script, node }, ...inner.flatMap((each) => this.valuesOf(script, each, seen))]
  }

  /** The elements that render a component. */
  callersOf(component: Node): Located<JSXOpeningElement>[] {
    if (!this.#callers) {
      this.#callers = new Map()
      for (const script of this.#workspace.scripts()) {
        for (const node of script.tree.elements.filter((each) => tagOf(each) === undefined)) {
          for (const value of this.valuesOf(script, elementTypeOf(node).node))
            obtain(this.#callers, value.node, () => []).push({ script, node })
        }
      }
    }
    return this.#callers.get(component) ?? []
  }
}

export function elementsAround({ script, node }: Located): Located<JSXOpeningElement>[] {
  return ancestorsOf(script.tree, node).flatMap((each) =>
    each.type === "JSXElement" && each.openingElement !== node
      ? [{ script, node: each.openingElement }]
      : [],
  )
}

export function elementsIn({ script, node }: Located): Located<JSXOpeningElement>[] {
  return script.tree.elements
    .filter(({ start }) => Number(node.start) <= Number(start) && Number(start) < Number(node.end))
    .map((element) => ({ script, node: element }))
}
