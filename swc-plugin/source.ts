import path from "node:path"
import type { Source } from "../src/compiler/errors/diagnostic.js"
import { statOf } from "../src/compiler/files/paths.js"
import { readText } from "../src/compiler/files/read-text.js"
import type { SwcNode, SwcSpan } from "./node.js"

/** The file behind a tree. Its text is empty when it is not known. */
export interface ParsedText {
  source: Source
  /** Turns a position of SWC's into an offset in the text. */
  offsetOf(position: number): number
}

interface SourceContext {
  realFilename?: string | null
  source?: string
}

/** Newer releases keep the file's name and text on the tree, under a symbol that they do not export. */
function contextOf(program: SwcNode): SourceContext {
  const key = Object.getOwnPropertySymbols(program).find(
    ({ description }) => description === "@swc/core.programSourceContext",
  )
  return (key && Reflect.get(program, key)) ?? {}
}

/** The UTF-16 offset of each UTF-8 offset at which a character starts. */
function offsetsByByte(text: string): Uint32Array {
  const bytes = Buffer.from(text)
  const offsets = new Uint32Array(bytes.length + 1)
  let offset = 0
  for (const [index, byte] of bytes.entries()) {
    offsets[index] = offset
    if (byte >= 0xf0) offset += 2
    else if (byte < 0x80 || byte >= 0xc0) offset += 1
  }
  offsets[bytes.length] = offset
  return offsets
}

/** The offset of the first token from `start` on. */
function skipComments(text: string, start: number): number {
  const blank = /\s+|\/\/.*|\/\*[\s\S]*?\*\//y
  let offset = start
  for (blank.lastIndex = start; blank.test(text); ) offset = blank.lastIndex
  return offset
}

/**
 * SWC counts UTF-8 bytes from a base that, in older releases, grows with every file. The first
 * token gives the base away. Nothing if the text is not the one that was parsed.
 */
function align(
  text: string,
  program: SwcNode,
  landmark: SwcNode,
): ParsedText["offsetOf"] | undefined {
  const [whole, known] = [program.span, landmark.span] as [SwcSpan, SwcSpan]
  const base = whole.start - Buffer.byteLength(text.slice(0, skipComments(text, 0)))
  const offsets = offsetsByByte(text)
  const offsetOf = (position: number): number => offsets[position - base] ?? 0
  const fits =
    text.slice(offsetOf(known.start), offsetOf(known.end)) === landmark.raw &&
    skipComments(text, offsetOf(whole.end)) === text.length
  return fits ? offsetOf : undefined
}

export function fileOf(program: SwcNode, filename?: string): string {
  return path.resolve(filename ?? contextOf(program).realFilename ?? "unknown.js")
}

/** Finds the file that a tree came from. `landmark` is any string in the tree. */
export function findParsedText(program: SwcNode, landmark: SwcNode, filename?: string): ParsedText {
  const context = contextOf(program)
  const file = fileOf(program, filename)
  const written = context.source ?? (statOf(file)?.isFile() ? readText(file)?.text : undefined)
  const text = written?.replace(/^\uFEFF/, "") ?? ""
  const offsetOf = align(text, program, landmark)
  // Without the text, positions still put the nodes in order.
  return offsetOf
    ? { source: { file, text }, offsetOf }
    : { source: { file, text: "" }, offsetOf: (position) => position }
}
