import type { Node } from "@babel/types"
import { contains } from "../errors/diagnostic.js"
import type { Module } from "../flow/module.js"
import { parseForBuild } from "../read/syntax/parse.js"
import { bindingOf, referencesTo } from "../read/syntax/scope.js"
import {
  closest,
  indexTree,
  isCall,
  isFunction,
  isMember,
  literalKey,
  spanOf,
  type Tree,
  unwrap,
  userOf,
} from "../read/syntax/tree.js"
import type { Declaration } from "../read/usage/usage.js"

// Some routers take a route's stylesheets away when it is left. What the route has given to a function, as
// in `toast(<Undo />)` or `openModal(Settings)`, may still be on the screen then.

/** Functions whose result is all that becomes of the markup. */
const ONLY_RENDERS =
  /^(?:map|flatMap|from|forwardRef|memo|lazy|createPortal|(?:clone|create)Element|use[A-Z]\w*)$/
const HOLDS_VALUE =
  /^(?:(?:Conditional|Logical|Array|Object)Expression|ObjectProperty|SpreadElement)$/

function usesOfName(tree: Tree, id: Node | null | undefined): Node[] {
  const binding = id?.type === "Identifier" && bindingOf(tree, id)
  return binding ? referencesTo(tree, binding) : []
}

/** The nodes that a value goes on to. Nothing if it is stored there. */
function nextAfter(tree: Tree, node: Node): Node[] | undefined {
  if (node.type === "FunctionDeclaration") return usesOfName(tree, node.id)
  const user = userOf(tree, node)
  if (isCall(user)) {
    const callee = unwrap(user.callee)
    const name = literalKey(isMember(callee) ? callee.property : callee) ?? ""
    return callee === node || ONLY_RENDERS.test(name) ? [user] : undefined
  }
  if (user.type === "AssignmentExpression" && unwrap(user.right) === node)
    return isMember(user.left) ? undefined : usesOfName(tree, user.left)
  if (user.type === "VariableDeclarator") return usesOfName(tree, user.id)
  if (user.type === "ReturnStatement") return [closest(tree, user, isFunction) ?? []].flat()
  return HOLDS_VALUE.test(user.type) || isFunction(user) ? [user] : []
}

/** The declarations of a file that hand an element or a component to code which may keep it. */
export function findStoringDeclarations({ source, usage }: Module): Declaration[] {
  if (!usage) return []
  const tree = indexTree(parseForBuild(source))
  const components = tree.program.body
    .flatMap((each) => (each.type === "ImportDeclaration" ? each.specifiers : []))
    .filter(({ local }) => /^[A-Z][a-z]/.test(local.name))
    .flatMap(({ local }) => usesOfName(tree, local))
  const markup = [...tree.parents.keys()].filter(({ type }) =>
    /^JSX(?:Element|Fragment)$/.test(type),
  )
  const reached = new Set([...markup, ...components])
  const stored: Node[] = []
  for (const node of reached) {
    const next = nextAfter(tree, node)
    if (!next) stored.push(node)
    for (const each of next ?? []) reached.add(each)
  }
  return usage.declarations.filter(
    ({ span }) => span && stored.some((node) => contains(span, spanOf(node))),
  )
}
