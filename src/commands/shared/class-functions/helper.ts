import type { Function as FunctionNode, Node } from "@babel/types"
import type { Script } from "../../../compiler/edit/script.js"
import { codeOf } from "../../../compiler/edit/script.js"
import type { ClassFunction, Merge } from "../../../compiler/read/aliased/class-libraries.js"
import { ownerOf, returnedBy } from "../../../compiler/read/syntax/scope.js"
import {
  type Call,
  isCall,
  literalKey,
  unwrap,
  userOf,
} from "../../../compiler/read/syntax/tree.js"
import { objectAt, propertiesOf } from "./objects.js"

/** Tells which library's function a callee is, if any. */
export type ClassFunctionAt = (callee: Node) => ClassFunction | undefined

/** The merger that a tailwind-variants config asks for. */
export function mergeUnder(script: Script, config: Node | undefined, merge: Merge): Merge {
  const properties = propertiesOf(script, config)
  const flag = properties.get("twMerge")
  if (merge === "none" || (flag?.type === "BooleanLiteral" && !flag.value)) return "none"
  return properties.has("twMergeConfig") ? "custom" : merge
}

/** The parameter that takes all the classes, if the function is a helper or one of cva's hooks. */
function inputOf({ tree }: Script, node: FunctionNode): string | undefined {
  const [parameter, other] = node.params
  if (!parameter || other) return undefined
  if (parameter.type === "RestElement") return literalKey(parameter.argument)
  const user = node.type === "ObjectMethod" ? node : userOf(tree, node)
  const isHook = "key" in user && /^(?:onComplete|cx)$/.test(literalKey(user.key as Node) ?? "")
  return isHook ? literalKey(parameter) : undefined
}

function joinHelperOf(
  script: Script,
  input: string,
  result: Call,
  libraryAt: ClassFunctionAt,
): ClassFunction | undefined {
  const text = codeOf(script.source, result).replace(/\s+(?=[.)])/g, "")
  let merge: Merge = "none"
  if (text.replaceAll("'", '"') === `${input}.filter(Boolean).join(" ")`)
    return { role: "join", name: "helper", merge }
  // tailwind-variants takes its config in a second call: `cnMerge(...inputs)(config)`.
  const config = isCall(result.callee) ? result.arguments[0] : undefined
  let node: Node = isCall(result.callee) ? result.callee : result
  while (isCall(node)) {
    const [argument, second]: (Node | undefined)[] = node.arguments
    const library = argument && !second ? libraryAt(node.callee) : undefined
    if (!argument || library?.role !== "join" || library.isMacro || library.isLite) return undefined
    if (library.merge !== "none") merge = mergeUnder(script, config, library.merge)
    node = unwrap(argument.type === "SpreadElement" ? argument.argument : argument)
  }
  return literalKey(node) === input ? { role: "join", name: "helper", merge } : undefined
}

function tvWrapperOf(
  script: Script,
  wrapper: FunctionNode,
  result: Call,
  library: ClassFunction,
  isOnlyStatement: boolean,
): ClassFunction | undefined {
  const [options, config] = result.arguments
  const input = wrapper.params[0] && literalKey(wrapper.params[0])
  if (!options || !input) return undefined
  const parts = objectAt(options)?.properties ?? [options]
  const isInput = (part: Node): boolean =>
    literalKey(unwrap(part.type === "SpreadElement" ? part.argument : part)) === input
  if (!parts.some(isInput)) return undefined
  const merge = mergeUnder(script, config, library.merge)
  const isPure =
    isOnlyStatement &&
    parts.length === 1 &&
    !codeOf(script.source, result).includes("responsiveVariants")
  const refusal = "It goes through a wrapper of `tv` that does more than configure the merger."
  return { ...library, name: "helper", merge, ...(isPure ? {} : { refusal }) }
}

/**
 * What a project's own function stands for: a helper that only joins and merges, as
 * `twMerge(clsx(inputs))` does, or a wrapper of `tv`. A wrapper that does more has a `refusal`.
 */
export function recogniseHelper(
  script: Script,
  helper: FunctionNode,
  libraryAt: ClassFunctionAt,
): ClassFunction | undefined {
  const { tree } = script
  const [returned, other] = returnedBy(tree, helper)
  const result = returned && unwrap(returned)
  if (!result || other || !isCall(result) || ownerOf(tree, helper) !== tree.program)
    return undefined
  const isOnlyStatement = helper.body.type !== "BlockStatement" || helper.body.body.length === 1
  const library = libraryAt(result.callee)
  if (library?.role === "define" && library.isTv)
    return tvWrapperOf(script, helper, result, library, isOnlyStatement)
  const input = isOnlyStatement ? inputOf(script, helper) : undefined
  return input === undefined ? undefined : joinHelperOf(script, input, result, libraryAt)
}
