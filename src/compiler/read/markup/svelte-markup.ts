import type { Node } from "@babel/types"
import type { AST } from "svelte/compiler"
import type { Span } from "../../errors/diagnostic.js"
import * as nodes from "./nodes.js"
import type { Snippets } from "./snippets.js"

type Child = AST.Fragment["nodes"][number]
type Element = Extract<Child, { attributes: unknown }>

/** Turns Svelte's markup into nodes. Its expressions are parsed again, as they come in another shape. */
export class SvelteMarkup {
  readonly #snippets: Snippets

  constructor(snippets: Snippets) {
    this.#snippets = snippets
  }

  children(fragment: AST.Fragment | null | undefined): Node[] {
    return fragment?.nodes.flatMap((child) => this.#child(child)) ?? []
  }

  #expression(node: object): Node {
    return this.#snippets.expression(node as Span)
  }

  #patterns(list: (object | null | undefined)[]): Node[] {
    return list.flatMap((each) => (each ? this.#snippets.parameters(each as Span) : []))
  }

  #scope(fragment: AST.Fragment | null | undefined, pattern?: object | null): Node {
    const names = this.#patterns([pattern]).map((each) => nodes.declare(each, nodes.unknown()))
    return nodes.block([...names, ...this.children(fragment)])
  }

  #child(node: Child): Node[] {
    if ("attributes" in node) return this.#element(node)
    const shown = (code: object): Node => nodes.container(this.#expression(code))
    switch (node.type) {
      case "IfBlock":
        return [shown(node.test), this.#scope(node.consequent), this.#scope(node.alternate)]
      case "KeyBlock":
        return [shown(node.expression), this.#scope(node.fragment)]
      case "AwaitBlock":
        return [
          shown(node.expression),
          this.#scope(node.pending),
          this.#scope(node.then, node.value),
          this.#scope(node.catch, node.error),
        ]
      case "EachBlock": {
        const [item = nodes.identifier("$$item")] = this.#patterns([node.context])
        const patterns = [item, ...(node.index ? [nodes.identifier(node.index)] : [])]
        const body = [...(node.key ? [shown(node.key)] : []), ...this.children(node.body)]
        const list = this.#expression(node.expression)
        return [nodes.loop(list, patterns, body), this.#scope(node.fallback)]
      }
      case "SnippetBlock": {
        const content = nodes.callback(this.#patterns(node.parameters), this.children(node.body))
        return [nodes.declare(nodes.identifier(node.expression.name), content)]
      }
      case "ConstTag":
      case "DeclarationTag": {
        const { start } = node.declaration as unknown as Span
        return this.#snippets.statements({ start, end: node.end - 1 })
      }
      case "DebugTag":
        return node.identifiers.map(shown)
      default:
        return "expression" in node ? [shown(node.expression)] : []
    }
  }

  #value({ value, start, end }: AST.Attribute | AST.StyleDirective): Node {
    if (value === true) return nodes.make("BooleanLiteral", { value })
    const parts = [value].flat()
    const [only] = parts
    if (only && parts.length === 1)
      return only.type === "Text" ? nodes.text(only.data, only) : this.#expression(only.expression)
    const quasi = (raw: string, span: Span): Node =>
      nodes.make("TemplateElement", { value: { raw, cooked: raw } }, span)
    const quasis = [quasi("", { start, end: start })]
    const expressions: Node[] = []
    for (const part of parts) {
      if (part.type === "Text") quasis[quasis.length - 1] = quasi(part.data, part)
      else {
        expressions.push(this.#expression(part.expression))
        quasis.push(quasi("", { start: part.end, end: part.end }))
      }
    }
    return nodes.make("TemplateLiteral", { quasis, expressions }, { start, end })
  }

  #attribute(each: Element["attributes"][number]): nodes.Attribute[] {
    switch (each.type) {
      case "Attribute":
        return [{ name: each.name, value: this.#value(each) }]
      case "StyleDirective":
        return [nodes.aside(this.#value(each))]
      case "ClassDirective": {
        const value = { raw: each.name, cooked: each.name }
        const quasis = [nodes.make("TemplateElement", { value }, each)]
        const name = nodes.make("TemplateLiteral", { quasis, expressions: [] }, each)
        return [nodes.aside(this.#expression(each.expression)), { name: "class", value: name }]
      }
      case "SpreadAttribute":
        return [{ spread: this.#expression(each.expression) }]
      case "LetDirective":
        return []
      case "BindDirective": {
        const value = this.#expression(each.expression)
        if (value.type === "SequenceExpression")
          return [nodes.aside(value), { name: each.name, value: nodes.unknown() }]
        const again = value.type === "Identifier" ? nodes.identifier(value.name) : nodes.unknown()
        return [nodes.aside(nodes.bound(value)), { name: each.name, value: again }]
      }
      default:
        return each.expression ? [nodes.aside(this.#expression(each.expression))] : []
    }
  }

  /** The pattern that an element's `let:` directives make of the slot props. */
  #slotPattern({ attributes }: Element): Node | undefined {
    const properties = attributes.flatMap((each) => {
      if (each.type !== "LetDirective") return []
      const [pattern = nodes.identifier(each.name)] = this.#patterns([each.expression])
      return [nodes.property(each.name, pattern)]
    })
    return properties.length > 0 ? nodes.make("ObjectPattern", { properties }) : undefined
  }

  #name(node: Element): Node {
    const span = { start: node.start + 1, end: node.start + 1 + node.name.length }
    if (node.type === "SvelteComponent") return nodes.container(this.#expression(node.expression))
    return node.type === "Component"
      ? nodes.componentName(node.name, span)
      : nodes.tagName(node.name, span)
  }

  #element(node: Element): Node[] {
    const attributes = node.attributes.flatMap((each) => this.#attribute(each))
    // A tag in quotes has no expression of its own in the text.
    if (node.type === "SvelteElement" && node.tag.type !== "Literal")
      attributes.push(nodes.aside(this.#expression(node.tag)))
    if (node.type === "SlotElement")
      return nodes.slot(
        textOf(node, "name") ?? "default",
        attributes,
        this.children(node.fragment),
        node,
      )
    const pattern = this.#slotPattern(node)
    const isComponent = /^(?:Component|SvelteComponent|SvelteSelf)$/.test(node.type)
    if (!isComponent) {
      const element = nodes.element(
        this.#name(node),
        attributes,
        [this.#scope(node.fragment)],
        node,
      )
      return [pattern ? nodes.callback([pattern], [element]) : element]
    }
    return this.#component(node, attributes, pattern)
  }

  #component(node: Element, attributes: nodes.Attribute[], pattern: Node | undefined): Node[] {
    const snippets: Node[] = []
    const named: Node[] = []
    const content: Node[] = []
    for (const child of node.fragment.nodes) {
      const slot = "attributes" in child ? textOf(child, "slot") : undefined
      const made = this.#child(child)
      if (child.type === "SnippetBlock") {
        const { name } = child.expression
        snippets.push(...made)
        attributes.push({ name, value: nodes.identifier(name) })
      } else if (made[0]?.type === "ArrowFunctionExpression")
        attributes.push({ name: nodes.slotProp(slot ?? "default"), value: made[0] })
      // The `let:` names of a component do not hold in its named slots.
      else (slot === undefined ? content : named).push(...made)
    }
    const isOwn = textOf(node, "slot") === undefined
    if (pattern && isOwn)
      attributes.push({
        name: nodes.slotProp("default"),
        value: nodes.callback([pattern], content),
      })
    else if (content.length > 0) named.push(nodes.block(content))
    const element = nodes.element(this.#name(node), attributes, named, node)
    const whole = snippets.length > 0 ? nodes.block([...snippets, element]) : element
    return [pattern && !isOwn ? nodes.callback([pattern], [whole]) : whole]
  }
}

function textOf({ attributes }: Element, name: string): string | undefined {
  const found = attributes.find((each) => each.type === "Attribute" && each.name === name)
  const [part] = found?.type === "Attribute" && Array.isArray(found.value) ? found.value : []
  return part?.type === "Text" ? part.data : undefined
}
