import type { ArrayExpression, Node, ObjectExpression, ObjectProperty } from "@babel/types"
import { contains } from "../../compiler/errors/diagnostic.js"
import { bindingOf, referencesTo, returnedBy } from "../../compiler/read/syntax/scope.js"
import {
  isFunction,
  isMember,
  literalKey,
  memberOf,
  spanOf,
  type Tree,
  unwrap,
} from "../../compiler/read/syntax/tree.js"
import type { ConfigFile } from "./config-file.js"

/** Thrown where an edit might be without effect or do harm. The message completes "because …". */
export class Unsafe extends Error {}

const comesFrom = (specifier: string): Unsafe =>
  new Unsafe(`its config comes from \`${specifier}\``)

/** The module that an expression, or the function that it calls, is imported or required from. */
function moduleOf(tree: Tree, expression: Node, seen = new Set<Node>()): string | undefined {
  const node = unwrap(expression)
  if (seen.has(node)) return undefined
  seen.add(node)
  if (isMember(node)) return moduleOf(tree, node.object, seen)
  if (node.type === "CallExpression") {
    const [first] = node.arguments
    const isRequire = literalKey(node.callee) === "require" && first?.type === "StringLiteral"
    return isRequire ? first.value : moduleOf(tree, node.callee, seen)
  }
  const binding = node.type === "Identifier" ? bindingOf(tree, node) : undefined
  if (binding?.kind === "import") return binding.specifier
  return binding?.kind === "variable" && binding.init
    ? moduleOf(tree, binding.init, seen)
    : undefined
}

/** The expression that a config file exports. */
export function exportOf({ tree, isJson }: ConfigFile): Node {
  const { body } = tree.program
  if (isJson && body[0]?.type === "ExpressionStatement") return body[0].expression
  for (const statement of body) {
    if (statement.type === "ExportDefaultDeclaration") return statement.declaration
    if (statement.type === "TSExportAssignment") return statement.expression
    if (statement.type !== "ExportNamedDeclaration") continue
    const specifier = statement.specifiers.find((each) => literalKey(each.exported) === "default")
    if (specifier && statement.source) throw comesFrom(statement.source.value)
    if (specifier?.type === "ExportSpecifier") return specifier.local
  }
  // Set-up wizards append `module.exports = wrap(module.exports)`, so the last assignment counts.
  const mentions: Node[] = (tree.names.get("module") ?? []).flatMap(
    (id) => memberOf(tree, id) ?? [],
  )
  const last = body
    .map((statement) => (statement.type === "ExpressionStatement" ? statement.expression : null))
    .findLast((node) => node?.type === "AssignmentExpression" && mentions.includes(node.left))
  if (last?.type !== "AssignmentExpression")
    throw new Unsafe("it has no `export default` or `module.exports =` at its top level")
  if (mentions.some(({ start }) => Number(start) > Number(last.end)))
    throw new Unsafe("`module.exports` is changed after it is assigned")
  return last.right
}

/** Looks through type assertions and through the names of constants and functions. */
function valueOfName(tree: Tree, expression: Node, seen = new Set<Node>()): Node {
  const node = unwrap(expression)
  const binding = node.type === "Identifier" && !seen.has(node) && bindingOf(tree, node)
  if (!binding) return node
  if (binding.kind === "function") return binding.node
  if (binding.kind !== "variable" || !binding.init || binding.path.length > 0) return node
  const isOverwritten = referencesTo(tree, binding).some((id) => {
    const member = memberOf(tree, id)
    const target =
      member && literalKey(member.property, member.computed) === "plugins" ? member : id
    const user = tree.parents.get(target)
    return user?.type === "AssignmentExpression" && user.left === target
  })
  return isOverwritten ? node : valueOfName(tree, binding.init, seen.add(node))
}

/** The packages whose `defineConfig` and `mergeConfig` take the config as the tool itself reads it. */
const TOOLS = /^(?:(?:rolldown-)?vite|vite-plus|vitest|astro|nuxt)(?:\/config)?$/

function resultsOf(tree: Tree, node: Node): Node[] | undefined {
  if (node.type === "ConditionalExpression") return [node.consequent, node.alternate]
  if (node.type === "AwaitExpression") return [node.argument]
  if (isFunction(node)) return returnedBy(tree, node)
  if (node.type !== "CallExpression") return undefined
  const name = literalKey(isMember(node.callee) ? node.callee.property : node.callee) ?? ""
  if (!/^(?:define(?:Config|NuxtConfig|Project)|mergeConfig)$/.test(name)) return undefined
  const from = moduleOf(tree, node.callee)
  if (from !== undefined && !TOOLS.test(from))
    throw new Unsafe(`\`${name}\` comes from \`${from}\`, which may expect the plugins elsewhere`)
  if (from === undefined && node.callee.type === "Identifier" && bindingOf(tree, node.callee))
    return undefined
  // Vite's `mergeConfig` joins the two lists of plugins, so either config will do.
  return name === "mergeConfig" ? node.arguments.slice(1, 2) : node.arguments.slice(0, 1)
}

/** Every object literal that an expression can give as the config. */
export function objectsOf(tree: Tree, expression: Node): ObjectExpression[] {
  const pending = new Set([valueOfName(tree, expression)])
  for (const node of pending) {
    if (node.type === "ObjectExpression") continue
    const results = resultsOf(tree, node)
    const from = results ? undefined : moduleOf(tree, node)
    if (from !== undefined) throw comesFrom(from)
    if (!results?.length) throw new Unsafe("the config is not written out in this file")
    for (const result of results) pending.add(valueOfName(tree, result))
  }
  return [...pending].filter((node) => node.type === "ObjectExpression")
}

/** The property that decides the value of `key`, or nothing if the object certainly has none. */
export function propertyOf(object: ObjectExpression, key: string): ObjectProperty | undefined {
  for (const property of object.properties.toReversed()) {
    const name =
      property.type === "SpreadElement" ? undefined : literalKey(property.key, property.computed)
    if (name === key && property.type === "ObjectProperty") return property
    if (name === key || name === undefined)
      throw new Unsafe(`\`${key}\` may come from a spread or be computed`)
  }
  return undefined
}

/** The array literal behind an expression, also in `[…].filter(Boolean)` and `[…].concat(…)`. */
export function arrayOf(tree: Tree, expression: Node): ArrayExpression | undefined {
  const node = valueOfName(tree, expression)
  if (node.type === "ArrayExpression") return node
  if (node.type !== "CallExpression" || !isMember(node.callee)) return undefined
  const inner = unwrap(node.callee.object)
  const keepsItems = /^(?:filter|concat)$/.test(literalKey(node.callee.property) ?? "")
  return keepsItems && inner.type !== "Identifier" ? arrayOf(tree, inner) : undefined
}

/** Whether a string that passes the test stands anywhere in `node`. Comments do not count. */
export function hasString({ tree }: ConfigFile, node: Node, test: RegExp): boolean {
  return [...tree.parents.keys()].some(
    (each) =>
      each.type === "StringLiteral" &&
      test.test(each.value) &&
      contains(spanOf(node), spanOf(each)),
  )
}
