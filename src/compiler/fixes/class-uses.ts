import type { Node, TemplateLiteral } from "@babel/types"
import { classFunctionOf } from "../read/aliased/class-libraries.js"
import { bindingOf, referencesTo } from "../read/syntax/scope.js"
import {
  type Call,
  isCall,
  literalKey,
  memberOf,
  type Name,
  type Tree,
  unwrap,
  userOf,
} from "../read/syntax/tree.js"

const CLASS_NAME = /^class(?:Names?|es)?$|Class(?:Names?|es)?$/

/** Variables and functions that hand a value on, one after another. It also ends cycles. */
const LONGEST_ROUTE = 8

/** Whether white space parts each hole of a template from its neighbours. */
const hasWholeHoles = ({ quasis }: TemplateLiteral): boolean =>
  quasis.every(
    ({ value: { raw } }, index) =>
      (index === 0 || /^\s/.test(raw) || (raw === "" && index === quasis.length - 1)) &&
      (index === quasis.length - 1 || /\s$/.test(raw) || (raw === "" && index === 0)),
  )

/** Every use of a name, unless other files can use it too, or its type may ask for a literal. */
function usesOf(tree: Tree, id: Node): Name[] | undefined {
  if (id.type !== "Identifier") return undefined
  const declaration = tree.parents.get(tree.parents.get(id) as Node) as Node
  if (tree.parents.get(declaration)?.type === "ExportNamedDeclaration") return undefined
  const type = id.typeAnnotation?.type === "TSTypeAnnotation" && id.typeAnnotation.typeAnnotation
  if (type && type.type !== "TSStringKeyword") return undefined
  const binding = bindingOf(tree, id)
  return binding && referencesTo(tree, binding)
}

const nameIsOnlyClasses = (tree: Tree, id: Node | undefined, depth: number): boolean =>
  (id && usesOf(tree, id)?.every((use) => isOnlyClasses(tree, use, depth + 1))) ?? false

function argumentIsOnlyClasses(tree: Tree, call: Call, node: Node, depth: number): boolean {
  const callee = unwrap(call.callee)
  const index = call.arguments.findIndex((each) => unwrap(each) === node)
  const binding = callee.type === "Identifier" && index >= 0 && bindingOf(tree, callee)
  if (!binding) return false
  if (binding.kind === "import") {
    const { role, merge, isMacro } = classFunctionOf(binding.specifier, binding.imported)
    return role === "join" && merge === "none" && (isMacro || isOnlyClasses(tree, call, depth))
  }
  const target =
    binding.kind === "function" ? binding.node : binding.kind === "variable" && binding.init
  if (!target || !("params" in target)) return false
  return nameIsOnlyClasses(tree, target.params[index], depth)
}

/** For a member of `classNames={{ … }}`, or of a table such as `const sizes = { … }`. */
function memberIsOnlyClasses(
  tree: Tree,
  object: Node,
  key: string | undefined,
  depth: number,
): boolean {
  const user = userOf(tree, object)
  if (user.type === "JSXExpressionContainer") return isOnlyClasses(tree, object, depth)
  const uses = user.type === "VariableDeclarator" ? usesOf(tree, user.id) : undefined
  if (!uses) return false
  return uses.every((use) => {
    const member = memberOf(tree, use)
    if (!member) return userOf(tree, userOf(tree, use)).type === "TSTypeOperator"
    const read = literalKey(member.property, member.computed)
    const isOther = read !== undefined && key !== undefined && read !== key
    return isOther || isOnlyClasses(tree, member, depth + 1)
  })
}

/** Whether its own file shows that a value is used as classes and as nothing else. */
export function isOnlyClasses(tree: Tree, node: Node, depth = 0): boolean {
  if (depth > LONGEST_ROUTE) return false
  const user = userOf(tree, node)
  const goesOn = (): boolean => isOnlyClasses(tree, user, depth)
  if (isCall(user)) return argumentIsOnlyClasses(tree, user, node, depth)
  switch (user.type) {
    case "JSXAttribute":
      return user.name.type === "JSXIdentifier" && CLASS_NAME.test(user.name.name)
    case "JSXExpressionContainer":
    case "ArrayExpression":
    case "LogicalExpression":
      return goesOn()
    case "ConditionalExpression":
      return unwrap(user.test) === node || goesOn()
    case "TemplateLiteral":
      return hasWholeHoles(user) && goesOn()
    case "VariableDeclarator":
      return nameIsOnlyClasses(tree, user.id, depth)
    case "AssignmentPattern":
      return nameIsOnlyClasses(tree, user.left, depth)
    case "ObjectProperty": {
      if (unwrap(user.value) !== node) return false
      const [object, key] = [userOf(tree, user), literalKey(user.key, user.computed)]
      const isProp = CLASS_NAME.test(key ?? "") && isCall(userOf(tree, object))
      return isProp || memberIsOnlyClasses(tree, object, key, depth)
    }
    default:
      return false
  }
}
