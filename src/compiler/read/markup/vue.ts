import type { Node, Statement } from "@babel/types"
import type { SFCBlock, SFCDescriptor, SFCParseResult } from "vue/compiler-sfc"
import { compareVersion } from "../../config/version.js"
import type { Source, Span } from "../../errors/diagnostic.js"
import { eachName } from "../syntax/scope.js"
import { literalKey, spanOf } from "../syntax/tree.js"
import { block, declare, identifier, someNode, unknown } from "./nodes.js"
import { findParser, missingParser } from "./parsers.js"
import {
  attempt,
  extensionOf,
  MOVE_HINT,
  type ModuleScope,
  type ParseCode,
  type Parts,
  syntaxError,
  unreadable,
} from "./parts.js"
import { Snippets } from "./snippets.js"
import { spanAt, VueTemplate } from "./vue-template.js"

type Compiler = typeof import("vue/compiler-sfc")

function parseFile({ version, parse }: Compiler, text: string): SFCParseResult {
  // Vue 2.7 has no `version`, takes one argument, and gives the descriptor itself.
  if (!version)
    return { descriptor: parse({ source: text } as never) as unknown as SFCDescriptor, errors: [] }
  // Vue caches a tree by its options, and its compiler changes the one that it gets.
  return parse(text, { sourceMap: false, templateParseOptions: { prefixIdentifiers: false } })
}

const spanOfBlock = (each: SFCBlock): Span => (each.loc ? spanAt(each) : (each as unknown as Span))

const hasKey = (node: Node, key: string): boolean =>
  (node.type === "ObjectProperty" || node.type === "TSPropertySignature") &&
  literalKey(node.key, node.computed ?? false) === key

const isDefineProps = (node: Node): boolean =>
  node.type === "CallExpression" && literalKey(node.callee) === "defineProps"

/** A type from another file may declare the prop, so this also asks whether the file reads it. */
function takesClassProp({ text }: Source, scripts: Node[]): boolean {
  const isRead = (name: string): boolean =>
    new RegExp(`${name.replaceAll("$", "\\$")}\\.class\\b`).test(text)
  const namesClass = (node: Node): boolean =>
    hasKey(node, "class") || literalKey(node, true) === "class"
  return (
    isRead("props") ||
    someNode(scripts, (node) => {
      if (node.type === "TSPropertySignature") return hasKey(node, "class")
      if (node.type === "ObjectProperty" && hasKey(node, "props"))
        return someNode([node], namesClass)
      if (isDefineProps(node)) return someNode([node], namesClass)
      if (node.type !== "VariableDeclarator" || !node.init || !someNode([node.init], isDefineProps))
        return false
      return node.id.type === "Identifier" ? isRead(node.id.name) : someNode([node.id], namesClass)
    })
  )
}

function namesIn(script: Statement[]): string[] {
  const names: string[] = []
  for (const statement of script) {
    const node = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement
    if (node?.type === "FunctionDeclaration" && node.id) names.push(node.id.name)
    for (const { id } of node?.type === "VariableDeclaration" ? node.declarations : [])
      eachName(id, ({ name }) => names.push(name))
    if (node?.type === "ImportDeclaration")
      names.push(...node.specifiers.map(({ local }) => local.name))
  }
  return names
}

/** Without `<script setup>`, a template sees none of the script's names but its components. */
function hideScript(
  source: Source,
  script: Statement[],
  markup: Node[],
  specifier: string,
): Node[] {
  for (const node of script) {
    if (node.type !== "ImportDeclaration" || node.source.value !== specifier) continue
    const locals = node.specifiers.map(({ local }) => local.name)
    someNode(markup, (each) => {
      const callee = each.type === "CallExpression" ? each.callee : "tag" in each && each.tag
      if (!callee || !locals.includes(literalKey(callee) ?? "")) return false
      const why = "A template cannot call a macro unless its file has a `<script setup>`."
      throw unreadable(source, spanOf(each).start, why, MOVE_HINT)
    })
  }
  const hidden = namesIn(script).filter((name) => !/^[A-Z][a-z]/.test(name))
  return [block([...hidden.map((name) => declare(identifier(name), unknown())), ...markup])]
}

/** Vue moves the arguments of `defineProps` and its like out of `<script setup>`. */
function moduleScopeOf({ text }: Source, { script, scriptSetup }: SFCDescriptor): ModuleScope {
  if (script) return { start: spanOfBlock(script).start }
  const lang = scriptSetup?.lang ? ` lang="${scriptSetup.lang}"` : ""
  // A file with no script has nothing to move, and its template only sees a `<script setup>`.
  const open = scriptSetup ? `<script${lang}>` : "<script setup>"
  return { start: text.length, tags: [open, "</script>"] }
}

export function readVue(source: Source, parse: ParseCode, specifier: string): Parts {
  const compiler = findParser<Compiler>(source.file, "vue/compiler-sfc", "nuxt")
  if (!compiler) throw missingParser(source.file, "vue")
  const { descriptor, errors } = parseFile(compiler, source.text)
  const { script, scriptSetup, template, styles, customBlocks } = descriptor
  const snippets = new Snippets(source, parse, extensionOf((scriptSetup ?? script)?.lang))
  const [shared = [], instance = []] = [script, scriptSetup].map((each) =>
    each && !each.src ? snippets.statements(spanOfBlock(each)) : [],
  )
  const scripts = [...shared, ...instance]
  const declaresClass = takesClassProp(source, scripts)
  const reader = new VueTemplate(
    source,
    snippets,
    !declaresClass,
    scriptSetup ? namesIn(scripts) : [],
  )
  const markup = attempt(() => {
    const [error] = errors
    if (error)
      throw syntaxError(source, ("loc" in error && error.loc?.start.offset) || 0, error.message)
    if (!template || template.src) return []
    const isOld = !compiler.version || compareVersion(compiler.version, "3.4") < 0
    if (isOld || !template.ast || (template.lang ?? "html") !== "html") {
      const why = "Only a template in HTML is compiled, and only with Vue 3.4 or later."
      throw unreadable(source, spanOfBlock(template).start, why, MOVE_HINT)
    }
    const optsOut = someNode(scripts, (node) => {
      const value = node.type === "ObjectProperty" && hasKey(node, "inheritAttrs") && node.value
      return value !== false && value.type === "BooleanLiteral" && !value.value
    })
    const nodes = reader.children(template.ast.children, !optsOut)
    return scriptSetup ? nodes : hideScript(source, shared, nodes, specifier)
  })
  const blocks = [script, scriptSetup, ...styles, ...customBlocks].flatMap((each) =>
    each ? [spanOfBlock(each)] : [],
  )
  const { enclosed } = reader
  const moduleScope = moduleScopeOf(source, descriptor)
  const seesScript = Boolean(scriptSetup || !script)
  return { shared, instance, blocks, markup, enclosed, declaresClass, moduleScope, seesScript }
}
