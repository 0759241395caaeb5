import type { Class, Node } from "@babel/types"
import { placeOf } from "../../read/reader.js"
import { isMember, literalKey } from "../../read/syntax/tree.js"
import {
  type CallExpression,
  type Expression,
  type FunctionExpression,
  memberOf,
  type Property,
  UNKNOWN,
} from "../expression.js"
import type { Reducer } from "./reduce.js"

// A class counts as a function of its props, which makes an instance and calls its `render`.

export const isClass = (node: Node): node is Class =>
  node.type === "ClassDeclaration" || node.type === "ClassExpression"

/** What a statement such as `this.state = …` assigns. */
function assignedBy(reducer: Reducer, statement: Node): Property[] {
  const node = statement.type === "ExpressionStatement" ? statement.expression : undefined
  if (node?.type !== "AssignmentExpression" || !isMember(node.left)) return []
  const key = literalKey(node.left.property, node.left.computed)
  if (node.left.object.type !== "ThisExpression" || key === undefined) return []
  return [{ key, value: reducer.reduce(node.right) }]
}

/** The methods and fields of a class, after what its constructor assigns: that may only bind a method. */
function membersOf(reducer: Reducer, { body }: Class, isStatic: boolean): Property[] {
  const assigned: Property[] = []
  const declared: Property[] = []
  for (const member of body.body) {
    if (member.type !== "ClassMethod" && member.type !== "ClassProperty") continue
    const key = literalKey(member.key, member.computed)
    if (key === undefined || Boolean(member.static) !== isStatic) continue
    if (member.type === "ClassProperty") {
      if (member.value) declared.push({ key, value: reducer.reduce(member.value) })
    } else if (member.kind !== "constructor") declared.push({ key, value: reducer.method(member) })
    else for (const statement of member.body.body) assigned.push(...assignedBy(reducer, statement))
  }
  return [...assigned, ...declared]
}

const staticsOf = (reducer: Reducer, node: Class): Expression => ({
  kind: "object",
  properties: membersOf(reducer, node, true),
})

/** What the name of a class stands for: its function, or the holder of its static members. */
export function withStatics(reducer: Reducer, node: Class, reduced: Expression): Expression {
  return { kind: "any", of: [reduced, staticsOf(reducer, node)] }
}

/** Fills in `this` for a class, and the function that stands for the class. */
export function reduceClassBody(reducer: Reducer, node: Class, owner: FunctionExpression): void {
  const props: Expression = {
    kind: "object",
    properties: [
      { spread: memberOf(staticsOf(reducer, node), "defaultProps") },
      { spread: { kind: "parameter", owner, index: 0 } },
    ],
  }
  const members = membersOf(reducer, node, false)
  const instance = reducer.instanceOf(node)
  instance.value = {
    kind: "object",
    properties: [{ spread: UNKNOWN }, ...members, { key: "props", value: props }],
  }
  const place = placeOf(reducer.reader, node)
  const render: CallExpression = members.some((each) => "key" in each && each.key === "render")
    ? { kind: "call", callee: memberOf(instance, "render"), args: [], place }
    : { kind: "call", callee: reducer.reduce(node.superClass), args: [props], place }
  owner.results = node.superClass ? [render] : [render, instance]
}
