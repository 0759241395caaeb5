import type { Node } from "@babel/types"
import { contains } from "../errors/diagnostic.js"
import { componentOf } from "../read/markup/component.js"
import { spanOf, type Tree } from "../read/syntax/tree.js"

/** Takes generated code, or a copy of the user's code with the node that it is a copy of. */
export type Escape = (code: string, copied?: Node) => string

const asItIs: Escape = (code) => code

/**
 * Makes code safe to stand in the place of a node. Vue ends an attribute at its quote, also inside a
 * string, and decodes entities. Svelte and Astro read the code between braces as JavaScript.
 */
export function escapeAt(tree: Tree, node: Node): Escape {
  const around = componentOf(tree)?.enclosed.find((each) => contains(each, spanOf(node)))
  if (!around) return asItIs
  return (code, copied) =>
    copied && contains(around, spanOf(copied))
      ? code
      : code.replace(around.reserved, (sign) =>
          sign === '"' ? "&quot;" : `&#${sign.charCodeAt(0)};`,
        )
}
