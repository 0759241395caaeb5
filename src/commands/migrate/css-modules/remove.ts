import type { ChildNode, Comment, Container, Rule } from "postcss"
import { obtain } from "../../../compiler/maps.js"
import { Draft } from "../draft.js"
import { type LocalClass, type ModuleSheet, placeOfNode } from "./sheet.js"

/** Comments that speak to a tool mean nothing in another file. */
const isDirective = ({ text }: Comment): boolean =>
  /^(?:stylelint|prettier|biome|cssmodules|autoprefixer|#)/.test(text)

/** The comments that stand right above a node, or after it on its line. */
function commentsBeside(node: ChildNode): Comment[] {
  const comments: Comment[] = []
  const breaks = (each: ChildNode): number => each.raws.before?.match(/\r\n?|\n/g)?.length ?? 0
  for (let at = node; breaks(at) < 2; ) {
    const above = at.prev()
    if (above?.type !== "comment" || (breaks(above) === 0 && above.prev())) break
    comments.unshift(above)
    at = above
  }
  const after = node.next()
  return after?.type === "comment" && breaks(after) === 0 ? [...comments, after] : comments
}

export interface Removal {
  draft: Draft
  /** The comments that leave the module, by the class that takes them along. */
  comments: Map<LocalClass, string[]>
}

/** Takes classes out of their module. It is deleted if nothing is left and it `mayGo`. */
export function removeClasses(sheet: ModuleSheet, locals: LocalClass[], mayGo: boolean): Removal {
  const { source, root } = sheet
  const draft = new Draft(source)
  const comments = new Map<LocalClass, string[]>()
  const outerSelectors = new Map<ChildNode, Map<number, LocalClass>>()
  for (const local of locals)
    for (const { rule, index } of local.outerSelectors)
      obtain(outerSelectors, rule, () => new Map()).set(index, local)

  /** The class with which a whole node goes, if it does. */
  const ownerOf = (node: ChildNode): LocalClass | undefined => {
    const taken = outerSelectors.get(node)
    if (taken) return taken.size === (node as Rule).selectors.length ? taken.get(0) : undefined
    const inner = "nodes" in node ? node.nodes?.filter(({ type }) => type !== "comment") : []
    const owners = inner?.map(ownerOf) ?? []
    return owners.every(Boolean) ? owners[0] : undefined
  }
  const moved = new Set<ChildNode>()
  const carry = (comment: Comment, local: LocalClass): void => {
    if (!moved.has(comment) && !isDirective(comment))
      obtain(comments, local, () => []).push(comment.text)
    moved.add(comment)
  }
  const carryAll = (node: ChildNode, owner: LocalClass): void => {
    for (const comment of commentsBeside(node)) carry(comment, owner)
    for (const child of ("nodes" in node && node.nodes) || []) {
      if (child.type === "comment") continue
      carryAll(child, ownerOf(child) ?? owner)
    }
    if ("walkComments" in node) node.walkComments((comment) => carry(comment, owner))
  }

  const visit = ({ nodes = [] }: Container): void => {
    const goes = new Set<ChildNode>()
    for (const node of nodes) {
      const owner = ownerOf(node)
      const taken = outerSelectors.get(node)
      if (owner) {
        carryAll(node, owner)
        for (const each of [node, ...commentsBeside(node).filter((it) => !isDirective(it))])
          goes.add(each)
      } else if (taken && node.type === "rule") {
        const { start } = placeOfNode(source, node)
        const written = node.raws.selector?.raw ?? node.selector
        const rest = node.selectors.filter((_, index) => !taken.has(index))
        draft.replace({ start, end: start + written.length }, rest.join(/,\s*/.exec(written)?.[0]))
      }
      if (!owner && "nodes" in node) visit(node)
    }
    // Each node goes with the space after it, or at the end with the space before it.
    const lastKept = nodes.findLastIndex((node) => !goes.has(node))
    for (const [index, node] of nodes.entries()) {
      if (!goes.has(node)) continue
      const span = placeOfNode(source, node)
      const neighbour = nodes[index < lastKept ? index + 1 : index - 1]
      if (!neighbour) draft.replace(span, "")
      else if (index < lastKept)
        draft.replace({ ...span, end: placeOfNode(source, neighbour).start }, "")
      else draft.replace({ ...span, start: placeOfNode(source, neighbour).end }, "")
    }
  }
  visit(root)

  const isInert = (node: ChildNode): boolean =>
    node.type === "comment" || (node.type === "atrule" && /^(?:reference|charset)$/.test(node.name))
  draft.deleted = mayGo && root.nodes.every((node) => isInert(node) || ownerOf(node))
  const [first] = locals
  if (draft.deleted && first) root.walkComments((comment) => carry(comment, first))
  return { draft, comments }
}
