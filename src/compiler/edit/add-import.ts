import type { ImportDeclaration, Node } from "@babel/types"
import { isTypeScript } from "../read/syntax/parse.js"
import { bindingOf, importedBy } from "../read/syntax/scope.js"
import { type Name, spanOf } from "../read/syntax/tree.js"
import { type Edit, insertion } from "./edits.js"
import { codeOf, isFreeName, lineBreakOf, numberedName, quoteOf, type Script } from "./script.js"

/** An export, which may be `default`, and the name that it gets in the file. */
export interface ImportItem {
  name: string
  local: string
  isType?: boolean
}

const COMMENT = /(?:#!.*|\/\/.*|\/\*[\s\S]*?\*\/)\s*/g
/** A comment about the whole file or its imports, or that a blank line sets apart. */
const FILE_COMMENT =
  /^#!|^\/\/(?:\/| import )|@(?:jsx|flow|ts-(?:no)?check|license)|Copyright|\n\s*\n\s*$/
const COMMENTS_TO_LINE_END = /^(?:[ \t]*\/\*(?:(?!\*\/).)*\*\/)*(?:[ \t]*\/\/.*)?(?=[\r\n]|$)/

function importsFrom({ tree }: Script, specifier: string, isType = false): ImportDeclaration[] {
  return tree.program.body
    .filter((node) => node.type === "ImportDeclaration")
    .filter(
      ({ source, importKind }) => source.value === specifier && (isType || importKind !== "type"),
    )
}

/** The name under which a file imports something already, unless another declaration shadows it. */
export function findImport(
  script: Script,
  specifier: string,
  { name, isType }: Omit<ImportItem, "local">,
): Name | undefined {
  const { tree } = script
  const isShadowed = (local: Name): boolean =>
    tree.names.get(local.name)?.some((id) => id !== local && bindingOf(tree, id)?.id === id) ??
    false
  return importsFrom(script, specifier, isType)
    .flatMap(({ specifiers }) => specifiers)
    .find((each) => importedBy(each) === name && !isShadowed(each.local))?.local
}

/** The last of the imports and `require` calls that a file starts with. */
export function lastLeadingImport({ source, tree }: Script): Node | undefined {
  const isImport = (node: Node): boolean =>
    node.type === "ImportDeclaration" ||
    (node.type === "VariableDeclaration" && /^[^=]+=\s*require\(/.test(codeOf(source, node)))
  const { body } = tree.program
  const firstOther = body.findIndex((node) => !isImport(node))
  return firstOther === -1 ? body.at(-1) : body[firstOther - 1]
}

function isCommonJs({ source, tree }: Script): boolean {
  const { body } = tree.program
  if (body.some(({ type }) => /^(?:Import|Export)/.test(type))) return false
  if (/\bmodule\.exports\b|^export\s*=/m.test(source.text)) return true
  return source.file.endsWith(".cjs") || (!isTypeScript(source.file) && tree.names.has("require"))
}

/** `;` if the file's statements end in one. */
export function semicolonOf(script: Script): string {
  const model = lastLeadingImport(script)
  const statements = model ? [model] : script.tree.program.body
  return statements.some((node) => codeOf(script.source, node).endsWith(";")) ? ";" : ""
}

const printItem = ({ name, local, isType }: ImportItem, rename = " as "): string =>
  `${isType ? "type " : ""}${local === name ? name : name + rename + local}`

function printStatement(script: Script, specifier: string, items: ImportItem[]): string {
  const { text } = script.source
  const from = quoteOf(text) + specifier + quoteOf(text)
  const space = /\b(?:import|const) \{\w/.test(text) ? "" : " "
  const names = (print: (item: ImportItem) => string): string =>
    items[0]?.name === "default"
      ? items[0].local
      : `{${space}${items.map((item) => print(item)).join(", ")}${space}}`
  if (items.every(({ isType }) => isType))
    return `import type ${names((item) => printItem({ ...item, isType: false }))} from ${from}`
  return isCommonJs(script)
    ? `const ${names((item) => printItem(item, ": "))} = require(${from})`
    : `import ${names(printItem)} from ${from}`
}

/** Puts a statement below the leading imports, or else above the code and its own comments. */
function insertStatement(script: Script, statement: string): Edit {
  const { text } = script.source
  const { body, directives } = script.tree.program
  const lineBreak = lineBreakOf(text)
  const lastImport = lastLeadingImport(script)
  const previous = lastImport ?? directives.at(-1)
  if (previous) {
    const { end } = spanOf(previous)
    const comments = COMMENTS_TO_LINE_END.exec(text.slice(end))?.[0] ?? ""
    return insertion(end + comments.length, lineBreak.repeat(lastImport ? 1 : 2) + statement)
  }
  const comments = [...text.slice(0, body[0]?.start ?? 0).matchAll(COMMENT)]
  const last = comments.findLast(([comment]) => FILE_COMMENT.test(comment))
  const top = last ? last.index + last[0].length : Number(text.startsWith("\uFEFF"))
  return insertion(top, statement + lineBreak.repeat(2))
}

/**
 * The edit that imports a default export or some named ones, in the file's own style. It extends an
 * import of the same module if there is one. A new statement takes the place of `unneeded`, if given.
 */
export function addImport(
  script: Script,
  specifier: string,
  items: ImportItem[],
  unneeded?: Node,
): Edit {
  const last = importsFrom(script, specifier)
    .flatMap(({ specifiers }) => specifiers)
    .findLast(({ type }) => type === "ImportSpecifier")
  if (last && items[0]?.name !== "default") {
    const { start, end } = spanOf(last)
    const gap = /(?:\r\n?|\n)[ \t]*$/.exec(script.source.text.slice(0, start))?.[0] ?? " "
    return insertion(end, items.map((item) => `,${gap}${printItem(item)}`).join(""))
  }
  const text = printStatement(script, specifier, items) + semicolonOf(script)
  return unneeded ? { ...spanOf(unneeded), text } : insertStatement(script, text)
}

/** The name that an export has in a file, and the edits that import it where it is not yet. */
export function ensureImport(
  script: Script,
  specifier: string,
  name: string,
  stem = name,
): { local: string; edits: Edit[] } {
  const known = findImport(script, specifier, { name })
  if (known) return { local: known.name, edits: [] }
  const local = numberedName(stem, (each) => isFreeName(script.tree, each))
  return { local, edits: [addImport(script, specifier, [{ name, local }])] }
}
