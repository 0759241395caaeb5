import type { Node } from "@babel/types"
import type { Classes } from "../read/lists/classes.js"
import { classesOf } from "../read/lists/list.js"
import { type Code, concatenate, js, literal, objectLiteral, parenthesize } from "./code.js"
import type { Runtime } from "./runtime.js"

interface Context {
  runtime: Runtime
  /** Calls of definitions whose result is already known. */
  folded: Map<Node, string>
}

/** Known text, or code for a string. Either is empty or starts with a space. */
export type Term = string | Code

function mergeTerms(terms: Term[]): Term[] {
  const merged: Term[] = []
  for (const term of terms) {
    const last = merged.at(-1)
    if (typeof term === "string" && typeof last === "string")
      merged[merged.length - 1] = last + term
    else if (term !== "") merged.push(term)
  }
  return merged
}

export function spaced(classes: string): string {
  return classes && ` ${classes}`
}

/** The terms as one expression, with its leading space. */
export function concatenateTerms(terms: Term[]): Code {
  return concatenate(
    mergeTerms(terms).map((term) => (typeof term === "string" ? [literal(term)] : term)),
  )
}

/** The terms as a finished class string. */
export function finishTerms(terms: Term[]): Code {
  const [first = "", ...rest] = mergeTerms(terms)
  if (typeof first === "string") return concatenateTerms([first.slice(1), ...rest])
  return rest.length > 0 ? js`(${concatenateTerms(terms)}).slice(1)` : js`${first}.slice(1)`
}

/** Code for a value that is truthy or nullish exactly when the written one is. */
function operandOf(context: Context, classes: Classes): Code {
  switch (classes.kind) {
    case "list":
      return [literal(classesOf(classes.list) || [])]
    case "value":
    case "nothing":
      return js`(${classes.node})`
    case "lookup": {
      const rows = objectLiteral([...classes.lists].map(([text, list]) => [text, classesOf(list)]))
      return js`${context.runtime.helper("pick")}(${parenthesize(classes.node)}, ${rows})`
    }
    case "and":
      return js`((${classes.test}) && ${operandOf(context, classes.yes)})`
    case "if":
      return js`((${classes.test}) ? ${operandOf(context, classes.yes)} : ${operandOf(context, classes.no)})`
    case "or":
      return js`(${operandOf(context, classes.left)} ${classes.operator} ${operandOf(context, classes.right)})`
    default: {
      const code = finishTerms(termsOf(context, classes))
      return classes.kind === "all" && classes.isText ? js`(${code})` : js`[${code}]`
    }
  }
}

function termsOf(context: Context, classes: Classes): Term[] {
  const join = (value: Code): Term[] => {
    const inHole = "inHole" in classes && classes.inHole
    return [js`${context.runtime.helper("join")}(${inHole ? js`"" + (${value})` : value})`]
  }
  const branch = (each: Classes): Code => concatenateTerms(termsOf(context, each))
  switch (classes.kind) {
    case "list":
      return [spaced(classesOf(classes.list))]
    case "nothing":
      return []
    case "all":
      return classes.items.flatMap((item) => termsOf(context, item))
    case "and":
      return [js`(${parenthesize(classes.test)} ? ${branch(classes.yes)} : "")`]
    case "if":
      return [js`(${parenthesize(classes.test)} ? ${branch(classes.yes)} : ${branch(classes.no)})`]
    case "or":
    case "lookup":
      return join(operandOf(context, classes))
    case "entry":
      return join(js`{ [${parenthesize(classes.key)}]: ${parenthesize(classes.test)} }`)
    case "value": {
      const { node, spread, pieces } = classes
      if (pieces) {
        const terms = pieces.map((each) =>
          typeof each === "string" ? [literal(each)] : js`(${each})`,
        )
        return [js`(${concatenate([['" "'], ...terms])})`]
      }
      if (spread)
        return join(
          spread === "array" ? js`[...${parenthesize(node)}]` : js`{ ...${parenthesize(node)} }`,
        )
      const known = context.folded.get(node)
      return known === undefined ? join(parenthesize(node)) : [spaced(known)]
    }
  }
}

/** The expression that replaces a use of `cx` or `tw`. */
export function generateClasses(context: Context, classes: Classes): Code {
  return finishTerms(termsOf(context, classes))
}
