import type { Node, Program } from "@babel/types"
import { type Reader, report } from "../reader.js"
import { bindingOf, lookUp, roleOf } from "../syntax/scope.js"
import { indexTree, isWithin } from "../syntax/tree.js"

/**
 * `extend`, `attrs` and imported lists are needed at run time, so from a constant they are copied
 * to the macro's place. This reports a copy that would not mean there what the original does.
 */
export function checkBorrowed(reader: Reader, macro: Node, expression: Node): void {
  const { tree } = reader
  if (isWithin(tree, expression, macro)) return
  const inner = indexTree({ type: "Program", body: [expression] } as Program)
  for (const node of inner.parents.keys()) {
    const name = reader.uses.get(node)?.macro
    if (name === "variants" || name === "styled")
      report(
        reader,
        node,
        `This \`${name}\` call is part of a config that is a constant, so each use would make it anew.`,
        "Give it a `const` of its own, and name that here.",
      )
  }
  for (const id of [...inner.names.values()].flat()) {
    const binding = bindingOf(tree, id)
    if (roleOf(tree, id) !== "value" || (binding && inner.parents.has(binding.id))) continue
    if (lookUp(tree, id.name, macro) !== binding)
      report(
        reader,
        id,
        `\`${id.name}\` means something else in the place where this config is used.`,
        "Rename one of the two.",
      )
  }
}
