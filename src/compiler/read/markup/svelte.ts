import type { Node, Statement } from "@babel/types"
import type { AST } from "svelte/compiler"
import { messageOf, type Source, type Span } from "../../errors/diagnostic.js"
import { eachName } from "../syntax/scope.js"
import { literalKey } from "../syntax/tree.js"
import { declare, identifier, make, PROPS, property } from "./nodes.js"
import { findParser, missingParser } from "./parsers.js"
import { attempt, MOVE_HINT, type ParseCode, type Parts, syntaxError, unreadable } from "./parts.js"
import { Snippets } from "./snippets.js"
import { SvelteMarkup } from "./svelte-markup.js"

type Compiler = typeof import("svelte/compiler")

/** What Svelte hands to preprocessors. */
const PREPROCESSED =
  /<!--[\s\S]*?-->|(<(script|style)(?:\s(?:"[^"]*"|'[^']*'|[^"'>])*)?>)([\s\S]*?)(?=<\/\2)/g

function parseFile({ parse }: Compiler, source: Source): AST.Root {
  // Svelte drops a byte order mark, which would move every offset.
  const text = source.text.replace(/^\uFEFF/, " ")
  try {
    return parse(text, { modern: true })
  } catch {
    // The parser knows no Sass, and in Svelte 4 no TypeScript.
    const blanked = text.replace(PREPROCESSED, (whole, open?: string, _?: string, code = "") =>
      open ? open + " ".repeat(code.length) : whole,
    )
    try {
      return parse(blanked, { modern: true })
    } catch (error) {
      const { position, pos } = error as { position?: number[]; pos?: number }
      throw syntaxError(source, position?.[0] ?? pos ?? 0, messageOf(error))
    }
  }
}

/** Spells `export let a = 1` as `let { a = 1 } = $$props`, and declares the names of `$: b = …`. */
function withLegacyProps(statements: Statement[]): Statement[] {
  const props = new Map<string, string>()
  const declared = new Set<string>()
  const assigned = new Set<string>()
  const body = statements.flatMap((statement): Statement[] => {
    if (statement.type !== "ExportNamedDeclaration") return [statement]
    const { declaration, specifiers } = statement
    for (const each of specifiers)
      if (each.type === "ExportSpecifier")
        props.set(each.local.name, literalKey(each.exported) as string)
    for (const { id } of declaration?.type === "VariableDeclaration"
      ? declaration.declarations
      : [])
      eachName(id, ({ name }) => props.set(name, name))
    return declaration ? [declaration] : []
  })
  for (const statement of body) {
    const reactive = statement.type === "LabeledStatement" && statement.body
    const expression = reactive && reactive.type === "ExpressionStatement" && reactive.expression
    if (expression && expression.type === "AssignmentExpression")
      eachName(expression.left, ({ name }) => assigned.add(name))
    if (statement.type !== "VariableDeclaration") continue
    for (const declarator of statement.declarations) {
      const { id, init } = declarator
      eachName(id, ({ name }) => declared.add(name))
      const key = statement.kind !== "const" && id.type === "Identifier" && props.get(id.name)
      if (!key) continue
      const value = init ? make("AssignmentPattern", { left: id, right: init }) : id
      const pattern = make("ObjectPattern", { properties: [property(key, value)] })
      Object.assign(declarator, { id: pattern, init: identifier(PROPS) })
    }
  }
  const implied = [...assigned].filter((name) => !declared.has(name))
  return [...body, ...(implied.map((name) => declare(identifier(name))) as Statement[])]
}

export function readSvelte(source: Source, parse: ParseCode): Parts {
  const compiler = findParser<Compiler>(source.file, "svelte/compiler", "@sveltejs/kit")
  if (!compiler) throw missingParser(source.file, "svelte")
  const root = parseFile(compiler, source)
  const scripts = [root.module, root.instance]
  const spans = scripts.map((script) => script?.content as Span | undefined)
  const isTyped = scripts.some(
    (script, at) =>
      script &&
      /\slang=["']?(?:ts|typescript)\b/.test(source.text.slice(script.start, spans[at]?.start)),
  )
  const snippets = new Snippets(source, parse, isTyped ? ".ts" : ".js")
  const [shared = [], instance = []] = spans.map((span) => (span ? snippets.statements(span) : []))
  const markup = attempt((): Node[] => {
    if (root.fragment) return new SvelteMarkup(snippets).children(root.fragment)
    throw unreadable(source, 0, "Markup is only compiled with Svelte 5 or later.", MOVE_HINT)
  })
  const blocks = [...spans, root.css].flatMap((span) => span ?? [])
  const declaresClass = instance.some(
    (each) =>
      each.type === "ExportNamedDeclaration" &&
      each.specifiers.some(({ exported }) => literalKey(exported) === "class"),
  )
  // A snippet can only be exported if it uses nothing that the instance's script declares.
  const moduleScope = spans[0] && { start: spans[0].start }
  return { shared, instance: withLegacyProps(instance), blocks, markup, declaresClass, moduleScope }
}
