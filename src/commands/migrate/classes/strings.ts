import type { Node } from "@babel/types"
import type { Script } from "../../../compiler/edit/script.js"
import { contains, displayPlace, type Span } from "../../../compiler/errors/diagnostic.js"
import { placeOf } from "../../../compiler/read/reader.js"
import { bindingOf, referencesTo } from "../../../compiler/read/syntax/scope.js"
import {
  ancestorsOf,
  closest,
  isCall,
  isMember,
  literalKey,
  type Name,
  spanOf,
  type Tree,
  unwrap,
  userOf,
} from "../../../compiler/read/syntax/tree.js"
import type { ConversionUnit } from "./units.js"
import { textOfLiteral } from "./write-literal.js"

const READERS = /^(?:includes|startsWith|endsWith|indexOf|match|replace|replaceAll|search)$/

/** The outermost expression whose value a node may be, as that of a conditional. */
function outcomeOf(tree: Tree, node: Node): Node {
  const user = userOf(tree, node)
  const isBranch = user.type === "ConditionalExpression" && unwrap(user.test) !== node
  const passesOn = isBranch || /^(?:LogicalExpression|JSXExpressionContainer)$/.test(user.type)
  return passesOn ? outcomeOf(tree, user) : node
}

export const isExported = (tree: Tree, declarator: Node): boolean =>
  ancestorsOf(tree, declarator)[1]?.type === "ExportNamedDeclaration"

/** The uses of the variable that an expression initialises. */
export function usesOfVariable(tree: Tree, declarator: Node | undefined): Name[] {
  const id = declarator?.type === "VariableDeclarator" ? declarator.id : undefined
  const binding = id?.type === "Identifier" ? bindingOf(tree, id) : undefined
  return binding ? referencesTo(tree, binding) : []
}

/** How a use of a string shows that a hashed name would not do in its place. */
function otherUseOf(
  tree: Tree,
  use: Node,
  text: string,
  calls: ConversionUnit[],
): string | undefined {
  const node = outcomeOf(tree, use)
  const user = userOf(tree, node)
  const isCompared = user.type === "BinaryExpression" && user.operator !== "+"
  const isRead =
    isMember(user) &&
    (unwrap(user.property) === node || READERS.test(literalKey(user.property) ?? ""))
  if (isCompared || isRead || user.type === "SwitchStatement") return "reads its text"
  // A word such as `fixed` or `grid` has other meanings, where `p-4 flex` has none.
  const isWord = /^[a-z]+$/.test(text)
  if (!isWord || calls.some(({ place }) => contains(place, spanOf(use)))) return undefined
  const isProp = user.type === "JSXAttribute" && !/class/i.test(String(user.name.name))
  const isPassed = use.type === "Identifier" && (isCall(user) || user.type === "ObjectProperty")
  return isProp || isPassed ? "also uses it as something other than classes" : undefined
}

function reasonToStayPlain(
  script: Script,
  node: Node,
  calls: ConversionUnit[],
): string | undefined {
  const { tree } = script
  const user = userOf(tree, outcomeOf(tree, node))
  const text = node.type === "StringLiteral" ? node.value : ""
  if (user.type === "ObjectProperty" && user.key === node) return "It is the key of an object."
  if (user.type === "TSEnumMember") return "It is a member of an enum."
  if ("operator" in user && /^\+=?$/.test(String(user.operator)))
    return "It is part of a sum, and `tw` would not keep its spaces."
  if (/`|\$\{|\\$/.test(text)) return "It cannot be written as a raw template."
  const isType = (each: Node): boolean =>
    each.type === "TSLiteralType" && literalKey(each.literal) === text
  if (user.type !== "JSXAttribute" && [...tree.parents.keys()].some(isType))
    return "A type names this string, and `tw` gives any `string`."
  for (const use of [node, ...usesOfVariable(tree, user)]) {
    const how = otherUseOf(tree, use, text, calls)
    if (how) return `${displayPlace(placeOf(script, use))} ${how}.`
  }
  return undefined
}

/** Whether a string is in a variable that is exported or has several uses. */
function isShared(tree: Tree, node: Node): boolean {
  const declarator = closest(tree, node, ({ type }) =>
    /^VariableDeclarator$|^JSX|Function/.test(type),
  )
  if (declarator?.type !== "VariableDeclarator") return false
  return isExported(tree, declarator) || usesOfVariable(tree, declarator).length > 1
}

/** The string, or the outermost template, that has to be compiled for a literal to be. */
export function stringUnitOf(
  script: Script,
  literal: Node,
  calls: ConversionUnit[],
): ConversionUnit {
  let node = literal
  for (const each of ancestorsOf(script.tree, literal)) {
    if (each.type === "TemplateLiteral") node = each
    else if (!/^(?:Conditional|Logical|Parenthesized)Expression$/.test(each.type)) break
  }
  const hasHoles = node.type === "TemplateLiteral" && node.expressions.length > 0
  const reason = textOfLiteral(literal) && reasonToStayPlain(script, node, calls)
  return {
    kind: hasHoles ? "template" : "string",
    place: placeOf(script, node),
    refusal: reason ? { reason } : undefined,
    isShared: isShared(script.tree, node),
    dependents: [],
  }
}

/** Whether a literal is in a constant that nothing but some spans can see. */
export function isOnlyUsedIn(tree: Tree, literal: Node, spans: Span[], depth = 4): boolean {
  if (spans.some((span) => contains(span, spanOf(literal)))) return true
  const declarator = closest(tree, literal, ({ type }) => type === "VariableDeclarator")
  if (!declarator || depth === 0) return false
  if (isExported(tree, declarator)) return false
  const uses = usesOfVariable(tree, declarator)
  return uses.length > 0 && uses.every((use) => isOnlyUsedIn(tree, use, spans, depth - 1))
}
