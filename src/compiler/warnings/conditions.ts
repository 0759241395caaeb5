import type { Node } from "@babel/types"
import { contains, type Place } from "../errors/diagnostic.js"
import type { ClassPair } from "../flow/pairs.js"
import type { Origin } from "../flow/value.js"
import type { Located, Syntax } from "../read/syntax/reparse.js"
import { bindingOf, referencesTo } from "../read/syntax/scope.js"
import { ancestorsOf, closest, isFunction, spanOf, unwrap } from "../read/syntax/tree.js"
import { placeOfOrigin } from "./surprise-messages.js"

/** That an expression is truthy or, with `literals`, that it equals one of them. Or else the opposite. */
interface Condition {
  subject: string
  literals?: string[]
  holds: boolean
}

function conditionsIn(text: string, test: Node, holds: boolean): Condition[] {
  const node = unwrap(test)
  const textOf = (part: Node): string => text.slice(spanOf(part).start, spanOf(part).end)
  if (node.type === "UnaryExpression" && node.operator === "!")
    return conditionsIn(text, node.argument, !holds)
  if (node.type === "LogicalExpression" && node.operator === (holds ? "&&" : "||"))
    return [node.left, node.right].flatMap((part) => conditionsIn(text, part, holds))
  if (node.type === "LogicalExpression" && node.operator === "||") {
    // `size === "sm" || size === "md"` is one condition with two literals.
    const [a, b, more] = [node.left, node.right].flatMap((part) => conditionsIn(text, part, true))
    if (a?.literals && b?.literals && !more && a.subject === b.subject && a.holds && b.holds)
      return [{ ...a, literals: [...a.literals, ...b.literals] }]
  }
  if (node.type === "BinaryExpression" && /^[=!]==?$/.test(node.operator)) {
    const [subject, other] = [textOf(node.left), textOf(node.right)]
    const isEqual = holds === node.operator.startsWith("=")
    return "value" in node.right
      ? [{ subject, literals: [String(node.right.value)], holds: isEqual }]
      : [{ subject: `${subject} === ${other}`, holds: isEqual }]
  }
  return [{ subject: textOf(node), holds }]
}

/** What has to hold for a node's classes to be used. */
function conditionsAround({ source: { text }, tree, node }: Located): Condition[] {
  const path = [node, ...ancestorsOf(tree, node)]
  return path.slice(1).flatMap((parent, index) => {
    const child = path[index]
    if (parent.type === "LogicalExpression" && child === parent.right && parent.operator !== "??")
      return conditionsIn(text, parent.left, parent.operator === "&&")
    if (parent.type === "ObjectProperty" && child === parent.key)
      return conditionsIn(text, parent.value, true)
    const isBranching = parent.type === "ConditionalExpression" || parent.type === "IfStatement"
    return isBranching && child !== parent.test
      ? conditionsIn(text, parent.test, child === parent.consequent)
      : []
  })
}

/** The conditions of each way in which an origin gets into a join: directly, or by a variable's name. */
function waysInto(syntax: Syntax, origin: Origin, join: Place): Condition[][] {
  const written = syntax.at(placeOfOrigin(origin))
  if (!written) return [[]]
  const { source, tree, node } = written
  const own = conditionsAround(written)
  const holder = closest(
    tree,
    node,
    (each) => each.type === "VariableDeclarator" || isFunction(each),
  )
  const id = holder?.type === "VariableDeclarator" ? holder.id : undefined
  const binding = id?.type === "Identifier" && source === join.source && bindingOf(tree, id)
  const ways = (binding ? referencesTo(tree, binding) : [])
    .filter((name) => contains(join, spanOf(name)))
    .map((name) => [...own, ...conditionsAround({ ...written, node: name })])
  return ways.length > 0 ? ways : [own]
}

/** Nothing that is falsy equals such a literal, even loosely. */
const isWord = (literal: string): boolean => /^(?!false$)[a-z]/i.test(literal)

function contradicts(a: Condition, b: Condition): boolean {
  if (a.subject !== b.subject) return false
  if (!a.literals && !b.literals) return a.holds !== b.holds
  const [held, other] = a.holds ? [a, b] : [b, a]
  // `size === "sm"` and `!size`.
  if (!other.literals) return !other.holds && held.holds && Boolean(held.literals?.every(isWord))
  const isRuledOut = (literal: string): boolean => other.literals?.includes(literal) !== other.holds
  return held.holds && Boolean(held.literals?.every(isRuledOut))
}

/** Whether a pair is never on one element, as in `cx(open && wide, !open && narrow)`. */
export function excludeEachOther(
  syntax: Syntax,
  { earlier, later, join }: Pick<ClassPair, "earlier" | "later"> & { join: { place: Place } },
): boolean {
  if (placeOfOrigin(earlier).source !== placeOfOrigin(later).source) return false
  const laterWays = waysInto(syntax, later, join.place)
  return waysInto(syntax, earlier, join.place).every((first) =>
    laterWays.every((second) => first.some((a) => second.some((b) => contradicts(a, b)))),
  )
}
