import type { Node } from "@babel/types"
import type { SFCTemplateBlock } from "vue/compiler-sfc"
import type { Source, Span } from "../../errors/diagnostic.js"
import { rethrowIfBug } from "../../errors/tailfold-error.js"
import * as nodes from "./nodes.js"
import type { Enclosed } from "./parts.js"
import type { Snippets } from "./snippets.js"
import { enclose, restoreOffsets } from "./vue-code.js"

type Child = NonNullable<SFCTemplateBlock["ast"]>["children"][number]
type Element = Extract<Child, { props: unknown; tag: string }>
type Directive = Extract<Element["props"][number], { modifiers: unknown }>
type Code = NonNullable<Directive["exp"]>

const INTERPOLATION = 5
const COMPONENT = 1

/** These add no element of their own, so a class that falls through goes to their child. */
const TRANSPARENT = /^(?:template|[Tt]ransition|KeepAlive|keep-alive|[Ss]uspense)$/

/** Vue's name for the attributes that are no props. */
const ATTRS = "$attrs"

export const spanAt = ({ loc }: Pick<Code, "loc">): Span => ({
  start: loc.start.offset,
  end: loc.end.offset,
})

const isElement = (node: Child): node is Element => "props" in node && "tag" in node
const directivesOf = ({ props }: Element): Directive[] =>
  props.filter((each) => "modifiers" in each)
const directive = (node: Element, name: string): Directive | undefined =>
  directivesOf(node).find((each) => each.name === name)
const contentOf = (code: Code): string => ("content" in code ? code.content : "")
const camelize = (name: string): string => name.replace(/-(\w)/g, (_, sign) => sign.toUpperCase())

const staticName = ({ arg }: Directive): string | undefined =>
  arg && "isStatic" in arg && arg.isStatic ? arg.content : undefined

/** Turns a template into nodes. */
export class VueTemplate {
  readonly enclosed: Enclosed[] = []
  readonly #source: Source
  readonly #snippets: Snippets
  readonly #inheritsClass: boolean
  /** The names of the scripts that the template sees. */
  readonly #declared: string[]

  constructor(source: Source, snippets: Snippets, inheritsClass: boolean, declared: string[]) {
    this.#source = source
    this.#snippets = snippets
    this.#inheritsClass = inheritsClass
    this.#declared = declared
  }

  /** With `inherits`, the component's attributes fall through to an only child. */
  children(children: Child[], inherits = false): Node[] {
    const roots = children
      .filter(isElement)
      .filter((each) => !directive(each, "else") && !directive(each, "else-if"))
    return children.flatMap((child) => {
      if (isElement(child)) return this.#withLoop(child, inherits && roots.length === 1)
      if (child.type !== INTERPOLATION || !contentOf(child.content)) return []
      this.enclosed.push(enclose(spanAt(child), "{"))
      return [nodes.container(this.#expression(child.content))]
    })
  }

  #parse(code: Code, parse: (span: Span, text: string) => Node[]): Node[] {
    const [span, text] = [spanAt(code), contentOf(code)]
    return restoreOffsets(this.#source, span, text, parse(span, text))
  }

  #expression(code: Code): Node {
    return this.#parse(code, (span, text) => [this.#snippets.expression(span, text)])[0] as Node
  }

  #parameters(code: Code | undefined): Node[] {
    return code ? this.#parse(code, (span, text) => this.#snippets.parameters(span, text)) : []
  }

  /** A handler is an expression, or else statements. */
  #handler(code: Code): Node {
    try {
      return this.#expression(code)
    } catch (error) {
      rethrowIfBug(error)
      return nodes.block(this.#parse(code, (span, text) => this.#snippets.statements(span, text)))
    }
  }

  #noteCode(node: Element): void {
    for (const { exp, loc } of directivesOf(node)) {
      const isQuoted = exp && exp.loc.end.offset < loc.end.offset
      if (exp) this.enclosed.push(enclose(spanAt(exp), isQuoted ? loc.source.slice(-1) : ""))
    }
  }

  #withLoop(node: Element, inherits: boolean): Node[] {
    this.#noteCode(node)
    const repeat = directive(node, "for")?.forParseResult
    if (!repeat) return this.#element(node, inherits)
    const patterns = [repeat.value, repeat.key, repeat.index].flatMap((each) =>
      this.#parameters(each),
    )
    // `v-if` is evaluated first, and cannot see the names of the loop beside it.
    const test = (directive(node, "if") ?? directive(node, "else-if"))?.exp
    return [
      ...(test ? [nodes.container(this.#expression(test))] : []),
      nodes.loop(this.#expression(repeat.source), patterns, this.#element(node, false)),
    ]
  }

  #directive(node: Element, each: Directive): nodes.Attribute[] {
    const { name, exp, arg } = each
    const key = staticName(each)
    const isLoopTest = /^(?:else-)?if$/.test(name) && directive(node, "for")
    if (name === "for" || name === "slot" || isLoopTest) return []
    if (!exp || !contentOf(exp).trim())
      return name === "bind" && key
        ? [{ name: camelize(key), value: nodes.identifier(camelize(key)) }]
        : []
    if (name === "on") return [nodes.aside(this.#handler(exp))]
    const value = this.#expression(exp)
    if (name === "model")
      return [{ name: camelize(key ?? "modelValue"), value: nodes.bound(value) }]
    if (name !== "bind") return [nodes.aside(value)]
    if (key) return [{ name: camelize(key), value }]
    if (arg) return [nodes.aside(value), { spread: nodes.unknown() }]
    // The `class` of a spread adds to the element's own.
    const named = value.type === "Identifier" && nodes.member(nodes.identifier(value.name), "class")
    return [{ spread: value }, ...(named ? [{ name: "class", value: named }] : [])]
  }

  #attributes(node: Element): nodes.Attribute[] {
    return node.props.flatMap((each): nodes.Attribute[] => {
      if ("modifiers" in each) return this.#directive(node, each)
      const value = each.value
        ? nodes.text(each.value.content, spanAt(each.value))
        : nodes.make("BooleanLiteral", { value: true })
      return [{ name: camelize(each.name), value }]
    })
  }

  /** The caller's classes come after those of the root element. */
  #withInherited(given: nodes.Attribute[], span: Span): nodes.Attribute[] {
    const own = given.filter(nodes.isClass).map(({ value }) => value)
    const others = [
      ...given.filter((each) => !nodes.isClass(each)),
      { spread: nodes.identifier(ATTRS) },
    ]
    if (!this.#inheritsClass) return [...others, ...given.filter(nodes.isClass)]
    const elements = [...own, nodes.member(nodes.identifier(ATTRS), "class")]
    const value = nodes.make("ArrayExpression", { elements, extra: { isOverride: true } }, span)
    return [...others, { name: "class", value }]
  }

  /** Content that takes slot props is a function, which the component's `<slot>` calls. */
  #slotContent(node: Element): nodes.Attribute | undefined {
    const slot = directive(node, "slot")
    if (!slot?.exp) return undefined
    const value = nodes.callback(this.#parameters(slot.exp), this.children(node.children))
    return { name: nodes.slotProp(staticName(slot) ?? "default"), value }
  }

  #name({ tag, tagType, loc }: Element, attributes: nodes.Attribute[]): Node {
    const span = { start: loc.start.offset + 1, end: loc.start.offset + 1 + tag.length }
    if (tagType !== COMPONENT) return nodes.tagName(tag, span)
    const at = attributes.findIndex((each) => "name" in each && each.name === "is")
    const [is] = /^[Cc]omponent$/.test(tag) && at !== -1 ? attributes.splice(at, 1) : []
    if (is && "value" in is) return nodes.container(is.value)
    // `<my-box>` may be `MyBox` or `myBox`, and `<ui.Box>` a member of `ui`. One that a tool imports is `MyBox`.
    const spellings = [camelize(`-${tag}`), camelize(tag)] as const
    const declared = spellings.find((each) => this.#declared.includes(each.replace(/\..*/, "")))
    return nodes.componentName(declared ?? spellings[0], span)
  }

  #element(node: Element, inherits: boolean): Node[] {
    const span = spanAt(node)
    const given = this.#attributes(node)
    if (node.tag === "slot") {
      const name = given.find((each) => "name" in each && each.name === "name")
      const value = name && "value" in name ? name.value : undefined
      const key = value?.type === "StringLiteral" ? value.value : "default"
      return nodes.slot(key, given, this.children(node.children), span)
    }
    const own = this.#slotContent(node)
    if (TRANSPARENT.test(node.tag)) {
      const values = [...given, ...(own ? [own] : [])].map((each) =>
        nodes.container("spread" in each ? each.spread : each.value),
      )
      return [...values, ...(own ? [] : this.children(node.children, inherits))]
    }
    const slots = own ? [own] : []
    const rest = (own ? [] : node.children).filter((child) => {
      const isPlain = isElement(child) && child.tag === "template" && child.props.length === 1
      const content = isPlain ? this.#slotContent(child) : undefined
      if (content) slots.push(content)
      if (content) this.#noteCode(child as Element)
      return !content
    })
    const name = this.#name(node, given)
    const attributes = [...(inherits ? this.#withInherited(given, span) : given), ...slots]
    return [nodes.element(name, attributes, this.children(rest), span)]
  }
}
