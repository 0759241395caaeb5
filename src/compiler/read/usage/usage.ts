import type { Node, Statement } from "@babel/types"
import type { Span } from "../../errors/diagnostic.js"
import { obtain } from "../../maps.js"
import { compact } from "../compact.js"
import { specifierOf } from "../find/imports.js"
import type { List } from "../lists/list.js"
import { componentOf } from "../markup/component.js"
import type { Reading } from "../read-program.js"
import { exportsOf } from "../syntax/exports.js"
import { eachName, importedBy } from "../syntax/scope.js"
import {
  ancestorsOf,
  isCall,
  isFunction,
  isMember,
  literalKey,
  type Member,
  spanOf,
  type Tree,
  unwrap,
  userOf,
} from "../syntax/tree.js"
import { classLiteralsIn } from "./class-literals.js"

/** An export of another file. The name `*` is all of them, and none only loads the file. */
export interface Imported {
  specifier: string
  name?: string
  /** Whether it is the address of a worker or an asset, which need not be a file of the project. */
  isAddress?: boolean
}

/** A statement at the top of a file, or one imported name. */
export interface Declaration {
  /** Where a statement stands. */
  span?: Span
  /** Whether it may do something by being there, and not only once it is used. */
  hasEffect: boolean
  uses: Declaration[]
  imports: Imported[]
  lists: List[]
  /** The strings that it has as classes, whether or not they are compiled. */
  classes: (Span & { text: string })[]
  /** For each import of files that its text does not name, what the specifier starts with, if anything. */
  loadsUnknown: string[]
}

/** Which parts of a file need which. Scopes are ignored, so this errs towards too many uses. */
export interface Usage {
  declarations: Declaration[]
  exports: Map<string, Declaration>
  /** What loading the file loads too. */
  loads: string[]
}

const declare = (hasEffect: boolean, imports: Imported[], span?: Span): Declaration => ({
  span,
  hasEffect,
  uses: [],
  imports,
  lists: [],
  classes: [],
  loadsUnknown: [],
})

const INERT_CALLS = /^(?:memo|forwardRef|createContext|freeze|lazy)$/

/** Whether an expression only makes a value. Functions and elements in it do nothing until they are used. */
function isInert(expression: Node | null | undefined, reading: Reading): boolean {
  const node = expression && unwrap(expression)
  if (!node || isFunction(node) || reading.reader.uses.has(node)) return true
  const areInert = (nodes: (Node | null)[]): boolean =>
    nodes.every((each) => isInert(each, reading))
  if (isCall(node)) {
    const name = literalKey(isMember(node.callee) ? node.callee.property : node.callee)
    return INERT_CALLS.test(name ?? "") && areInert(node.arguments)
  }
  if (node.type === "ObjectExpression")
    return areInert(
      node.properties.map((each) => (each.type === "ObjectProperty" ? each.value : each)),
    )
  if (node.type === "ArrayExpression") return areInert(node.elements)
  if (node.type === "SpreadElement") return areInert([node.argument])
  if (node.type === "TemplateLiteral") return areInert(node.expressions)
  if (node.type === "MemberExpression") return areInert([node.object, node.property])
  if (node.type === "UnaryExpression") return areInert([node.argument])
  return /Literal$|^Identifier$|^MetaProperty$/.test(node.type)
}

/** The names that a statement declares or adds a member to, or nothing if it may have any other effect. */
function namesOf(statement: Node, reading: Reading): string[] | undefined {
  const names: string[] = []
  switch (statement.type) {
    case "ExportNamedDeclaration":
      return statement.declaration ? namesOf(statement.declaration, reading) : []
    case "ExportDefaultDeclaration":
      return (
        namesOf(statement.declaration, reading) ??
        (isInert(statement.declaration, reading) ? [] : undefined)
      )
    case "FunctionDeclaration":
      return statement.id ? [statement.id.name] : []
    case "VariableDeclaration":
      for (const { id } of statement.declarations) eachName(id, ({ name }) => names.push(name))
      return statement.declarations.every(({ init }) => isInert(init, reading)) ? names : undefined
    case "ExpressionStatement": {
      const { expression } = statement
      const isLabel =
        expression.type === "AssignmentExpression" &&
        isMember(expression.left) &&
        literalKey(expression.left.property) === "displayName"
      return isLabel && isInert(expression.right, reading) ? [] : undefined
    }
    default:
      return /^(?:TS(?:Interface|TypeAlias)Declaration|TSDeclareFunction|ExportAllDeclaration|EmptyStatement)$/.test(
        statement.type,
      )
        ? []
        : undefined
  }
}

function isLoadOfUnknown(node: Node): boolean {
  if (!isCall(node)) return node.type === "ImportExpression"
  const { callee } = node
  if (!isMember(callee)) return callee.type === "Import" || literalKey(callee) === "require"
  const owner = unwrap(callee.object)
  const isLoader = owner.type === "MetaProperty" || literalKey(owner) === "require"
  return isLoader && /glob|context/i.test(literalKey(callee.property) ?? "")
}

/** The fixed start in ``import(`./pages/${name}`)``, and in `import.meta.glob("./pages/*")`. */
function startOfSpecifier(node: Node): string {
  const first = isCall(node) ? node.arguments[0] : node.type === "ImportExpression" && node.source
  if (first && first.type === "TemplateLiteral") return first.quasis[0]?.value.raw ?? ""
  const isPattern = first && first.type === "StringLiteral" && first.value.includes("*")
  return isPattern ? first.value.replace(/[*?{[(].*/, "") : ""
}

/** The first arguments of `new URL(…, import.meta.url)`, `new Worker(…)` and `import.meta.resolve(…)`. */
function addressesIn(tree: Tree): Node[] {
  const isMeta = (node: Node | undefined): boolean =>
    node !== undefined && isMember(node) && node.object.type === "MetaProperty"
  const made = ["URL", "Worker", "SharedWorker"].flatMap((name) =>
    (tree.names.get(name) ?? []).flatMap((id) => {
      const user = userOf(tree, id)
      if (user.type !== "NewExpression") return []
      const [address, base] = user.arguments.map(unwrap)
      const isBundled = name === "URL" ? isMeta(base) : address?.type === "StringLiteral"
      return address && isBundled ? [address] : []
    }),
  )
  const resolved = tree.calls.filter(
    ({ callee }) => isMeta(callee) && literalKey((callee as Member).property) === "resolve",
  )
  return [...made, ...resolved.flatMap((call) => call.arguments.slice(0, 1))]
}

function noteAddress(user: Declaration, address: Node): void {
  const texts =
    address.type === "TemplateLiteral"
      ? address.quasis.map(({ value }) => value.raw)
      : address.type === "StringLiteral"
        ? [address.value]
        : []
  const [specifier = ""] = texts
  if (texts.length === 1) user.imports.push({ specifier, name: "*", isAddress: true })
  // Bundlers take every file that a template can stand for.
  else if (texts.length > 1 && !/\.(?![cm]?[jt]sx?$)\w+$/.test(texts.at(-1) as string))
    user.loadsUnknown.push(specifier)
}

export function readUsage(reading: Reading, listsByMacro: Map<Node, List[]>): Usage {
  const { tree } = reading.reader
  const usage: Usage = { declarations: [], exports: new Map(), loads: [] }
  const byName = new Map<string, Declaration[]>()
  const byStatement = new Map<Statement, Declaration>()
  for (const statement of tree.program.body) {
    const { source, importKind, exportKind } = statement as {
      source?: { value: string } | null
      importKind?: string
      exportKind?: string
    }
    if (importKind === "type" || (source && exportKind === "type")) continue
    if (source) usage.loads.push(source.value)
    if (statement.type === "ImportDeclaration") {
      for (const each of statement.specifiers)
        byName.set(each.local.name, [
          declare(false, [{ specifier: statement.source.value, name: importedBy(each) }]),
        ])
      continue
    }
    const names = namesOf(statement, reading)
    const declaration = declare(names === undefined, [], spanOf(statement))
    if (
      statement.type === "TSImportEqualsDeclaration" &&
      statement.moduleReference.type === "TSExternalModuleReference"
    )
      declaration.imports.push({ specifier: statement.moduleReference.expression.value, name: "*" })
    byStatement.set(statement, declaration)
    usage.declarations.push(declaration)
    for (const name of names ?? []) obtain(byName, name, () => []).push(declaration)
  }
  for (const statement of componentOf(tree)?.apart ?? [])
    if (statement.type === "ImportDeclaration") usage.loads.push(statement.source.value)

  const statements = [...byStatement.keys()]
  const around = (node: Node): Declaration | undefined => {
    // The statements of a component file are not in the order of its text.
    if (componentOf(tree))
      return byStatement.get([node, ...ancestorsOf(tree, node)].at(-2) as Statement)
    let [low, high] = [0, statements.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if (spanOf(statements[middle] as Node).end <= spanOf(node).start) low = middle + 1
      else high = middle
    }
    const statement = statements[low]
    return statement && spanOf(statement).start <= spanOf(node).start
      ? byStatement.get(statement)
      : undefined
  }
  for (const [name, declared] of byName)
    for (const user of new Set(tree.names.get(name)?.map(around))) user?.uses.push(...declared)
  for (const [macro, lists] of listsByMacro)
    for (const list of lists) around(macro)?.lists.push(list)
  for (const node of [...tree.calls, ...tree.dynamicImports]) {
    const specifier = specifierOf(node)
    const user = specifier !== undefined || isLoadOfUnknown(node) ? around(node) : undefined
    if (specifier !== undefined) user?.imports.push({ specifier, name: "*" })
    else user?.loadsUnknown.push(startOfSpecifier(node))
  }
  for (const { node, text } of classLiteralsIn(tree))
    around(node)?.classes.push({ text, ...spanOf(node) })
  for (const address of addressesIn(tree)) {
    const user = around(address)
    if (user) noteAddress(user, address)
  }

  for (const [name, target] of exportsOf(tree).names) {
    const exported = declare(
      false,
      "from" in target ? [{ specifier: target.from, name: target.name }] : [],
    )
    // `export { a, b }` is one statement, but `a` does not need `b`.
    if ("local" in target)
      exported.uses = target.specifier
        ? (byName.get(literalKey(target.local) ?? "") ?? [])
        : [around(target.local) ?? []].flat()
    usage.exports.set(name, exported)
  }
  usage.loads = compact(usage.loads)
  usage.declarations = compact(usage.declarations)
  for (const each of usage.declarations) {
    each.uses = compact(each.uses)
    each.lists = compact(each.lists)
    each.classes = compact(each.classes)
  }
  return usage
}
