import type { Node } from "@babel/types"
import type { Macro } from "../macro.js"
import type { Reader } from "../reader.js"
import { closest, isFunction, type Tree, tagOf } from "../syntax/tree.js"
import { type Classes, childrenOf } from "./classes.js"
import { type List, nameList, STANDINGS, type Standing } from "./list.js"
import { usesOfResult } from "./name.js"

// Where the route of an override cannot be traced, one file's text still tells which lists expect one:
//
//   <div className={cx("p-6", className)} />     a default, on a tag
//   <Card className={cx("p-4", className)} />    a default too, but itself an override of Card's
//   <Panel className={cx("p-2")} />              final

/** The standing of a list that expects an override, by the place that an expression with it stands in. */
function standingAt(tree: Tree, node: Node): Standing {
  const user = closest(tree, node, (each) => each.type === "JSXAttribute" || isFunction(each))
  const element = user?.type === "JSXAttribute" ? tree.parents.get(user) : undefined
  if (element?.type !== "JSXOpeningElement") return "default"
  return tagOf(element) ? "default on a tag" : "default for a component"
}

/** A result that is held in a constant goes wherever the constant does. */
function standingOf(tree: Tree, macro: Node): Standing {
  const standings = new Set(usesOfResult(tree, macro).map((use) => standingAt(tree, use)))
  return STANDINGS.find((each) => standings.has(each)) ?? standingAt(tree, macro)
}

/** Adds the lists that a run-time value follows, and tells whether the classes hold such a value. */
function findFollowed(classes: Classes, isFollowed: boolean, found: List[]): boolean {
  if (classes.kind === "value" || classes.kind === "entry") return true
  if (classes.kind === "list" && isFollowed) found.push(classes.list)
  let hasValue = classes.kind === "lookup" && classes.isOpen
  for (const child of childrenOf(classes).toReversed()) {
    const follows: boolean = isFollowed || (hasValue && classes.kind === "all")
    hasValue = findFollowed(child, follows, found) || hasValue
  }
  return hasValue
}

/** Lowers the standing of each list that a run-time value follows in some macro of the file. */
export function markDefaults({ tree, naming }: Reader, macros: Macro[]): void {
  const standings = new Map<List, Standing>()
  for (const macro of macros) {
    const found: List[] = []
    if (macro.kind === "classes") findFollowed(macro.classes, false, found)
    if (found.length === 0) continue
    const standing = standingOf(tree, macro.node)
    for (const list of found) {
      const known = standings.get(list) ?? "final"
      if (STANDINGS.indexOf(standing) < STANDINGS.indexOf(known)) standings.set(list, standing)
    }
  }
  for (const [list, standing] of standings) {
    list.standing = standing
    nameList(list, `${list.identity}\n${standing}`, naming)
  }
}
