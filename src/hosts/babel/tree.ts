import path from "node:path"
import type { BabelFile, NodePath, types } from "@babel/core"
import type { Node } from "@babel/types"
import { packageOfFile } from "../../compiler/config/package.js"
import { ALL_LEFT } from "../../compiler/read/aliased/file-verdict.js"
import { mayNeedRewrite } from "../../compiler/read/find/pre-filter.js"
import { namingOf } from "../../compiler/read/lists/name.js"
import { type Reading, readProgram } from "../../compiler/read/read-program.js"
import { parseGenerated } from "../../compiler/read/syntax/parse.js"
import { type Code, fillingOf, withHoles } from "../../compiler/rewrite/code.js"
import { type Plan, planRewrite } from "../../compiler/rewrite/plan.js"
import { withVerdict } from "../../compiler/transform.js"
import { isJudged } from "../shared/running.js"
import { staysPlain, warnIfUnscanned } from "../shared/scan-check.js"
import { staysInTests } from "../shared/tests.js"

export interface BabelApi {
  types: typeof types
}

/** Generated nodes must not carry positions in the generated text into the source map. */
function parseStatements({ types }: BabelApi, text: string): types.Statement[] {
  const program = parseGenerated(text)
  types.traverseFast(program, (node) => {
    node.start = node.end = node.loc = null
    for (const comment of node.leadingComments ?? [])
      comment.start = comment.end = comment.loc = undefined
    node.trailingComments = node.innerComments = null
  })
  return program.body as types.Statement[]
}

/** A copy of a node with the plan's replacements made, at any depth. */
function compiledCopy(babel: BabelApi, plan: Plan, node: Node): Node {
  const code = plan.replacements.get(node)
  if (code) return buildExpression(babel, plan, code, node)
  const copy = babel.types.cloneNode(node as types.Node, false)
  const compile = (child: Node | null): Node | null => child && compiledCopy(babel, plan, child)
  for (const key of babel.types.VISITOR_KEYS[node.type] ?? []) {
    const child = Reflect.get(node, key)
    Reflect.set(copy, key, Array.isArray(child) ? child.map(compile) : compile(child))
  }
  return copy as Node
}

function buildExpression(babel: BabelApi, plan: Plan, code: Code, original: Node): Node {
  const statement = parseStatements(babel, `x = ${withHoles(code)}`)[0] as types.ExpressionStatement
  const holes: [Node, types.TraversalAncestors[number]][] = []
  babel.types.traverse(statement, (node, ancestors) => {
    const filling = node.type === "Identifier" ? fillingOf(code, node.name) : undefined
    const parent = ancestors.at(-1)
    if (filling && parent) holes.push([filling, { ...parent }])
  })
  for (const [filling, { node, key, index }] of holes) {
    const compiled = compiledCopy(babel, plan, filling)
    if (index === undefined) Reflect.set(node, key, compiled)
    else Reflect.get(node, key)[index] = compiled
  }
  const expression = (statement.expression as types.AssignmentExpression).right
  expression.loc = original.loc
  return expression as Node
}

function applyPlan(babel: BabelApi, program: NodePath<types.Program>, plan: Plan): void {
  const statements = new Map<Node, NodePath>()
  const replacements = new Map<NodePath, Node>()
  program.traverse({
    enter(each) {
      const node = each.node as Node
      if (plan.imports.has(node) || node === plan.prelude.before) statements.set(node, each)
      if (!plan.replacements.has(node) || each.findParent((outer) => replacements.has(outer)))
        return
      replacements.set(each, compiledCopy(babel, plan, node))
    },
  })
  for (const [each, expression] of replacements) each.replaceWith(expression as types.Node)
  const { before, text } = plan.prelude
  if (text) statements.get(before)?.insertBefore(parseStatements(babel, text))
  for (const [node, types] of plan.imports) {
    const each = statements.get(node)
    // Babel takes a name that the new statements import again for a second declaration.
    for (const name in each?.getBindingIdentifiers()) each?.scope.removeBinding(name)
    if (types) each?.replaceWithMultiple(parseStatements(babel, types))
    else each?.remove()
  }
  program.scope.crawl()
}

/** Class names depend on a macro's parent, and the CSS pass sees no nodes for parentheses. */
function dropParentheses(program: NodePath<types.Program>): void {
  program.traverse({
    ParenthesizedExpression: { exit: (each) => void each.replaceWith(each.node.expression) },
  })
}

/** Compiles the macros in Babel's own tree. `check` sees what was read before anything changes. */
export function compileBabelFile(
  babel: BabelApi,
  file: BabelFile,
  check?: (reading: Reading) => void,
): void {
  const { filename, caller, cwd = process.cwd() } = file.opts
  const source = { file: filename ?? path.join(cwd as string, "unknown.js"), text: file.code ?? "" }
  if (source.text && !mayNeedRewrite(source.text, source.file)) return
  if (file.opts.parserOpts?.createParenthesizedExpressions) dropParentheses(file.path)
  const naming = namingOf(packageOfFile(source.file))
  const reading = readProgram(file.path.node as Parameters<typeof readProgram>[0], source, naming)
  check?.(reading)
  const isTest = caller?.name === "babel-jest"
  const stays = isJudged(source.file) || (isTest && staysInTests(source.file))
  const plan = planRewrite(withVerdict(reading, stays ? ALL_LEFT : undefined))
  if (!plan || staysPlain(source.text, source.file)) return
  applyPlan(babel, file.path, plan)
  warnIfUnscanned(source.file, cwd as string)
}
