import type { Node } from "@babel/types"
import { ANCHOR_PREFIX } from "../../../runtime/labels.js"
import { realPath } from "../../files/paths.js"
import { obtain } from "../../maps.js"
import { isClassAttribute } from "../aliased/class-attributes.js"
import type { Definition } from "../definitions/definition.js"
import type { Macro } from "../macro.js"
import type { Reader } from "../reader.js"
import { type Tree, userOf } from "../syntax/tree.js"
import { fixedLists, listsIn } from "./classes.js"
import { classesOf, type List, tokenize } from "./list.js"
import { declarationPath, destinationPath, hashName } from "./name.js"

// A save renames a list, and a dev server delivers the new script and the new stylesheet apart. So
// there each list has a second class, its anchor, which tells where it is written and not what it
// says. Both classes get the same rules, and whichever file comes first, one of them matches.

const anchorFor = (place: string): string => ANCHOR_PREFIX + hashName(place, 7).slice("tf".length)

export const isAnchor = (name: string): boolean => name.startsWith(ANCHOR_PREFIX)

/** Whether an expression's value goes into `class` or `className`, and nowhere else. */
export function isInClassAttribute(tree: Tree, node: Node): boolean {
  const user = userOf(tree, node)
  if (user.type === "ConditionalExpression" || user.type === "LogicalExpression")
    return isInClassAttribute(tree, user)
  return user.type === "JSXExpressionContainer" && isClassAttribute(tree.parents.get(user))
}

/**
 * The classes that code may hold one by one. `classList.remove` takes such a class off an element,
 * and would leave its anchor there.
 */
function loneClasses(tree: Tree, macros: Macro[]): Set<string> {
  const names = macros.flatMap((macro) => {
    if (macro.kind !== "classes" || isInClassAttribute(tree, macro.node)) return []
    const held = fixedLists(macro.classes)?.flatMap((list) => tokenize(classesOf(list)))
    return held?.length === 1 ? held : []
  })
  return new Set(names)
}

/** Each list of a macro, with a role that stays the same when lists are added around it. */
function rolesIn(macro: Macro): [List, string][] {
  if (macro.kind === "classes")
    return listsIn(macro.classes).map((list, index) => [list, index === 0 ? "first" : "later"])
  return macro.definition.steps
    .flat()
    .map(({ list, slot, when }) => [list, JSON.stringify([slot, [...when]])])
}

/** Responsive classes end in their definition's id, which otherwise changes with each of its lists. */
function steadyId(definition: Definition): void {
  const anchors = definition.steps.flat().flatMap(({ list }) => list.anchor ?? [])
  if (anchors.length === 0) return
  const identity = JSON.stringify([anchors, [...definition.responsive]])
  definition.id = hashName(identity, definition.id.length - "tf".length)
}

export function anchorLists({ source, tree }: Reader, macros: Macro[]): void {
  if (macros.length === 0) return
  const file = realPath(source.file)
  const lone = loneClasses(tree, macros)
  const alike = new Map<string, Set<List>>()
  for (const macro of macros) {
    const { node } = macro
    const place = [file, declarationPath(tree, node), destinationPath(tree, node)].join()
    for (const [list, role] of rolesIn(macro))
      if (list.name && !lone.has(list.name))
        obtain(alike, `${place}\n${role}`, () => new Set()).add(list)
  }
  // With the count in it, no list inherits its neighbour's anchor when one is added or removed.
  for (const [key, lists] of alike)
    for (const [index, list] of [...lists].entries())
      list.anchor ??= anchorFor(`${key}\n${index} of ${lists.size}`)
  for (const macro of macros) if (macro.kind !== "classes") steadyId(macro.definition)
}
