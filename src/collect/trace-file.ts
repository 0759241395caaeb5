import type { Node } from "@babel/types"
import type { Reading } from "../read/read-program.js"
import { eachName } from "../read/scope.js"
import { isMember, literalKey, unwrap } from "../read/tree.js"
import { type Flow, type Flows, NOTHING } from "./flow.js"
import { Tracer } from "./trace.js"

type Export = [name: string, flow: Flow]

const isModuleExports = (node: Node): boolean =>
  isMember(node) && literalKey(node.object) === "module" && literalKey(node.property) === "exports"

function commonJsExports(tracer: Tracer, expression: Node): Export[] {
  if (expression.type !== "AssignmentExpression" || !isMember(expression.left)) return []
  const { left, right } = expression
  if (isModuleExports(left)) {
    const object = unwrap(right)
    const named = (object.type === "ObjectExpression" ? object.properties : []).flatMap(
      (each): Export[] =>
        each.type === "ObjectProperty"
          ? [[literalKey(each.key, each.computed) ?? "", tracer.flowOf(each.value)]]
          : [],
    )
    return [["default", tracer.flowOf(right)], ...named]
  }
  const name = literalKey(left.property, left.computed)
  const isExports = literalKey(left.object) === "exports" || isModuleExports(left.object)
  return name !== undefined && isExports ? [[name, tracer.flowOf(right)]] : []
}

function exportsOf(tracer: Tracer, statement: Node): Export[] {
  if (statement.type === "ExpressionStatement") return commonJsExports(tracer, statement.expression)
  if (statement.type === "ExportDefaultDeclaration")
    return [["default", tracer.flowOf(statement.declaration)]]
  if (statement.type !== "ExportNamedDeclaration") return []
  const { declaration, source, specifiers } = statement
  const found = specifiers.map((each): Export => {
    const name = literalKey(each.exported) as string
    if (each.type !== "ExportSpecifier")
      return [
        name,
        source
          ? tracer.imported(source.value, each.type === "ExportDefaultSpecifier" ? "default" : "*")
          : NOTHING,
      ]
    return [
      name,
      source
        ? tracer.imported(source.value, literalKey(each.local) as string)
        : tracer.flowOf(each.local),
    ]
  })
  const patterns =
    declaration?.type === "VariableDeclaration" ? declaration.declarations.map(({ id }) => id) : []
  for (const pattern of declaration?.type === "FunctionDeclaration" ? [declaration.id] : patterns) {
    eachName(pattern, (id) => found.push([id.name, tracer.flowOf(id)]))
  }
  return found
}

export function traceFile({ reader, macros }: Reading): Flows {
  const tracer = new Tracer(reader)
  const { program, elements } = reader.tree
  for (const { node } of macros) tracer.flowOf(node)
  for (const element of elements) tracer.traceElement(element)
  return {
    exports: new Map(program.body.flatMap((statement) => exportsOf(tracer, statement))),
    reexports: program.body.flatMap((each) =>
      each.type === "ExportAllDeclaration" ? [each.source.value] : [],
    ),
    sequences: tracer.sequences,
    definitions: tracer.definitions,
  }
}
