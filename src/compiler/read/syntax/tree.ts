import type {
  CallExpression,
  Function as FunctionNode,
  Identifier,
  JSXIdentifier,
  JSXOpeningElement,
  MemberExpression,
  Node,
  OptionalCallExpression,
  OptionalMemberExpression,
  Program,
  VariableDeclaration,
} from "@babel/types"
import type { Span } from "../../errors/diagnostic.js"

export type Name = Identifier | JSXIdentifier
export type Call = CallExpression | OptionalCallExpression
export type Member = MemberExpression | OptionalMemberExpression

/** A syntax tree in Babel's shape, with what one walk over it finds. */
export interface Tree {
  program: Program
  parents: Map<Node, Node>
  /** Every identifier by its name, whatever its role. */
  names: Map<string, Name[]>
  elements: JSXOpeningElement[]
  calls: Call[]
  dynamicImports: Node[]
  /** `return` and `var` statements, which belong to a function from any depth inside it. */
  hoisted: Node[]
  /** The results of `perTree`. */
  derived: Map<object, unknown>
}

/**
 * Makes a function run once for each tree. A WeakMap would do, but its values point back at the tree,
 * and V8 is slow to collect such entries.
 */
export function perTree<Result>(derive: (tree: Tree) => Result): (tree: Tree) => Result {
  return (tree) => {
    let result = tree.derived.get(derive) as Result | undefined
    if (result === undefined) {
      result = derive(tree)
      tree.derived.set(derive, result)
    }
    return result
  }
}

const SKIPPED_KEYS = new Set([
  "loc",
  "extra",
  "range",
  "leadingComments",
  "trailingComments",
  "innerComments",
])

const LEAVES = new Set(["StringLiteral", "NumericLiteral", "BooleanLiteral", "JSXText"])

export function indexTree(program: Program): Tree {
  const tree: Tree = {
    program,
    parents: new Map(),
    names: new Map(),
    elements: [],
    calls: [],
    dynamicImports: [],
    hoisted: [],
    derived: new Map(),
  }
  const visit = (node: Node | null, parent: Node): void => {
    // Nodes come in many shapes, which makes each reading of a member slow.
    const type = node?.type
    if (!node || typeof type !== "string") return
    tree.parents.set(node, parent)
    if (LEAVES.has(type)) return
    if (type === "Identifier" || type === "JSXIdentifier") {
      const { name } = node as Name
      const same = tree.names.get(name)
      if (same) same.push(node as Name)
      else tree.names.set(name, [node as Name])
      if (type === "JSXIdentifier") return
    } else if (type === "JSXOpeningElement") tree.elements.push(node as JSXOpeningElement)
    else if (type === "CallExpression" || type === "OptionalCallExpression")
      tree.calls.push(node as Call)
    else if (type === "Import" || type === "ImportExpression") tree.dynamicImports.push(node)
    else if (type === "ReturnStatement") tree.hoisted.push(node)
    else if (type === "VariableDeclaration" && (node as VariableDeclaration).kind === "var")
      tree.hoisted.push(node)
    visitChildren(node)
  }
  const visitChildren = (node: Node): void => {
    for (const key in node) {
      const child = (node as unknown as Record<string, unknown>)[key]
      if (typeof child !== "object" || child === null || SKIPPED_KEYS.has(key)) continue
      if (!Array.isArray(child)) visit(child as Node, node)
      else for (let index = 0; index < child.length; index++) visit(child[index], node)
    }
  }
  visitChildren(program)
  return tree
}

export function spanOf(node: Node): Span {
  return { start: node.start ?? 0, end: node.end ?? 0 }
}

/** Nearest first. */
export function ancestorsOf({ parents }: Tree, node: Node): Node[] {
  const ancestors: Node[] = []
  for (let at = parents.get(node); at; at = parents.get(at)) ancestors.push(at)
  return ancestors
}

/** The nearest ancestor that passes a test. */
export function closest(
  { parents }: Tree,
  node: Node,
  passes: (ancestor: Node) => boolean,
): Node | undefined {
  let at = parents.get(node)
  while (at && !passes(at)) at = parents.get(at)
  return at
}

export function isWithin(tree: Tree, node: Node, outer: Node): boolean {
  return closest(tree, node, (ancestor) => ancestor === outer) !== undefined
}

const WRAPPERS = new Set([
  "ParenthesizedExpression",
  "TSAsExpression",
  "TSSatisfiesExpression",
  "TSNonNullExpression",
  "TSTypeAssertion",
  "TSInstantiationExpression",
  "TypeCastExpression",
])

/** The expression inside parentheses and type assertions. */
export function unwrap(node: Node): Node {
  let inner = node
  while (WRAPPERS.has(inner.type)) inner = (inner as { expression: Node }).expression
  return inner
}

const isNoWrapper = ({ type }: Node): boolean => !WRAPPERS.has(type)

/** The node that uses an expression, looking through parentheses and type assertions. */
export function userOf(tree: Tree, node: Node): Node {
  return closest(tree, node, isNoWrapper) ?? tree.program
}

export function isCall(node: Node): node is Call {
  return node.type === "CallExpression" || node.type === "OptionalCallExpression"
}

export function isMember(node: Node): node is Member {
  return node.type === "MemberExpression" || node.type === "OptionalMemberExpression"
}

export function isFunction(node: Node): node is FunctionNode {
  return "params" in node && "body" in node
}

/** The type of an element that is not a component. */
export function tagOf({ name }: JSXOpeningElement): string | undefined {
  return name.type === "JSXIdentifier" && /^[a-z]/.test(name.name) ? name.name : undefined
}

/** What stands in an element's tag. */
export interface ElementType {
  /** Babel's types promise a JSX name, but markup may have any expression, as in `<component :is="…">`. */
  node: Node
  /** `Card` in `<Card.Root>`. A tag that is computed has none. */
  root?: Name
  /** `Root` in `<Card.Root>`. A tag that is computed has none. */
  name?: string
}

function readType(node: Node): ElementType {
  if (node.type === "JSXIdentifier" || node.type === "Identifier")
    return { node, root: node, name: node.name }
  if (node.type === "JSXNamespacedName") return { node, name: node.name.name }
  if (node.type === "JSXMemberExpression")
    return { node, root: readType(node.object).root, name: node.property.name }
  if (node.type === "MemberExpression")
    return { node, root: readType(node.object).root, name: literalKey(node.property, true) }
  return { node }
}

/** Read an element's `name` through this or `tagOf`, since its declared type holds only for JSX. */
export function elementTypeOf({ name }: JSXOpeningElement): ElementType {
  return readType(name)
}

/** The name in `a.name`, `a["name"]`, `{ name: … }` or `{ "name": … }`. */
export function literalKey(key: Node, computed = false): string | undefined {
  if (key.type === "Identifier") return computed ? undefined : key.name
  if (key.type === "StringLiteral" || key.type === "NumericLiteral") return String(key.value)
  return undefined
}

/** The call of which `node` is the callee. */
export function callOf(tree: Tree, node: Node): Call | undefined {
  const user = userOf(tree, node)
  return isCall(user) && unwrap(user.callee) === node ? user : undefined
}

/** The member expression of which `node` is the object. */
export function memberOf(tree: Tree, node: Node): Member | undefined {
  const user = userOf(tree, node)
  return isMember(user) && unwrap(user.object) === node ? user : undefined
}
