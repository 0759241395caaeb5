import type { Node } from "@babel/types"
import MagicString from "magic-string"
import { componentOf } from "../read/markup/component.js"
import { ancestorsOf, closest, isWithin, spanOf, type Tree } from "../read/syntax/tree.js"
import { type Code, knownTextOf } from "./code.js"
import { escapeAt } from "./escape-in-markup.js"
import type { Plan } from "./plan.js"

/** Parents under which any expression can stand without parentheses. */
const LOOSE_PARENTS =
  /^(?:VariableDeclarator|JSXExpressionContainer|ObjectProperty|ReturnStatement|ArrayExpression|ArrowFunctionExpression|TemplateLiteral|AssignmentPattern|ExportDefaultDeclaration|ClassProperty)$/

/** Makes generated code safe to stand where `node` stood. */
function fit(tree: Tree, node: Node, code: Code): Code {
  const parent = tree.parents.get(node) as Node
  const isArgument = "arguments" in parent && (parent.arguments as Node[]).includes(node)
  if (
    parent.type !== "ExpressionStatement" &&
    (isArgument || LOOSE_PARENTS.test(parent.type) || knownTextOf(code) !== undefined)
  )
    return code
  // Without semicolons, a statement that starts with "(" would continue the one before it.
  const statement = closest(tree, node, ({ type }) => type === "ExpressionStatement")
  const opensLine =
    statement &&
    statement.start === node.start &&
    /^(?:Program|BlockStatement|SwitchCase|StaticBlock|TSModuleBlock)$/.test(
      tree.parents.get(statement)?.type ?? "",
    )
  return [opensLine ? ";(" : "(", ...code, ")"]
}

/** Svelte gives the lines of its warnings in the text that it is handed, with no source map. */
const keepsLines = (tree: Tree): boolean => componentOf(tree)?.framework === "svelte"
const countLineBreaks = (text: string): number => text.split("\n").length - 1

/** Applies the replacements that lie inside `range`, leaving the user's expressions in place. */
function replaceAll(output: MagicString, tree: Tree, plan: Plan, range: Node): void {
  const bounds = spanOf(range)
  /** Expressions that were copied out of their order. Their own place is overwritten. */
  const moved = new Set<Node>()
  const isMoved = (node: Node): boolean =>
    moved.size > 0 && [node, ...ancestorsOf(tree, node)].some((each) => moved.has(each))
  for (const [node, code] of plan.replacements) {
    const { start, end } = spanOf(node)
    if (start < bounds.start || end > bounds.end || isMoved(node)) continue
    let cursor = start
    let pending = ""
    const escaped = escapeAt(tree, node)
    // The lines that are lost go before a closing parenthesis, where they change no meaning.
    const pads = keepsLines(tree) && output.original.slice(start, end).includes("\n")
    let lostLines = 0
    const flush = (until: number): void => {
      if (pads)
        lostLines +=
          countLineBreaks(output.original.slice(cursor, until)) - countLineBreaks(pending)
      if (lostLines > 0 && until === end)
        pending = `${pending.slice(0, -1)}${"\n".repeat(lostLines)})`
      if (until > cursor) output.update(cursor, until, pending)
      else output.appendLeft(cursor, pending)
    }
    for (const part of fit(tree, node, pads ? ["(", ...code, ")"] : code)) {
      if (typeof part === "string") pending += escaped(part)
      else if (spanOf(part).start < cursor || spanOf(part).end > end) {
        pending += escaped(copyOf(output.original, tree, plan, part), part)
        if (isWithin(tree, part, node)) moved.add(part)
      } else {
        flush(spanOf(part).start)
        cursor = spanOf(part).end
        pending = ""
      }
    }
    flush(end)
  }
}

/** The compiled text of an expression that is needed away from where it was written. */
function copyOf(text: string, tree: Tree, plan: Plan, node: Node): string {
  const copy = new MagicString(text)
  replaceAll(copy, tree, plan, node)
  return copy.slice(spanOf(node).start, spanOf(node).end)
}

function removeImport(output: MagicString, tree: Tree, node: Node, replacement: string): void {
  const { start, end } = spanOf(node)
  const lostLines = keepsLines(tree)
    ? countLineBreaks(output.original.slice(start, end)) - countLineBreaks(replacement)
    : 0
  const padding = "\n".repeat(Math.max(lostLines, 0))
  // An empty pattern needs no care for the commas around it.
  if (node.type === "VariableDeclarator") output.update(start, end, `{${padding}} = 0`)
  else {
    // The semicolon keeps the statements on either side apart.
    const rest = replacement || (needsSemicolon(output.original, tree, node) ? ";" : "")
    output.update(start, end, rest + padding)
  }
}

function needsSemicolon(text: string, tree: Tree, node: Node): boolean {
  // Vue drops a script that is empty, and with `<script setup>` goes the template's view of the other.
  if (componentOf(tree)?.framework === "vue" && /^\s*<\/script/.test(text.slice(spanOf(node).end)))
    return true
  const siblings =
    componentOf(tree)?.statements ?? (tree.parents.get(node) as { body?: Node[] }).body
  if (!Array.isArray(siblings)) return true
  const next = siblings[siblings.indexOf(node) + 1]
  return next !== undefined && /[([`+\-/<"']/.test(text[spanOf(next).start] as string)
}

function insertPrelude(output: MagicString, tree: Tree, { prelude }: Plan, typed: boolean): void {
  const newline = /\r\n/.test(output.original) ? "\r\n" : "\n"
  const text = typed ? `// @ts-ignore${newline}${prelude.text}${newline}` : `${prelude.text} `
  const component = componentOf(tree)
  // A template can call an auto-imported function in a file with no statement to stand before.
  const isApart = prelude.declares || component?.statements.length === 0
  const scope = isApart ? component?.moduleScope : undefined
  output.appendLeft(scope?.start ?? spanOf(prelude.before).start, scope?.tags?.join(text) ?? text)
}

export function applyToText(text: string, tree: Tree, plan: Plan, typed: boolean): MagicString {
  const output = new MagicString(text)
  replaceAll(output, tree, plan, tree.program)
  for (const [node, replacement] of plan.imports) removeImport(output, tree, node, replacement)
  if (plan.prelude.text) insertPrelude(output, tree, plan, typed)
  return output
}
