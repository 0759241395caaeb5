import type { Program } from "@babel/types"

// Turns oxc's tree, which is ESTree, into Babel's shape, in place. Types stay as they are, apart from
// what would pass for a function or a reference.

/** Any node of either tree. */
export interface EsNode {
  type: string
  start: number
  end: number
  [field: string]: unknown
}

const child = (node: EsNode, field: string): EsNode => node[field] as EsNode
const children = (node: EsNode, field: string): EsNode[] => node[field] as EsNode[]

function literalType({ value, regex, bigint }: EsNode): string {
  if (typeof value === "string") return "StringLiteral"
  if (typeof value === "number") return "NumericLiteral"
  if (typeof value === "boolean") return "BooleanLiteral"
  if (regex) return "RegExpLiteral"
  return bigint === undefined ? "NullLiteral" : "BigIntLiteral"
}

/** Babel has a method's function in the method itself. */
function asMethod(type: string, { value, ...method }: EsNode): EsNode {
  const { params, body, async, generator, typeParameters, returnType } = value as EsNode
  const head = { ...method, type, async, generator, typeParameters, params, returnType }
  return body ? { ...head, body } : { ...head, type: "TSDeclareMethod" }
}

const isPrivate = (member: EsNode): boolean => child(member, "key").type === "PrivateIdentifier"

/** Babel gives a type of its own to each link of a chain from the first `?.` on. */
function markOptional(link: EsNode): boolean {
  if (link.type === "TSNonNullExpression") return markOptional(child(link, "expression"))
  if (link.type !== "MemberExpression" && link.type !== "CallExpression") return false
  const isOptional = markOptional((link.object ?? link.callee) as EsNode) || link.optional === true
  if (isOptional) link.type = `Optional${link.type}`
  return isOptional
}

function setDirectivesApart(block: EsNode): void {
  const body = children(block, "body")
  let count = 0
  while (typeof body[count]?.directive === "string") count++
  block.directives = body.splice(0, count).map((statement) => {
    const { start, end } = child(statement, "expression")
    const value = { type: "DirectiveLiteral", start, end, value: statement.directive }
    return { type: "Directive", start: statement.start, end: statement.end, value }
  })
}

/** `export * as name from` */
function asNamedExport({ exported, ...node }: EsNode): EsNode {
  const { start, end } = exported as EsNode
  const specifiers = [{ type: "ExportNamespaceSpecifier", start, end, exported }]
  return { ...node, type: "ExportNamedDeclaration", specifiers }
}

function asCall({ start, end, source, options }: EsNode): EsNode {
  const callee = { type: "Import", start, end: start + "import".length }
  const args = options ? [source, options] : [source]
  return { type: "CallExpression", start, end, callee, arguments: args }
}

/** In TypeScript, the span of a template's text takes in the backtick or the brace on either side. */
function dropDelimiters(text: EsNode): void {
  text.start += 1
  text.end -= text.tail ? 1 : 2
}

/** Reshapes one node, and leaves its children as they are. */
function reshape(node: EsNode): EsNode {
  switch (node.type) {
    case "Literal":
      node.type = literalType(node)
      break
    case "Property":
      if (node.method || node.kind !== "init")
        return asMethod("ObjectMethod", node.method ? { ...node, kind: "method" } : node)
      node.type = "ObjectProperty"
      break
    case "Program":
    case "BlockStatement":
      setDirectivesApart(node)
      break
    case "SwitchCase": {
      // The order of the fields is the order of a walk.
      const { test, ...rest } = node
      return { ...rest, test }
    }
    case "ChainExpression":
      markOptional(child(node, "expression"))
      return child(node, "expression")
    case "ImportExpression":
      return node.phase ? node : asCall(node)
    case "ExportAllDeclaration":
      return node.exported ? asNamedExport(node) : node
    case "MethodDefinition":
    case "TSAbstractMethodDefinition":
      return asMethod(isPrivate(node) ? "ClassPrivateMethod" : "ClassMethod", node)
    case "PropertyDefinition":
    case "TSAbstractPropertyDefinition":
      node.type = isPrivate(node) ? "ClassPrivateProperty" : "ClassProperty"
      break
    case "AccessorProperty":
    case "TSAbstractAccessorProperty":
      node.type = "ClassAccessorProperty"
      break
    case "PrivateIdentifier": {
      const { start, end, name } = node
      const id = { type: "Identifier", start: start + 1, end, name }
      return { type: "PrivateName", start, end, id }
    }
    case "TSDeclareFunction":
      delete node.body
      break
    case "TSTypeParameter":
      node.name = child(node, "name").name
  }
  return node
}

/** `offset` is where the parsed code starts in its file. */
export function fromEstree(program: EsNode, isTyped: boolean, offset: number): Program {
  const convert = (original: EsNode): EsNode => {
    const node = reshape(original)
    if (isTyped && node.type === "TemplateElement") dropDelimiters(node)
    if (offset !== 0) {
      node.start += offset
      node.end += offset
    }
    for (const field in node) {
      const value = node[field] as EsNode | (EsNode | null)[] | null
      if (typeof value !== "object" || value === null) continue
      if (Array.isArray(value)) {
        for (let index = 0; index < value.length; index++) {
          const item = value[index]
          if (item) value[index] = convert(item)
        }
      } else if (value.type !== undefined) {
        const converted = convert(value)
        if (converted !== value) node[field] = converted
      }
    }
    return node
  }
  return convert(program) as unknown as Program
}
