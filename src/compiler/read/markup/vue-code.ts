import type { Node } from "@babel/types"
import type { Source, Span } from "../../errors/diagnostic.js"
import { mapNodes } from "./nodes.js"
import { type Enclosed, syntaxError } from "./parts.js"

// Code in a Vue template is HTML text, so it may hold entities, and generated code needs some.

const RESERVED: Record<string, RegExp> = {
  '"': /"|&(?=[\w#])/g,
  "'": /'|&(?=[\w#])/g,
  "{": /(?<=\})\}|&(?=[\w#])/g,
  unquoted: /[\s"'<>=`]|&(?=[\w#])/g,
}

/** The signs that would end a piece of code early, by the sign that opens it. */
export function enclose(span: Span, opener: string): Enclosed {
  return { ...span, reserved: (RESERVED[opener] ?? RESERVED.unquoted) as RegExp }
}

/** Gives nodes that were parsed from decoded text the offsets of the text as it is written. */
export function restoreOffsets(source: Source, span: Span, decoded: string, nodes: Node[]): Node[] {
  const written = source.text.slice(span.start, span.end)
  if (written === decoded) return nodes
  const offsets: number[] = []
  for (const { 0: piece, index } of written.matchAll(/&#?\w+;|[\s\S]/g)) {
    const isKept = piece !== "&amp;" && decoded.startsWith(piece, offsets.length)
    const point = String.fromCodePoint(decoded.codePointAt(offsets.length) ?? 0)
    for (let at = 0; at < (isKept ? piece : point).length; at++)
      offsets.push(span.start + index + (isKept ? at : 0))
  }
  if (offsets.length !== decoded.length)
    throw syntaxError(source, span.start, "An entity in this expression lacks its semicolon")
  const move = (node: Node): Node =>
    Object.assign(node, {
      start: offsets[(node.start ?? 0) - span.start] ?? span.end,
      end: offsets[(node.end ?? 0) - span.start] ?? span.end,
    })
  return nodes.map((node) => mapNodes(node, move))
}
