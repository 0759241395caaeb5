import type { Node } from "@babel/types"
import { isHelperName } from "../aliased/class-libraries.js"
import { isClassKey } from "../definitions/definition.js"
import { type Call, isCall, literalKey, type Tree, unwrap, userOf } from "../syntax/tree.js"

export interface ClassLiteral {
  node: Node
  text: string
}

const isHelperCall = ({ callee }: Call): boolean => isHelperName(literalKey(callee) ?? "")

/** The parts of an expression whose strings become its classes. */
function partsOf(node: Node): (Node | null)[] {
  if (isCall(node)) return isHelperCall(node) ? node.arguments : []
  switch (node.type) {
    case "JSXExpressionContainer":
      return [node.expression]
    case "ConditionalExpression":
      return [node.consequent, node.alternate]
    case "BinaryExpression":
      return node.operator === "+" ? [node.left, node.right] : []
    case "LogicalExpression":
      return [node.left, node.right]
    case "TemplateLiteral":
      return [...node.quasis, ...node.expressions]
    case "ArrayExpression":
      return node.elements
    case "ObjectExpression":
      return node.properties
    case "ObjectProperty":
      return [node.key, node.value]
    default:
      return []
  }
}

/** The strings that are written as classes: in a class attribute, or for a function such as `cn` or `cva`. */
export function classLiteralsIn(tree: Tree): ClassLiteral[] {
  const attributes = tree.elements.flatMap((element) =>
    element.attributes.flatMap((each) =>
      each.type === "JSXAttribute" && isClassKey(String(each.name.name)) ? (each.value ?? []) : [],
    ),
  )
  // A result that is stored, as in an editor's options, may be saved and shown on another page.
  const calls = tree.calls.filter(
    (call) =>
      isHelperCall(call) && !/^(?:ObjectProperty|ArrayExpression)$/.test(userOf(tree, call).type),
  )
  const nodes = new Set<Node>([...attributes, ...calls])
  const literals: ClassLiteral[] = []
  for (const node of nodes) {
    if (node.type === "StringLiteral") literals.push({ node, text: node.value })
    else if (node.type === "TemplateElement") literals.push({ node, text: node.value.cooked ?? "" })
    else for (const part of partsOf(node)) if (part) nodes.add(unwrap(part))
  }
  return literals
}
