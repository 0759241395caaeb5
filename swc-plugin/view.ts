import type { Node, Program } from "@babel/types"
import { isObject, type SwcNode } from "./node.js"
import { contentOf, fieldOf, reshape, typeOf } from "./shapes.js"
import type { ParsedText } from "./source.js"

/** SWC's tree in Babel's shape, which is what the reader takes. */
export interface View {
  program: Program
  /** The way back, for expressions, statements and declarators. */
  originals: Map<Node, SwcNode>
}

export function createView(program: SwcNode, offsetOf: ParsedText["offsetOf"]): View {
  const originals = new Map<Node, SwcNode>()
  const present = (value: unknown): unknown => {
    if (!isObject(value)) return value
    if (Array.isArray(value)) return value.map(present)
    const content = contentOf(value)
    if (content) return present(content)
    const shaped = reshape(value)
    const { type, span } = shaped
    if (type === undefined) return value
    const node: SwcNode = {}
    for (const field in shaped)
      if (field !== "span") node[fieldOf(type, field)] = present(shaped[field])
    node.type = typeOf(type)
    node.start = span && offsetOf(span.start)
    node.end = span && offsetOf(span.end)
    if (((shaped.key ?? shaped.property) as SwcNode | undefined)?.type === "Computed")
      node.computed = true
    originals.set(node as unknown as Node, value)
    return node
  }
  return { program: present(program) as Program, originals }
}
