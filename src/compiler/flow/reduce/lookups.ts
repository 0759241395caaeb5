import type { Node } from "@babel/types"
import type { Classes } from "../../read/lists/classes.js"
import type { Decision, Leaf } from "../../read/lists/lookup.js"
import { placeOf } from "../../read/reader.js"
import { type Expression, FALSE, memberOf, UNDEFINED } from "../expression.js"
import type { Reducer } from "./reduce.js"
import { plainText } from "./strings.js"

type Lookup = Classes & { kind: "lookup" }

/** The values that JavaScript turns into a property's name, such as `"1"` and `1`. */
function spellingsOf(reducer: Reducer, name: string, key: Node): Expression[] {
  const scalars = [true, false, null, undefined, Number(name)].filter((each) => `${each}` === name)
  return [
    plainText(reducer, name, key),
    ...scalars.map((value): Expression => ({ kind: "scalar", value })),
  ]
}

function reduceLeaf(reducer: Reducer, { lists, texts }: Lookup, { node, path }: Leaf): Expression {
  const list = path.length === 0 ? lists.get(texts.get(node) ?? "") : undefined
  if (list) return { kind: "list", list }
  return path.reduce<Expression>(
    (object, key) => memberOf(object, typeof key === "string" ? key : reducer.reduce(key)),
    reducer.reduce(node),
  )
}

/** A table becomes one test for each key, so that two lookups with one key stay in the same row. */
function reduceDecision(reducer: Reducer, lookup: Lookup, decision: Decision): Expression {
  const recur = (each: Decision): Expression => reduceDecision(reducer, lookup, each)
  switch (decision.kind) {
    case "leaf":
      return reduceLeaf(reducer, lookup, decision)
    case "missing":
      return UNDEFINED
    case "falsy":
      return { kind: "any", of: [FALSE, UNDEFINED] }
    case "if": {
      const [yes, no] = [recur(decision.yes), recur(decision.no)]
      if (!decision.test) return { kind: "any", of: [yes, no] }
      return { kind: "if", test: reducer.reduce(decision.test), yes, no }
    }
    case "keyed": {
      const left = reducer.reduce(decision.key)
      let no = recur(decision.otherwise)
      for (const [name, row] of [...decision.rows].reverse()) {
        const yes = recur(row)
        for (const right of spellingsOf(reducer, name, decision.key))
          no = { kind: "if", test: { kind: "equals", left, right }, yes, no }
      }
      return no
    }
  }
}

/** A function that gives this back is taken to give back a table too. */
const PROBE: Expression = { kind: "scalar", value: Math.PI }

export function reduceLookup(reducer: Reducer, lookup: Lookup): Expression {
  let yes = reduceDecision(reducer, lookup, lookup.decision)
  for (const wrapper of lookup.wrappers) {
    const place = placeOf(reducer.reader, wrapper)
    const left: Expression = { kind: "call", callee: reducer.reduce(wrapper), args: [PROBE], place }
    const test: Expression = { kind: "equals", left, right: PROBE }
    yes = { kind: "if", test, yes, no: { kind: "any", of: [yes, reducer.reduce(lookup.node)] } }
  }
  return yes
}
