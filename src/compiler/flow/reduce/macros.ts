import type { Node } from "@babel/types"
import {
  BASE_SLOT,
  type Choice,
  CLASS_PROPS,
  type ImportedList,
} from "../../read/definitions/definition.js"
import type { DefinitionMacro } from "../../read/definitions/definition-macro.js"
import type { Classes } from "../../read/lists/classes.js"
import type { Macro } from "../../read/macro.js"
import { placeOf } from "../../read/reader.js"
import type { Call } from "../../read/syntax/tree.js"
import { type Expression, FALSE, partsOf, UNDEFINED, UNKNOWN } from "../expression.js"
import { reduceLookup } from "./lookups.js"
import type { Reducer } from "./reduce.js"

function isProps(expression: Expression, depth = 0): boolean {
  if (expression.kind === "parameter") return expression.index === 0
  const passesOn = /^(?:variable|rest|fallback)$/.test(expression.kind) && depth < 8
  return passesOn && isProps(partsOf(expression)[0] as Expression, depth + 1)
}

/** The uses of a component's own `className` inside some expressions. */
function callerPropsIn(items: Expression[]): Expression[] {
  const found: Expression[] = []
  const reached = new Set(items)
  for (const each of reached) {
    const isClassProp = each.kind === "member" && CLASS_PROPS.includes(each.key as string)
    if (isClassProp && isProps(each.of)) found.push(each)
    else if (each.kind !== "function" && !(each.kind === "variable" && !each.owner))
      for (const part of partsOf(each)) reached.add(part)
  }
  return found
}

function calleeOf(reducer: Reducer, call: Node): Expression | "macro" {
  return reducer.reader.uses.get(call)?.alias ? reducer.reduce((call as Call).callee) : "macro"
}

function reduceClasses(reducer: Reducer, classes: Classes, node: Node): Expression {
  const recur = (each: Classes): Expression => reduceClasses(reducer, each, node)
  switch (classes.kind) {
    case "list":
      return { kind: "list", list: classes.list }
    case "nothing":
      return UNDEFINED
    case "value": {
      const [prefix] = classes.pieces ?? []
      if (prefix) return typeof prefix === "string" ? { kind: "unknown", prefix } : UNKNOWN
      const value = reducer.reduce(classes.node)
      return classes.spread === "array" ? { kind: "spread", of: value } : value
    }
    case "lookup":
      return reduceLookup(reducer, classes)
    case "entry":
      return {
        kind: "if",
        test: reducer.reduce(classes.test),
        yes: reducer.reduce(classes.key),
        no: FALSE,
      }
    case "and":
      return { kind: "if", test: reducer.reduce(classes.test), yes: recur(classes.yes), no: FALSE }
    case "if":
      return {
        kind: "if",
        test: reducer.reduce(classes.test),
        yes: recur(classes.yes),
        no: recur(classes.no),
      }
    case "or":
      return {
        kind: "fallback",
        operator: classes.operator,
        value: recur(classes.left),
        fallback: recur(classes.right),
      }
    case "all": {
      const items = classes.items.map(recur)
      const callee = classes.call && calleeOf(reducer, classes.call)
      if (items.length === 1 && items[0]?.kind === "list" && typeof callee !== "object")
        return items[0]
      const callerProps = callerPropsIn(items.slice(0, -1))
      return {
        kind: "join",
        items,
        isMacro: true,
        callerProps,
        callee,
        place: placeOf(reducer.reader, node),
      }
    }
  }
}

/** A value that may be a map of slots gives each slot its member, and `base` itself too. */
function reduceImported(
  reducer: Reducer,
  { node, slots }: ImportedList,
  { slot }: Choice,
): Expression {
  const value = reducer.reduce(node)
  if (!slots) return value
  const member: Expression = { kind: "member", of: value, key: slot }
  return slot === BASE_SLOT ? { kind: "any", of: [value, member] } : member
}

function reduceDefinition(reducer: Reducer, macro: DefinitionMacro): Expression {
  const { definition, parents, styled } = macro
  return {
    kind: "definition",
    definition,
    callee: calleeOf(reducer, macro.node),
    parents: parents.map((parent) => reducer.reduce(parent)),
    imported: new Map(
      [...macro.imported].map(([choice, list]) => [choice, reduceImported(reducer, list, choice)]),
    ),
    styled: styled && { tag: reducer.reduce(styled.tag), attrs: reducer.reduce(styled.attrs) },
  }
}

export function reduceMacro(reducer: Reducer, macro: Macro): Expression {
  return macro.kind === "classes"
    ? reduceClasses(reducer, macro.classes, macro.node)
    : reduceDefinition(reducer, macro)
}
