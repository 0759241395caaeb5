import path from "node:path"
import { namingOf, packageOfFile } from "../read/name.js"
import { isTypeScript, mentionsMacro, parseSource } from "../read/parse.js"
import { readProgram } from "../read/read-program.js"
import { applyToText } from "./apply-to-text.js"
import { planRewrite } from "./plan.js"

export interface TransformOptions {
  /** The file's path. It selects the syntax and the nearest package.json, and names the file in errors. */
  filename: string
  /** Name classes for a precompiled library. Default: `false`. */
  library?: boolean
}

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

/**
 * Replaces the macros in one file, and changes nothing else. Returns `null` for a file without
 * macros. This is a pure function of the text and of package.json: it needs no Tailwind, so unknown
 * utilities are reported by `buildCss`.
 *
 * @throws {TailfoldError} with every problem in the file.
 */
export function transform(
  code: string,
  { filename, library }: TransformOptions,
): TransformResult | null {
  if (!mentionsMacro(code)) return null
  const source = { file: path.resolve(filename), text: code }
  const naming = namingOf(packageOfFile(source.file), library)
  const reading = readProgram(parseSource(source), source, naming)
  const typed = isTypeScript(source.file)
  const plan = planRewrite(reading, typed)
  if (!plan) return null
  const output = applyToText(code, reading.reader.tree, plan, typed)
  let map: SourceMap | undefined
  return {
    code: output.toString(),
    get map(): SourceMap {
      map ??= {
        version: 3,
        sources: [filename],
        sourcesContent: [code],
        names: [],
        mappings: output.generateMap({ hires: "boundary" }).mappings,
      }
      return map
    },
  }
}
