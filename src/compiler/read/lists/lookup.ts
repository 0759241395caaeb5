import type { Node, ObjectExpression } from "@babel/types"
import { isChanged, isFreeze } from "../constants/changes.js"
import { keyOf, membersOf, scalarOf } from "../constants/constants.js"
import { descend, type Reader } from "../reader.js"
import { bindingOf, isConstant, returnedBy } from "../syntax/scope.js"
import {
  type Call,
  closest,
  isCall,
  isFunction,
  isMember,
  isWithin,
  literalKey,
  type Name,
  unwrap,
} from "../syntax/tree.js"

// In aliased code, a value is often picked from the file's own strings: `PAD[size]`, `row.root`, or a
// `const pad = big ? "p-6" : "p-2"`. The compiled code evaluates the expression as it is written, and
// exchanges the *text* that it gives for that text's class. So the table stays as it is, a missing key
// does what it did, and a text that was not foreseen passes through.

/** The key of a member: its name if that is known, or else the expression. */
export type MemberKey = string | Node

/** A decision tree: what an expression can evaluate to, and under which conditions. */
export type Decision =
  /** The member at `path` of an expression that is not looked into further. */
  | { kind: "leaf"; node: Node; path: MemberKey[] }
  /** A key that a table lacks, or the falsy left side of `&&`. */
  | { kind: "missing" | "falsy" }
  /** Without a test, either may be the one. */
  | { kind: "if"; test?: Node; yes: Decision; no: Decision }
  | { kind: "keyed"; key: Node; rows: Map<string, Decision>; otherwise: Decision }

export type Leaf = Decision & { kind: "leaf" }
type End = Exclude<Decision, { kind: "if" | "keyed" }>

export interface Lookup {
  decision: Decision
  /** Functions that the tables go through. The decision only holds if each returns its argument. */
  wrappers: Set<Node>
}

/** The flow analysis nests one condition for each row. A larger table stays plain. */
const MOST_ROWS = 100
/** Tables of tables multiply. */
const MOST_STEPS = 20_000

interface Context {
  reader: Reader
  /** The call that the value is for. */
  root: Node
  wrappers: Set<Node>
  stepsLeft: number
}

const MISSING: End = { kind: "missing" }
const leafAt = (node: Node, path: MemberKey[] = []): Leaf => ({ kind: "leaf", node, path })

export function leavesOf(decision: Decision): Leaf[] {
  if (decision.kind === "if") return [...leavesOf(decision.yes), ...leavesOf(decision.no)]
  if (decision.kind === "keyed")
    return [...decision.rows.values(), decision.otherwise].flatMap(leavesOf)
  return decision.kind === "leaf" ? [decision] : []
}

/** Puts another decision in the place of each end. */
function mapEnds(context: Context, decision: Decision, map: (end: End) => Decision): Decision {
  if (context.stepsLeft-- < 0) return MISSING
  const recur = (each: Decision): Decision => mapEnds(context, each, map)
  if (decision.kind === "if")
    return { ...decision, yes: recur(decision.yes), no: recur(decision.no) }
  if (decision.kind !== "keyed") return map(decision)
  const rows = new Map([...decision.rows].map(([key, row]) => [key, recur(row)]))
  return { ...decision, rows, otherwise: recur(decision.otherwise) }
}

const isMethod = ({ type }: Node): boolean => type === "ObjectMethod"

/** A getter or a prototype gives values that are not written as rows. */
const hasHiddenMembers = (node: Node): boolean =>
  node.type === "ObjectExpression" &&
  node.properties.some(
    (each) => isMethod(each) || ("key" in each && literalKey(each.key) === "__proto__"),
  )

/** For an object with a key or a spread that is not known: any member that may be the one. */
function anyMemberAt(context: Context, object: ObjectExpression, key: MemberKey): Decision {
  let no: Decision = MISSING
  for (const each of object.properties) {
    if (each.type === "SpreadElement")
      no = { kind: "if", yes: memberAt(context, decisionOf(context, each.argument), key), no }
    else if (each.type === "ObjectProperty") {
      const name = keyOf(context.reader, each.key, each.computed)
      if (typeof key !== "string" || (name ?? key) === key)
        no = { kind: "if", yes: decisionOf(context, each.value), no }
    }
  }
  return no
}

function memberOfLeaf(context: Context, leaf: Leaf, key: MemberKey): Decision {
  const { node, path } = leaf
  const unknown = leafAt(node, [...path, key])
  if (path.length > 0 || hasHiddenMembers(node)) return unknown
  const isObject = node.type === "ObjectExpression"
  const rows =
    isObject || node.type === "ArrayExpression" ? membersOf(context.reader, node) : undefined
  if (!rows)
    return isObject && node.properties.length <= MOST_ROWS
      ? anyMemberAt(context, node, key)
      : unknown
  if (typeof key === "string") {
    const row = rows.get(key)
    if (row) return isMethod(row) ? unknown : decisionOf(context, row)
    return isObject ? MISSING : unknown
  }
  if (rows.size > MOST_ROWS || [...rows.values()].some(isMethod)) return unknown
  const decisions = new Map([...rows].map(([name, row]) => [name, decisionOf(context, row)]))
  return { kind: "keyed", key, rows: decisions, otherwise: MISSING }
}

function memberAt(context: Context, object: Decision, key: MemberKey): Decision {
  return mapEnds(context, object, (end) =>
    end.kind === "leaf" ? memberOfLeaf(context, end, key) : MISSING,
  )
}

function isTruthy({ node, path }: Leaf): boolean {
  if (path.length > 0) return false
  if (node.type === "StringLiteral") return node.value !== ""
  return node.type === "ObjectExpression" || node.type === "ArrayExpression"
}

/** `left || right`, or `left ?? right`. */
function withFallback(context: Context, left: Decision, right: Decision): Decision {
  return mapEnds(context, left, (end) => {
    if (end.kind === "leaf" && isTruthy(end)) return end
    // Each copy counts against the bound.
    const no = mapEnds(context, right, (each) => each)
    return end.kind === "missing" ? no : { kind: "if", yes: end, no }
  })
}

function decisionOfName(context: Context, name: Name): Decision {
  const { tree } = context.reader
  const binding = bindingOf(tree, name)
  if (!isConstant(binding) || !binding.init) return leafAt(name)
  const holder = closest(tree, binding.id, ({ type }) =>
    /^(?:AssignmentPattern|VariableDeclarator)$/.test(type),
  )
  const keys = binding.path.flatMap((step) => ("key" in step ? (step.key ?? []) : []))
  const isPlain = holder?.type === "VariableDeclarator" && keys.length === binding.path.length
  if (!isPlain || isChanged(tree, binding)) return leafAt(name)
  const whole = decisionOf(context, binding.init)
  return keys.reduce((object, key) => memberAt(context, object, key), whole)
}

/**
 * Whether a call may be there only for its types or for a sorter, as in `sortCx({ … })`. One file
 * cannot tell that of an import, so the flow analysis checks it.
 */
function mayReturnArgument({ reader, root }: Context, call: Call): boolean {
  const { tree, naming, uses } = reader
  const [callee, [argument, extra]] = [unwrap(call.callee), call.arguments]
  if (callee.type !== "Identifier" || !argument || extra || uses.has(call)) return false
  // Plain utilities that are written inside a compiled call get no CSS.
  if (unwrap(argument).type !== "ObjectExpression" || isWithin(tree, call, root)) return false
  const binding = bindingOf(tree, callee)
  if (binding?.kind === "import") return naming.aliases?.isOwn(binding.specifier) === true
  const init = binding?.kind === "variable" && binding.init && unwrap(binding.init)
  const declared = binding?.kind === "function" ? binding.node : init
  if (!declared || !isFunction(declared)) return false
  const [result, other] = returnedBy(tree, declared).map(unwrap)
  return result?.type === "Identifier" && !other && bindingOf(tree, result)?.kind === "parameter"
}

function decisionOf(context: Context, expression: Node): Decision {
  const { reader } = context
  const node = unwrap(expression)
  const recur = (each: Node): Decision => decisionOf(context, each)
  if (context.stepsLeft-- < 0) return MISSING
  return descend(reader, node, (): Decision => {
    if (node.type === "Identifier") return scalarOf(node) ? MISSING : decisionOfName(context, node)
    if (node.type === "ConditionalExpression")
      return { kind: "if", test: node.test, yes: recur(node.consequent), no: recur(node.alternate) }
    if (node.type === "LogicalExpression")
      return node.operator === "&&"
        ? { kind: "if", test: node.left, yes: recur(node.right), no: { kind: "falsy" } }
        : withFallback(context, recur(node.left), recur(node.right))
    if (isMember(node)) {
      const key = keyOf(reader, node.property, node.computed) ?? node.property
      return memberAt(context, recur(node.object), key)
    }
    const argument = isCall(node) ? node.arguments[0] : undefined
    if (!isCall(node) || !argument) return leafAt(node)
    if (isFreeze(node)) return recur(argument)
    if (!mayReturnArgument(context, node)) return leafAt(node)
    context.wrappers.add(node.callee)
    return recur(argument)
  })
}

/** Follows a value of the call at `root` through the file's constants, tables and conditions. */
export function readLookup(reader: Reader, node: Node, root: Node): Lookup | undefined {
  const context: Context = { reader, root, wrappers: new Set(), stepsLeft: MOST_STEPS }
  const decision = decisionOf(context, node)
  return context.stepsLeft < 0 ? undefined : { decision, wrappers: context.wrappers }
}
