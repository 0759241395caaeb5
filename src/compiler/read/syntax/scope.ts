import type { Function as FunctionNode, ImportDeclaration, Node } from "@babel/types"
import { groupBy, obtain } from "../../maps.js"
import { closest, isFunction, literalKey, type Name, perTree, type Tree, userOf } from "./tree.js"

/** One step from a destructured value to a name: a key, or the rest without some keys. */
export type PatternStep = { key: string | undefined } | { without: (string | undefined)[] }

export type Binding = { id: Node } & (
  | { kind: "import"; specifier: string; imported: string }
  | { kind: "variable"; constant: boolean; init: Node | undefined; path: PatternStep[] }
  | { kind: "parameter"; owner: FunctionNode; index: number; path: PatternStep[] }
  | { kind: "function"; node: FunctionNode }
  | { kind: "other" }
)

type Scope = Map<string, Binding>

const scopesOf = perTree(() => new Map<Node, Scope>())

const SCOPE_TYPES = new Set([
  "Program",
  "BlockStatement",
  "StaticBlock",
  "TSModuleBlock",
  "SwitchStatement",
  "ForStatement",
  "ForInStatement",
  "ForOfStatement",
  "CatchClause",
  "ClassExpression",
])

export function eachName(
  pattern: Node | null | undefined,
  found: (id: Name, path: PatternStep[]) => void,
  path: PatternStep[] = [],
): void {
  switch (pattern?.type) {
    case "Identifier":
      found(pattern, path)
      break
    case "AssignmentPattern":
      eachName(pattern.left, found, path)
      break
    case "TSParameterProperty":
      eachName(pattern.parameter, found, path)
      break
    case "RestElement":
      eachName(pattern.argument, found, [...path, { key: undefined }])
      break
    case "ArrayPattern":
      for (const item of pattern.elements) eachName(item, found, [...path, { key: undefined }])
      break
    case "ObjectPattern": {
      const without: (string | undefined)[] = []
      for (const property of pattern.properties) {
        if (property.type === "RestElement")
          eachName(property.argument, found, [...path, { without }])
        else {
          const key = literalKey(property.key, property.computed)
          without.push(key)
          eachName(property.value, found, [...path, { key }])
        }
      }
    }
  }
}

/** The exported name that a specifier imports, or `*` for the whole module. */
export function importedBy(specifier: ImportDeclaration["specifiers"][number]): string {
  if (specifier.type === "ImportSpecifier") return literalKey(specifier.imported) as string
  return specifier.type === "ImportDefaultSpecifier" ? "default" : "*"
}

function declare(scope: Scope, statement: Node | null | undefined): void {
  switch (statement?.type) {
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      declare(scope, statement.declaration)
      break
    case "ImportDeclaration":
      for (const each of statement.specifiers) {
        scope.set(each.local.name, {
          kind: "import",
          id: each.local,
          specifier: statement.source.value,
          imported: importedBy(each),
        })
      }
      break
    case "VariableDeclaration":
      for (const { id: pattern, init } of statement.declarations) {
        const constant = statement.kind === "const"
        eachName(pattern, (id, path) =>
          scope.set(id.name, { kind: "variable", id, constant, init: init ?? undefined, path }),
        )
      }
      break
    case "FunctionDeclaration":
      if (statement.id)
        scope.set(statement.id.name, { kind: "function", id: statement.id, node: statement })
      break
    case "ClassDeclaration":
    case "TSEnumDeclaration":
    case "TSImportEqualsDeclaration":
      if (statement.id) scope.set(statement.id.name, { kind: "other", id: statement.id })
  }
}

const ownsVars = (node: Node): boolean =>
  isFunction(node) || node.type === "StaticBlock" || node.type === "TSModuleBlock"

/** The function, or the program, to which a `var` or a `return` belongs. */
export function ownerOf(tree: Tree, node: Node): Node {
  return closest(tree, node, ownsVars) ?? tree.program
}

/** The `var` and `return` statements, by the function that they belong to. */
const hoistedOf = perTree((tree) => groupBy(tree.hoisted, (statement) => ownerOf(tree, statement)))

/** The expressions that a function returns. */
export function returnedBy(tree: Tree, node: FunctionNode): Node[] {
  if (node.body.type !== "BlockStatement") return [node.body]
  const statements = hoistedOf(tree).get(node) ?? []
  return statements.flatMap((each) => (each.type === "ReturnStatement" && each.argument) || [])
}

function readScope(tree: Tree, node: Node): Scope {
  const scope: Scope = new Map()
  const declareOther = (id: Name): unknown => scope.set(id.name, { kind: "other", id })
  if (node.type === "FunctionExpression" && node.id)
    scope.set(node.id.name, { kind: "function", id: node.id, node })
  if (isFunction(node)) {
    for (const [index, pattern] of node.params.entries()) {
      eachName(pattern, (id, path) =>
        scope.set(id.name, { kind: "parameter", id, owner: node, index, path }),
      )
    }
  } else if (node.type === "ClassExpression") eachName(node.id, declareOther)
  else if (node.type === "CatchClause") eachName(node.param, declareOther)
  else if (node.type === "ForStatement") declare(scope, node.init)
  else if (node.type === "ForInStatement" || node.type === "ForOfStatement")
    declare(scope, node.left)
  else {
    const statements =
      node.type === "SwitchStatement"
        ? node.cases.flatMap((each) => each.consequent)
        : (node as { body: Node[] }).body
    for (const statement of statements) declare(scope, statement)
  }
  for (const statement of hoistedOf(tree).get(node) ?? []) declare(scope, statement)
  return scope
}

/** What `name` means at `node`. Scopes are read on demand, since few names are ever asked for. */
export function lookUp(tree: Tree, name: string, node: Node): Binding | undefined {
  const known = scopesOf(tree)
  for (let at: Node | undefined = node; at; at = tree.parents.get(at)) {
    if (!SCOPE_TYPES.has(at.type) && !isFunction(at)) continue
    let scope = known.get(at)
    if (!scope) {
      scope = readScope(tree, at)
      known.set(at, scope)
    }
    const binding = scope.get(name)
    if (binding) return binding
  }
  return undefined
}

/** Binds the names of a statement that a later tool adds to the file. */
export function declareAtTop(tree: Tree, statement: Node): void {
  const { program } = tree
  declare(
    obtain(scopesOf(tree), program, () => readScope(tree, program)),
    statement,
  )
}

/** What a name refers to. Nothing for a global, or for a node that is no name. */
export function bindingOf(tree: Tree, node: Node): Binding | undefined {
  const isName = node.type === "Identifier" || node.type === "JSXIdentifier"
  return isName ? lookUp(tree, node.name, node) : undefined
}

/** The variable that is declared with an expression as its whole value, as in `const look = …`. */
export function variableOf(tree: Tree, value: Node): Binding | undefined {
  const user = userOf(tree, value)
  return user.type === "VariableDeclarator" ? bindingOf(tree, user.id) : undefined
}

export const isConstant = (
  binding?: Binding,
): binding is Binding & { kind: "variable"; constant: true } =>
  binding?.kind === "variable" && binding.constant

const VALUE_FIELDS = ["expression", "initializer"]

/** Parsers write the type after `implements`, or after an interface's `extends`, as an expression. */
function isInHeritage(tree: Tree, id: Name): boolean {
  const user = closest(tree, id, ({ type }) => type !== "MemberExpression")
  return /^TS(?:ExpressionWithTypeArguments|ClassImplements|InterfaceHeritage)$/.test(
    user?.type ?? "",
  )
}

const PATTERN_TYPES = new Set(["RestElement", "ArrayPattern", "ObjectPattern", "ObjectProperty"])

const isNoPattern = ({ type }: Node): boolean => !PATTERN_TYPES.has(type)

/** Whether an identifier is in a pattern among the parameters of a type, as in `(...tw) => void`. */
function isInSignature(tree: Tree, id: Name): boolean {
  const holder = closest(tree, id, isNoPattern)
  return (
    holder !== tree.parents.get(id) &&
    /^TS.*(?:Function|Signature|Method|Constructor)/.test(holder?.type ?? "")
  )
}

/** Most identifiers stand in one of these, where they are values whatever is around. */
const USERS_OF_VALUES = new Set([
  "CallExpression",
  "JSXExpressionContainer",
  "JSXSpreadAttribute",
  "LogicalExpression",
  "BinaryExpression",
  "UnaryExpression",
  "ConditionalExpression",
  "VariableDeclarator",
])

/** Whether an identifier reads a value, names a type, or is only a label such as an object key. */
export function roleOf(tree: Tree, id: Name): "value" | "type" | "label" {
  const parent = tree.parents.get(id) as Node
  const fields = parent as unknown as Record<string, unknown>
  if (id.type === "JSXIdentifier") {
    const isTag = parent.type === "JSXOpeningElement" && !/^[a-z]/.test(id.name)
    return isTag || fields.object === id ? "value" : "label"
  }
  if (USERS_OF_VALUES.has(parent.type)) return "value"
  if (parent.type === "ImportSpecifier" || isInSignature(tree, id)) return "label"
  if (fields.value === id) return "value"
  if ((fields.key === id || fields.property === id) && !fields.computed) return "label"
  if (parent.type === "ExportSpecifier") {
    const declaration = tree.parents.get(parent) as { source?: Node; exportKind?: string }
    if (parent.local !== id || declaration.source) return "label"
    return parent.exportKind === "type" || declaration.exportKind === "type" ? "type" : "value"
  }
  if (
    fields.label === id ||
    /^(?:Import.*Specifier|ImportAttribute|Export.+Specifier|MetaProperty|PrivateName)$/.test(
      parent.type,
    )
  )
    return "label"
  if (isInHeritage(tree, id)) return "type"
  if (/^TS|Type|^Declare|^Interface/.test(parent.type)) {
    if (VALUE_FIELDS.some((field) => fields[field] === id)) return "value"
    const isParameter = /Function|Signature|Method|Constructor/.test(parent.type)
    return isParameter || fields.right === id ? "label" : "type"
  }
  return "value"
}

const referencesOf = perTree(() => new Map<Name[], Map<Binding | undefined, Name[]>>())

/** The identifiers that refer to a binding, apart from its declaration. */
export function referencesTo(tree: Tree, binding: Binding): Name[] {
  const same = tree.names.get((binding.id as Name).name) ?? []
  // Thousands of functions may each declare one name, so its uses are sorted out only once.
  const byBinding = obtain(referencesOf(tree), same, () => {
    const references = same.filter((id) => roleOf(tree, id) !== "label")
    return groupBy(references, (id) => bindingOf(tree, id))
  })
  return byBinding.get(binding)?.filter((id) => id !== binding.id) ?? []
}
