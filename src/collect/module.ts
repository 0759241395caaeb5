import type { Diagnostic, Source, Span } from "../errors/diagnostic.js"
import { diagnosticsOf } from "../errors/tailfold-error.js"
import { readText, requireUtf8 } from "../files/read-text.js"
import { listsIn } from "../read/classes.js"
import type { List } from "../read/list.js"
import type { Naming } from "../read/name.js"
import { mentionsMacro, parseSource, tooDeep } from "../read/parse.js"
import { readProgram } from "../read/read-program.js"
import { spanOf } from "../read/tree.js"
import type { Flows } from "./flow.js"
import { traceFile } from "./trace-file.js"

/** What the CSS pass keeps of one source file. */
export interface Module extends Flows {
  source: Source
  lists: List[]
  /** The literals that are compiled away: those of lists that stand inside their own macro call. */
  compiledSpans: Span[]
  diagnostics: readonly Diagnostic[]
}

export function emptyModule(source: Source, diagnostics: readonly Diagnostic[]): Module {
  return {
    source,
    lists: [],
    compiledSpans: [],
    diagnostics,
    sequences: [],
    definitions: [],
    exports: new Map(),
    reexports: [],
  }
}

function parseModule(source: Source, naming: Naming): Module {
  const reading = readProgram(parseSource(source), source, naming)
  const lists: List[] = []
  const compiledSpans: Span[] = []
  for (const macro of reading.macros) {
    const call = spanOf(macro.node)
    const found =
      macro.kind === "classes"
        ? listsIn(macro.classes)
        : macro.definition.steps.flat().map(({ list }) => list)
    for (const list of found) {
      lists.push(list)
      for (const span of list.spans)
        if (call.start <= span.start && span.end <= call.end) compiledSpans.push(span)
    }
  }
  return {
    source,
    lists: [...new Set(lists)],
    compiledSpans,
    diagnostics: reading.reader.diagnostics,
    ...traceFile(reading),
  }
}

/** Whether a file may pass an imported value as a `className`, which would bear on the order. */
function handsOnImport(text: string): boolean {
  const values = text.match(/\bclass(?:Name)?=\{[^}]{1,200}/g)
  if (!values) return false
  const imports = text.match(/^import\s[^"';]{1,2000}/gm)?.join(" ")
  const imported = new Set(imports?.match(/[\w$]+/g))
  return values.some((value) =>
    value
      .replace(/"[^"]*"|'[^']*'/g, "")
      .match(/[\w$]+/g)
      ?.some((word) => imported.has(word)),
  )
}

/**
 * Reads a file. One that cannot bear on the CSS by itself is not parsed, unless it is `followed`:
 * some import leads to it. Only a file that mentions the macros can have errors.
 */
export function readModule(
  file: string,
  naming: () => Naming,
  followed: boolean,
  load: typeof readText = readText,
): Module | undefined {
  const source = { file, text: "" }
  let counts = true
  try {
    const read = load(file)
    if (!read) return undefined
    counts = mentionsMacro(read.text)
    if (!counts && !followed && !handsOnImport(read.text)) return undefined
    source.text = counts ? requireUtf8(file, read) : read.text
    return parseModule(source, naming())
  } catch (error) {
    const diagnostics = diagnosticsOf(error instanceof RangeError ? tooDeep(file) : error)
    return emptyModule(source, counts ? diagnostics : [])
  }
}
