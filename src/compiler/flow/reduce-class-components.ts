import type { Class, Node } from "@babel/types"
import { placeOf } from "../read/reader.js"
import { literalKey } from "../read/tree.js"
import {
  type CallExpression,
  type Expression,
  type FunctionExpression,
  memberOf,
  type Property,
  UNKNOWN,
} from "./expression.js"
import type { Reducer } from "./reduce.js"

// A class counts as a function of its props, which makes an instance and calls its `render`.

export const isClass = (node: Node): node is Class =>
  node.type === "ClassDeclaration" || node.type === "ClassExpression"

function membersOf(reducer: Reducer, { body }: Class): Property[] {
  return body.body.flatMap((member): Property[] => {
    if ((member.type !== "ClassMethod" && member.type !== "ClassProperty") || member.static)
      return []
    const key = literalKey(member.key, member.computed)
    if (key === undefined) return []
    const value =
      member.type === "ClassMethod" ? reducer.method(member) : reducer.reduce(member.value)
    return [{ key, value }]
  })
}

/** Fills in `this` for a class, and the function that stands for the class. */
export function reduceClassBody(reducer: Reducer, node: Class, owner: FunctionExpression): void {
  const props: Expression = { kind: "parameter", owner, index: 0 }
  const members = membersOf(reducer, node)
  const instance = reducer.instanceOf(node)
  instance.value = {
    kind: "object",
    properties: [{ spread: UNKNOWN }, ...members, { key: "props", value: props }],
  }
  const place = placeOf(reducer.reader, node)
  const render: CallExpression = members.some((each) => "key" in each && each.key === "render")
    ? { kind: "call", callee: memberOf(instance, "render"), args: [], place }
    : { kind: "call", callee: reducer.reduce(node.superClass), args: [props], place }
  owner.results = [render]
}
