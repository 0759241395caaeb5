import type { Node } from "@babel/types"
import type { Span } from "../../errors/diagnostic.js"
import { spanOf } from "../syntax/tree.js"

// Markup becomes the JSX and the statements that mean the same, so that nothing later has to know a
// framework's syntax. These nodes are only read. What is rewritten is the user's code inside them.

/** The parameter of the function that a component stands for. Svelte has the same name for it. */
export const PROPS = "$$props"

const NOWHERE: Span = { start: 0, end: 0 }

export function make(type: Node["type"], fields: object, { start, end } = NOWHERE): Node {
  return { type, start, end, ...fields } as Node
}

/** Visits the nodes below one, inner ones first, and puts what `visit` returns in their place. */
export function mapNodes(node: Node, visit: (node: Node) => Node): Node {
  const fields = node as unknown as Record<string, unknown>
  const map = (child: unknown): unknown =>
    typeof (child as Node | null)?.type === "string" ? mapNodes(child as Node, visit) : child
  for (const [key, child] of Object.entries(fields))
    fields[key] = Array.isArray(child) ? child.map(map) : map(child)
  return visit(node)
}

export function someNode(roots: Node[], passes: (node: Node) => boolean): boolean {
  let found = false
  for (const root of roots)
    mapNodes(root, (node) => {
      found ||= passes(node)
      return node
    })
  return found
}

export const identifier = (name: string): Node => make("Identifier", { name })
export const text = (value: string, span?: Span): Node => make("StringLiteral", { value }, span)
export const unknown = (): Node => make("JSXEmptyExpression", {})

export const container = (expression: Node): Node =>
  make("JSXExpressionContainer", { expression }, spanOf(expression))

export const member = (object: Node, key: string): Node =>
  make("MemberExpression", { object, property: text(key), computed: true })

export const property = (key: string, value: Node): Node =>
  make("ObjectProperty", { key: text(key), value, computed: false })

export const fragment = (children: Node[]): Node => make("JSXFragment", { children })

/** A scope, in which the declarations among `body` hold. */
export const block = (body: Node[]): Node => make("BlockStatement", { body })

export const declare = (id: Node, init?: Node): Node =>
  make("VariableDeclaration", {
    kind: "let",
    declarations: [make("VariableDeclarator", { id, init })],
  })

/** A two-way binding may give its target any value. */
export const bound = (left: Node): Node =>
  make("AssignmentExpression", { operator: "=", left, right: unknown() }, spanOf(left))

export const callback = (params: Node[], body: Node[]): Node =>
  make("ArrowFunctionExpression", { params, body: block(body) })

/** The first pattern takes each item, and the others its key or index. */
export function loop(list: Node, [item, ...others]: Node[], body: Node[]): Node {
  // The list stands outside the scope of the patterns, as in `item in item.children`.
  return block([
    declare(identifier("$$list"), list),
    make("ForOfStatement", {
      left: declare(item ?? identifier("$$item")),
      right: identifier("$$list"),
      body: block([...others.map((each) => declare(each, unknown())), ...body]),
    }),
  ])
}

/** A named value, or a spread. */
export type Attribute = { name: string; value: Node } | { spread: Node }

/** An expression that is no prop, such as an event handler. */
export const aside = (value: Node): Attribute => ({ name: "$$aside", value })

/** The prop that stands for the content of a slot which takes props. */
export const slotProp = (name: string): string => `$$slot:${name}`

/** A `<slot>` shows the component's children, or calls the content that it was given with its props. */
export function slot(name: string, attributes: Attribute[], fallback: Node[], span: Span): Node[] {
  const properties = attributes.map((each) =>
    "spread" in each
      ? make("SpreadElement", { argument: each.spread })
      : property(each.name, each.value),
  )
  const callee = member(identifier(PROPS), slotProp(name))
  const args = [make("ObjectExpression", { properties })]
  const given = name === "default" ? member(identifier(PROPS), "children") : unknown()
  const rest = block([make("CallExpression", { callee, arguments: args }, span), ...fallback])
  return [make("SequenceExpression", { expressions: [rest, given] })]
}

export const tagName = (name: string, span: Span): Node =>
  make("JSXIdentifier", { name: name.toLowerCase() }, span)

/** `Button` or `Card.Root`. */
export function componentName(name: string, span: Span): Node {
  const [first = "", ...keys] = name.split(".")
  const root = make("Identifier", { name: first }, span)
  return keys.reduce((object, key) => ({ ...member(object, key), ...span }), root)
}

export const isClass = (each: Attribute): each is Attribute & { value: Node } =>
  "name" in each && each.name === "class"

/**
 * `name` comes from `tagName` or `componentName`, or is a `container` with any expression, and
 * `elementTypeOf` reads all three. Several `class` attributes add up, where in JSX the last would count.
 */
export function element(name: Node, given: Attribute[], children: Node[], span: Span): Node {
  const elements = given.filter(isClass).map(({ value }) => value)
  const merged: Attribute[] =
    elements.length > 1
      ? [
          ...given.filter((each) => !isClass(each)),
          { name: "class", value: make("ArrayExpression", { elements }, span) },
        ]
      : given
  const attributes = merged.map((each) =>
    "spread" in each
      ? make("JSXSpreadAttribute", { argument: each.spread })
      : make("JSXAttribute", {
          name: make("JSXIdentifier", { name: each.name }),
          value: container(each.value),
        }),
  )
  const openingElement = make("JSXOpeningElement", { name, attributes }, span)
  return make("JSXElement", { openingElement, children }, span)
}
