import type { Function as FunctionNode, Node } from "@babel/types"
import type { Library, Merge } from "../../../compiler/read/class-libraries.js"
import { ownerOf } from "../../../compiler/read/scope.js"
import { isCall, literalKey, unwrap, userOf } from "../../../compiler/read/tree.js"
import type { Script } from "../workspace.js"
import type { Evaluator } from "./evaluator.js"

/** The parameter that takes all the classes, if the function is a helper or one of cva's hooks. */
function inputOf({ tree }: Script, node: FunctionNode): string | undefined {
  const [parameter, other] = node.params
  if (!parameter || other || ownerOf(tree, node) !== tree.program) return undefined
  const user = node.type === "ObjectMethod" ? node : userOf(tree, node)
  const isHook = "key" in user && /^(?:onComplete|cx)$/.test(literalKey(user.key as Node) ?? "")
  const isDeclared = node.type === "FunctionDeclaration" || user.type === "VariableDeclarator"
  if (parameter.type === "RestElement")
    return isHook || isDeclared ? literalKey(parameter.argument) : undefined
  return isHook ? literalKey(parameter) : undefined
}

/** Recognises a function that only hands its arguments on, as `twMerge(clsx(inputs))` does. */
export function helperOf(
  evaluator: Evaluator,
  script: Script,
  helper: FunctionNode,
): Library | undefined {
  const name = inputOf(script, helper)
  const [statement, more] = helper.body.type === "BlockStatement" ? helper.body.body : []
  const result = statement?.type === "ReturnStatement" && !more ? statement.argument : helper.body
  let node = result && unwrap(result)
  if (name === undefined || !node || !isCall(node)) return undefined

  let merge: Merge = "none"
  const text = script.source.text.slice(node.start ?? 0, node.end ?? 0).replace(/\s+(?=[.)])/g, "")
  if (text.replaceAll("'", '"') === `${name}.filter(Boolean).join(" ")`)
    return { role: "join", name: "helper", merge }
  while (isCall(node)) {
    const [argument, second]: (Node | undefined)[] = node.arguments
    const library = argument && !second ? evaluator.libraryAt(script, node.callee) : undefined
    if (!argument || library?.role !== "join" || library.isMacro || library.isLite) return undefined
    if (library.merge !== "none") merge = library.merge
    node = unwrap(argument.type === "SpreadElement" ? argument.argument : argument)
  }
  return node.type === "Identifier" && node.name === name
    ? { role: "join", name: "helper", merge }
    : undefined
}
