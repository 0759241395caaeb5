import type { Node } from "@babel/types"
import { parseSync } from "@swc/core"
import { type Code, fillingOf, withHoles } from "../src/compiler/rewrite/code.js"
import type { Plan } from "../src/compiler/rewrite/plan.js"
import { isObject, type SwcNode, type SwcSpan } from "./node.js"
import type { View } from "./view.js"

/** Generated nodes must not carry positions in the generated text into the source map. */
const NOWHERE: SwcSpan = { start: 0, end: 0 }

/** Comments are lost on the way through a plugin, but SWC prints this position as `#__PURE__`. */
const PURE: SwcSpan = { start: 2 ** 32 - 2, end: 2 ** 32 - 2 }
const PURE_COMMENT = "/* @__PURE__ */ "

type Substitute = (node: SwcNode) => SwcNode | SwcNode[] | undefined

const emptyStatement = (): SwcNode => ({ type: "EmptyStatement", span: NOWHERE })

/**
 * Copies a tree, with some nodes exchanged. SWC tells names apart by `ctxt`, a number that only
 * means something within one parse. With every `ctxt` cleared, SWC resolves the names again, and
 * the generated code and the user's meet as if they had been written together.
 */
function copy(value: unknown, substitute: Substitute): unknown {
  if (!isObject(value)) return value
  if (Array.isArray(value)) {
    return value.flatMap((item) => (Array.isArray(item) ? [item] : copy(item, substitute)))
  }
  return substitute(value) ?? copyFields(value, substitute)
}

function copyFields(node: SwcNode, substitute: Substitute): SwcNode | SwcNode[] {
  const result: SwcNode = {}
  for (const field in node) {
    const child = field === "ctxt" ? 0 : copy(node[field], substitute)
    // A statement that is the whole body of an `if` or a loop cannot just go.
    result[field] = Array.isArray(child) && !Array.isArray(node[field]) ? emptyStatement() : child
  }
  return (result.declarations as unknown[] | undefined)?.length === 0 ? [] : result
}

/** Parses generated code, and puts nodes in the place of the identifiers that `fill` knows. */
function parseStatements(text: string, fill?: (name: string) => SwcNode | undefined): SwcNode[] {
  if (text === "") return []
  const { body, span } = parseSync(text, { syntax: "typescript" })
  const bytes = Buffer.from(text)
  const isPure = ({ start }: SwcSpan): boolean =>
    bytes.toString("utf8", start - span.start - PURE_COMMENT.length, start - span.start) ===
    PURE_COMMENT
  const substitute: Substitute = (node) => {
    if (typeof node.start === "number") return { ...NOWHERE }
    if (node.type === "Identifier") return fill?.(node.value as string)
    if (node.type === "CallExpression" && isPure(node.span as SwcSpan))
      return { ...copyFields(node, substitute), span: PURE }
    return undefined
  }
  return copy(body, substitute) as SwcNode[]
}

/** A copy of the program with the plan carried out. */
export function applyPlan(program: SwcNode, { originals }: View, plan: Plan): SwcNode {
  const inSwc = <Value>(map: Map<Node, Value>): Map<SwcNode | undefined, Value> =>
    new Map([...map].map(([node, value]) => [originals.get(node), value]))
  const [replacements, imports] = [inSwc(plan.replacements), inSwc(plan.imports)]

  const buildExpression = (code: Code, { span }: SwcNode): SwcNode => {
    const [statement] = parseStatements(`(${withHoles(code)})`, (name) => {
      const filling = fillingOf(code, name)
      return filling && (copy(originals.get(filling), substitute) as SwcNode)
    })
    // `print` adds no parentheses of its own, and `transform` drops those that are not needed.
    const wrapped = statement?.expression as SwcNode
    const inner = wrapped.expression as SwcNode
    if (inner.span !== PURE) inner.span = span
    return inner.type === "StringLiteral" ? inner : wrapped
  }
  const substitute: Substitute = (node) => {
    const code = replacements.get(node)
    if (code) return buildExpression(code, node)
    const types = imports.get(node)
    return types === undefined ? undefined : parseStatements(types)
  }

  const before = originals.get(plan.prelude.before)
  const body = (program.body as SwcNode[]).flatMap((statement) => [
    ...(statement === before ? parseStatements(plan.prelude.text) : []),
    ...(copy([statement], substitute) as SwcNode[]),
  ])
  // SWC finds the source for its maps through a hidden property of the program.
  return Object.assign(Object.create(null, Object.getOwnPropertyDescriptors(program)), { body })
}
