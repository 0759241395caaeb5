import type { Node } from "@babel/types"
import { type Diagnostic, errorAt, type Place, type Source } from "../errors/diagnostic.js"
import { failureAt } from "../errors/tailfold-error.js"
import { LIMITS } from "../limits.js"
import type { Use } from "./find/uses.js"
import type { Naming } from "./lists/name.js"
import type { Macro } from "./macro.js"
import type { Tree } from "./syntax/tree.js"

/** The state of reading one file. */
export interface Reader {
  source: Source
  tree: Tree
  naming: Naming
  /** Every use of a macro, by its call or tagged template. */
  uses: Map<Node, Use>
  /** The uses read so far. One that is being read, or that failed, maps to `undefined`. */
  macros: Map<Node, Macro | undefined>
  /** Uses that were read as part of the macro around them. */
  absorbed: Set<Node>
  /** Aliased calls that cannot be compiled, with the reason. They are no errors. */
  refused: Map<Node, string>
  diagnostics: Diagnostic[]
  depth: number
  /** The work done so far, which `spend` counts. */
  steps: number
}

/** All that it takes to work out a constant. */
export type ConstantReader = Pick<Reader, "source" | "tree" | "depth" | "steps">

export function placeOf(reader: Pick<Reader, "source">, node: Node): Place {
  return { source: reader.source, start: node.start ?? 0, end: node.end ?? 0 }
}

/** Records an error and lets reading go on, so that one build shows every error. */
export function report(
  reader: Pick<Reader, "source" | "diagnostics">,
  node: Node,
  message: string,
  hint?: string,
): void {
  reader.diagnostics.push(errorAt(placeOf(reader, node), message, hint))
}

/** Gives up on the macro that is being read. */
export function refuse(reader: ConstantReader, node: Node, message: string, hint?: string): never {
  throw failureAt(placeOf(reader, node), message, hint)
}

/** Counts work against the file's limit, since constants that use each other can double it again and again. */
export function spend(reader: ConstantReader, node: Node, steps: number): void {
  reader.steps += steps
  if (reader.steps <= LIMITS.steps) return
  refuse(
    reader,
    node,
    `With their constants filled in, the macros of this file take more than ${LIMITS.steps} steps to read.`,
    "Look for constants that repeat each other, or split the file.",
  )
}

/** Runs one step of a recursive read within the limits. */
export function descend<Result>(reader: ConstantReader, node: Node, read: () => Result): Result {
  if (reader.depth >= LIMITS.nesting) {
    refuse(
      reader,
      node,
      `This is nested more than ${LIMITS.nesting} deep, or is defined in terms of itself.`,
      "Flatten the expression, or break the circle of constants.",
    )
  }
  spend(reader, node, 1)
  reader.depth++
  try {
    return read()
  } finally {
    reader.depth--
  }
}
