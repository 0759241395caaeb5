import type { Node } from "@babel/types"
import { type Reader, report } from "../reader.js"
import { type Binding, bindingOf, eachName, importedBy } from "../syntax/scope.js"
import {
  callOf,
  isCall,
  literalKey,
  memberOf,
  type Name,
  type Tree,
  unwrap,
  userOf,
} from "../syntax/tree.js"
import { MACRO_SPECIFIER } from "./specifier.js"

export interface ImportedName {
  /** The exported name, or `*` for the whole module. */
  imported: string
  local: Name
  binding: Binding
  typeOnly: boolean
  /** Whether a type still needs the name once the macros are gone. */
  usedAsType: boolean
}

/** An `import` or `require` of the macros. */
export interface MacroImport {
  /** The statement, or the one declarator among several, that goes from the compiled code. */
  node: Node
  names: ImportedName[]
}

type Context = Pick<Reader, "source" | "tree" | "diagnostics">

const IMPORT_HINT = `Import the macros by name in each file that uses them: import { cx, tw, variants } from "${MACRO_SPECIFIER}".`

/** The specifier of a `require("…")` or `import("…")`. */
export function specifierOf(node: Node): string | undefined {
  let argument: Node | undefined = node.type === "ImportExpression" ? node.source : undefined
  if (isCall(node)) {
    const { callee } = node
    const loads =
      callee.type === "Import" || (callee.type === "Identifier" && callee.name === "require")
    if (loads) argument = node.arguments[0]
  }
  if (argument?.type === "StringLiteral") return argument.value
  return argument?.type === "TemplateLiteral" && argument.quasis.length === 1
    ? argument.quasis[0]?.value.raw
    : undefined
}

function nameOf(tree: Tree, local: Name, imported: string, typeOnly = false): ImportedName {
  return {
    imported,
    local,
    binding: bindingOf(tree, local) as Binding,
    typeOnly,
    usedAsType: typeOnly,
  }
}

function readStatement(context: Context, node: Node): MacroImport | undefined {
  const { tree } = context
  if (node.type === "ImportDeclaration" && node.source.value === MACRO_SPECIFIER) {
    const names = node.specifiers.map((each) => {
      const kinds = [node.importKind, each.type === "ImportSpecifier" && each.importKind]
      return nameOf(
        tree,
        each.local,
        importedBy(each),
        kinds.includes("type") || kinds.includes("typeof"),
      )
    })
    return { node, names }
  }
  if (
    node.type === "TSImportEqualsDeclaration" &&
    node.moduleReference.type === "TSExternalModuleReference" &&
    node.moduleReference.expression.value === MACRO_SPECIFIER
  ) {
    return { node, names: [nameOf(tree, node.id, "*", node.importKind === "type")] }
  }
  if (
    (node.type === "ExportNamedDeclaration" || node.type === "ExportAllDeclaration") &&
    node.source?.value === MACRO_SPECIFIER
  ) {
    const onlyTypes =
      node.type === "ExportNamedDeclaration" &&
      node.specifiers.every((each) => "exportKind" in each && each.exportKind === "type")
    if (node.exportKind !== "type" && !onlyTypes) {
      report(
        context,
        node,
        "A macro cannot be re-exported, because it exists only at build time.",
        IMPORT_HINT,
      )
    }
  }
  return undefined
}

function readRequire(context: Context, call: Node): MacroImport | undefined {
  const { tree } = context
  const member = memberOf(tree, call)
  const declarator = userOf(tree, member ?? call)
  const statement = tree.parents.get(declarator)
  const holder = statement && tree.parents.get(statement)
  const names: ImportedName[] = []
  let plain =
    declarator.type === "VariableDeclarator" && !/^(?:Export|For)/.test(holder?.type ?? "")
  if (declarator.type === "VariableDeclarator") {
    const first = member ? [{ key: literalKey(member.property, member.computed) }] : []
    eachName(
      declarator.id,
      (id, path) => {
        const [step = { key: "*" }, deeper] = path
        if ("key" in step && step.key !== undefined && !deeper)
          names.push(nameOf(tree, id, step.key))
        else plain = false
      },
      first,
    )
  }
  // A declaration in a place where none may stand, as after `if (a)`, binds nothing.
  plain &&= names.every(({ binding }) => binding !== undefined)
  if (plain && statement?.type === "VariableDeclaration") {
    return { node: statement.declarations.length === 1 ? statement : declarator, names }
  }
  report(
    context,
    call,
    "This `require` of the macros cannot be compiled.",
    `Write const { cx, tw, variants } = require("${MACRO_SPECIFIER}") as a statement of its own.`,
  )
  return undefined
}

export function findImports(context: Context): MacroImport[] {
  const { tree } = context
  const found = tree.program.body.map((statement) => readStatement(context, statement))
  for (const id of tree.names.get("require") ?? []) {
    const call = callOf(tree, id)
    if (call && specifierOf(call) === MACRO_SPECIFIER) found.push(readRequire(context, call))
  }
  for (const node of tree.dynamicImports) {
    const call = node.type === "Import" ? userOf(tree, node) : unwrap(node)
    if (specifierOf(call) === MACRO_SPECIFIER) {
      report(
        context,
        call,
        "The macros cannot be imported dynamically, because they exist only at build time.",
        IMPORT_HINT,
      )
    }
  }
  const imports = found.filter((each) => each !== undefined)
  for (const { local, binding, typeOnly } of imports.flatMap(({ names }) => names)) {
    // The parser goes on after this mistake, and removing the import would hide it from the host.
    if (binding.id !== local && !typeOnly)
      report(
        context,
        local,
        `\`${local.name}\` is declared twice.`,
        "Rename or remove one of the two.",
      )
  }
  return imports
}
