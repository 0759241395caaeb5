import MagicString from "magic-string"
import type { Reading } from "../read/read-program.js"
import { isTypeScript } from "../read/syntax/parse.js"
import { applyToText } from "./apply-to-text.js"
import { planRewrite } from "./plan.js"
import { factoryCallsOf, markPure } from "./pure-factories.js"

export interface SourceMap {
  version: number
  sources: string[]
  sourcesContent: string[]
  names: string[]
  mappings: string
}

export interface TransformResult {
  code: string
  /** Computed when it is first read. */
  readonly map: SourceMap
}

function resultOf(output: MagicString, filename: string): TransformResult {
  let map: SourceMap | undefined
  return {
    code: output.toString(),
    get map(): SourceMap {
      map ??= {
        version: 3,
        sources: [filename],
        sourcesContent: [output.original],
        names: [],
        mappings: output.generateMap({ hires: "boundary" }).mappings,
      }
      return map
    },
  }
}

/** The compiled text of a file that has been read. The result does not hold on to the tree. */
export function rewrite(
  reading: Reading,
  filename: string,
  helperModule?: string,
): TransformResult | null {
  const { source, tree } = reading.reader
  const typed = isTypeScript(source.file)
  const plan = planRewrite(reading, typed, helperModule)
  const factories = factoryCallsOf(reading.reader)
  const { lowered = [] } = reading
  if (!plan && factories.length + lowered.length === 0) return null
  const output = plan ? applyToText(source.text, tree, plan, typed) : new MagicString(source.text)
  for (const { start, end, text } of lowered) output.update(start, end, text)
  markPure(output, tree, factories)
  return output.hasChanged() || plan ? resultOf(output, filename) : null
}
