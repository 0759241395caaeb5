import type { Node as AstroNode, AttributeNode, TagLikeNode } from "@astrojs/compiler/types"
import type { Node } from "@babel/types"
import type { Source, Span } from "../../errors/diagnostic.js"
import { spanOf } from "../syntax/tree.js"
import * as nodes from "./nodes.js"
import { MOVE_HINT, unreadable } from "./parts.js"
import type { Snippets } from "./snippets.js"

/** Turns Astro's markup into nodes. */
export class AstroMarkup {
  /** The contents of the `<script>` elements, which are modules of their own. */
  readonly scripts: Span[] = []
  readonly #source: Source
  readonly #snippets: Snippets
  readonly #bytes: Buffer

  constructor(source: Source, snippets: Snippets) {
    this.#source = source
    this.#snippets = snippets
    this.#bytes = Buffer.from(source.text)
  }

  children(children: AstroNode[] = []): Node[] {
    return children.flatMap((child) => {
      if (child.type === "expression") return this.#expression(child.children)
      return "attributes" in child ? [this.#element(child)] : []
    })
  }

  /** The parser counts bytes. */
  #startOf({ position }: AstroNode | AttributeNode): number {
    const offset = position?.start.offset ?? 0
    const isAscii = this.#bytes.length === this.#source.text.length
    return isAscii ? offset : this.#bytes.toString("utf8", 0, offset).length
  }

  /** The parser's offsets are only near a piece of code, so the code is looked for from there. */
  #find(code: string, from: number): Span {
    const start = this.#source.text.indexOf(code, from)
    if (start !== -1) return { start, end: start + code.length }
    throw unreadable(this.#source, from, "Astro's parser gives no place for this code.", MOVE_HINT)
  }

  /** An expression comes as code with elements in between. A name holds the place of each run of them. */
  #expression(children: AstroNode[] = []): Node[] {
    const runs = new Map<number, Node>()
    let [start, code] = [-1, ""]
    let waiting: AstroNode[] = []
    const holdPlace = (until: number): void => {
      const end = start + code.length
      if (waiting.length > 0)
        runs.set(end, { ...nodes.fragment(this.children(waiting)), start: end, end: until })
      code += (waiting.length > 0 ? "_" : " ").repeat(Math.max(0, until - end))
      waiting = []
    }
    for (const child of children) {
      if (child.type !== "text") waiting.push(child)
      else if (child.value.trim()) {
        const span = this.#find(child.value, this.#startOf(child))
        // An element may stand before the first code.
        if (start === -1) start = span.start - Math.min(1, waiting.length)
        holdPlace(span.start)
        code += child.value
      }
    }
    if (start === -1) return this.children(waiting)
    holdPlace(start + code.length + 1)
    const parsed = this.#snippets.optional({ start, end: start + code.length }, code)
    const place = (node: Node): Node => {
      const run = node.type === "Identifier" && runs.get(spanOf(node).start)
      if (run) runs.delete(spanOf(node).start)
      return run || node
    }
    const filled = parsed ? [nodes.container(nodes.mapNodes(parsed, place))] : []
    return [...filled, ...runs.values()]
  }

  #attribute(attribute: AttributeNode): nodes.Attribute[] {
    const { kind, value, raw = "" } = attribute
    const name = attribute.name === "class:list" ? "class" : attribute.name
    const start = this.#startOf(attribute)
    const afterName = start + attribute.name.length
    switch (kind) {
      case "empty":
        return [{ name, value: nodes.make("BooleanLiteral", { value: true }) }]
      case "quoted": {
        const at = Math.max(start, this.#source.text.indexOf(raw, afterName))
        return [{ name, value: nodes.text(value, { start: at, end: at + raw.length }) }]
      }
      case "spread":
        return [{ spread: this.#snippets.expression(this.#find(name, start)) }]
      default: {
        const code = kind === "template-literal" ? `\`${value}\`` : value
        const span = kind === "shorthand" ? this.#find(name, start) : this.#find(code, afterName)
        const parsed = this.#snippets.optional(span)
        return parsed ? [{ name: name.trim(), value: parsed }] : []
      }
    }
  }

  #element(node: TagLikeNode): Node {
    const start = this.#startOf(node) + 1
    const span = { start, end: start + node.name.length }
    for (const child of node.name === "script" ? node.children : [])
      if (child.type === "text") {
        const from = this.#startOf(child)
        this.scripts.push({ start: from, end: from + child.value.length })
      }
    const name =
      node.type === "component"
        ? nodes.componentName(node.name, span)
        : nodes.tagName(node.name || "fragment", span)
    const attributes = node.attributes.flatMap((each) => this.#attribute(each))
    return nodes.element(name, attributes, this.children(node.children), span)
  }
}
