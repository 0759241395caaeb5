import type { SwcNode, SwcSpan } from "./node.js"

// How SWC's nodes differ from Babel's. A node that is not named here has the same shape in both, as
// far as the reader looks. Each function reshapes one node, and leaves its children as SWC's.

/** Node types that differ in name. Besides, `Ts…` is `TS…`. */
const TYPES: Record<string, string> = {
  Module: "Program",
  Script: "Program",
  FunctionBody: "BlockStatement",
  ExportDeclaration: "ExportNamedDeclaration",
  ExportDefaultExpression: "ExportDefaultDeclaration",
  Constructor: "ClassMethod",
  PrivateMethod: "ClassPrivateMethod",
  PrivateProperty: "ClassPrivateProperty",
  AutoAccessor: "ClassAccessorProperty",
  KeyValueProperty: "ObjectProperty",
  KeyValuePatternProperty: "ObjectProperty",
  MethodProperty: "ObjectMethod",
  GetterProperty: "ObjectMethod",
  SetterProperty: "ObjectMethod",
  SuperPropExpression: "MemberExpression",
  TsConstAssertion: "TSAsExpression",
  TsInstantiation: "TSInstantiationExpression",
  TsNamespaceDeclaration: "TSModuleDeclaration",
}

/** Fields that differ in name, by SWC's node type. */
const FIELDS: Record<string, Record<string, string>> = {
  Identifier: { value: "name" },
  BlockStatement: { stmts: "body" },
  FunctionBody: { stmts: "body" },
  FunctionDeclaration: { identifier: "id" },
  FunctionExpression: { identifier: "id" },
  ClassDeclaration: { identifier: "id" },
  ClassExpression: { identifier: "id" },
  TaggedTemplateExpression: { template: "quasi" },
  SpreadElement: { arguments: "argument" },
  SuperPropExpression: { obj: "object" },
  ExportDefaultDeclaration: { decl: "declaration" },
  ExportDefaultExpression: { expression: "declaration" },
  ExportSpecifier: { orig: "local" },
  JSXElement: { opening: "openingElement", closing: "closingElement" },
  TsParameterProperty: { param: "parameter" },
  TsImportEqualsDeclaration: { moduleRef: "moduleReference" },
  TsEnumMember: { init: "initializer" },
}

export const typeOf = (type: string): string => TYPES[type] ?? type.replace(/^Ts/, "TS")
export const fieldOf = (type: string, field: string): string => FIELDS[type]?.[field] ?? field

const child = (node: SwcNode, field: string): SwcNode => node[field] as SwcNode
const children = (node: SwcNode, field: string): SwcNode[] => (node[field] ?? []) as SwcNode[]

/** The node that a wrapper stands for, where Babel has no wrapper. */
export function contentOf(node: SwcNode): SwcNode | undefined {
  if (node.type === "ParenthesisExpression" || node.type === "Computed")
    return child(node, "expression")
  // An argument, or an element of an array.
  if (node.type === undefined && !node.spread) return node.expression as SwcNode | undefined
  return undefined
}

function between(first: SwcSpan, last: SwcNode): SwcSpan {
  return { start: first.start, end: (last.span ?? first).end }
}

const kindOf = (node: SwcNode): string => (node.typeOnly || node.isTypeOnly ? "type" : "value")

function jsxName(name: SwcNode): SwcNode {
  return name.type === "Identifier"
    ? { type: "JSXIdentifier", span: name.span, name: name.value }
    : name
}

function withJsxNames(node: SwcNode): SwcNode {
  const names = ["name", "namespace", "object", "property"].filter((field) => field in node)
  return { ...node, ...Object.fromEntries(names.map((each) => [each, jsxName(child(node, each))])) }
}

/** Babel has a method's function in the method itself, and decorators on a parameter's pattern. */
function asFunction({ function: inner, ...node }: SwcNode): SwcNode {
  const merged = { ...(inner as SwcNode), ...node }
  const params = merged.param ? [child(merged, "param")] : children(merged, "params")
  return {
    ...merged,
    param: undefined,
    params: params.map((each) => (each.type === "Parameter" ? child(each, "pat") : each)),
    decorators: [merged, ...params.filter(({ type }) => type === "Parameter")].flatMap((each) =>
      children(each, "decorators"),
    ),
  }
}

/** A copy of the name is the key, so that the value alone is a reference. */
function shorthand(name: SwcNode, value = name): SwcNode {
  return { type: "ObjectProperty", span: value.span, key: { ...name }, value, shorthand: true }
}

function property(node: SwcNode): SwcNode {
  return { ...node, span: between(child(node, "key").span as SwcSpan, child(node, "value")) }
}

/** A method of an object has the span of its function, which in older releases lacks the key. */
function method(node: SwcNode): SwcNode {
  const [key, whole] = [child(node, "key").span, node.span] as [SwcSpan, SwcSpan]
  return { ...asFunction(node), span: { start: Math.min(key.start, whole.start), end: whole.end } }
}

const RESHAPERS: Record<string, (node: SwcNode) => SwcNode> = {
  FunctionDeclaration: (node) =>
    asFunction(node.body ? node : { ...node, type: "TsDeclareFunction" }),
  FunctionExpression: asFunction,
  Constructor: asFunction,
  ClassMethod: asFunction,
  PrivateMethod: asFunction,
  MethodProperty: method,
  GetterProperty: method,
  SetterProperty: method,
  KeyValueProperty: property,
  KeyValuePatternProperty: property,
  AssignmentPatternProperty(node) {
    const [left, right] = [child(node, "key"), node.value]
    return shorthand(
      left,
      right ? { type: "AssignmentPattern", span: node.span, left, right } : left,
    )
  },
  ObjectExpression: (node) => ({
    ...node,
    properties: children(node, "properties").map((each) =>
      each.type === "Identifier" ? shorthand(each) : each,
    ),
  }),
  SpreadElement: (node) => ({
    ...node,
    span: between(node.spread as SwcSpan, child(node, "arguments")),
  }),
  BinaryExpression: (node) =>
    /^(?:&&|\|\||\?\?)$/.test(node.operator as string)
      ? { ...node, type: "LogicalExpression" }
      : node,
  OptionalChainingExpression(node) {
    const base = child(node, "base")
    return { ...base, span: node.span, type: `Optional${base.type}` }
  },
  TemplateElement: (node) => ({ ...node, value: { raw: node.raw, cooked: node.cooked } }),
  StaticBlock: (node) => ({ ...node, body: child(node, "body").stmts }),
  ImportDeclaration: (node) => ({ ...node, importKind: kindOf(node) }),
  TsImportEqualsDeclaration: (node) => ({ ...node, importKind: kindOf(node) }),
  ImportSpecifier: (node) => ({
    ...node,
    imported: node.imported ?? { ...child(node, "local") },
    importKind: kindOf(node),
  }),
  ExportNamedDeclaration: (node) => ({ ...node, exportKind: kindOf(node) }),
  ExportAllDeclaration: (node) => ({ ...node, exportKind: kindOf(node) }),
  ExportSpecifier: (node) => ({ ...node, exportKind: kindOf(node) }),
  // The name in `export default function name() {}` is declared in the module.
  ExportDefaultDeclaration(node) {
    const declared = child(node, "decl")
    return {
      ...node,
      decl: { ...declared, type: declared.type?.replace("Expression", "Declaration") },
    }
  },
  JSXOpeningElement: withJsxNames,
  JSXClosingElement: withJsxNames,
  JSXMemberExpression: withJsxNames,
  JSXNamespacedName: withJsxNames,
  JSXAttribute: withJsxNames,
}

export function reshape(node: SwcNode): SwcNode {
  if (node.type !== undefined) return RESHAPERS[node.type]?.(node) ?? node
  // A spread among arguments or elements has no type of its own.
  return node.spread && node.expression
    ? reshape({ type: "SpreadElement", spread: node.spread, arguments: node.expression })
    : node
}
