import type { Node } from "@babel/types"
import { MAX_LEVEL } from "../../limits.js"
import { primitiveOf } from "../constants/constants.js"
import { type Reader, report } from "../reader.js"

export function readLevel(reader: Reader, node: Node | undefined, fallback = 0): number {
  if (!node) return fallback
  const value = primitiveOf(reader, node)?.value
  if (typeof value === "number" && Number.isInteger(value) && Math.abs(value) <= MAX_LEVEL)
    return value || 0
  report(
    reader,
    node,
    `A level is a whole number from -${MAX_LEVEL} to ${MAX_LEVEL} that is known at build time.`,
    "Write the number itself, or a `const` of this file.",
  )
  return fallback
}
