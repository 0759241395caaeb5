import type { Node } from "@babel/types"
import { packageOfFile } from "../config/package.js"
import { contains, type Diagnostic, type Source, type Span } from "../errors/diagnostic.js"
import { diagnosticsOf } from "../errors/tailfold-error.js"
import { statOf } from "../files/paths.js"
import { readText, requireUtf8, somePiece, type Text } from "../files/read-text.js"
import { LIMITS } from "../limits.js"
import type { UncompiledUse } from "../read/aliased/alias-uses.js"
import { isAliased } from "../read/aliased/file-verdict.js"
import { compact } from "../read/compact.js"
import { mayNeedRewrite } from "../read/find/pre-filter.js"
import { mentionsMacro } from "../read/find/specifier.js"
import type { List } from "../read/lists/list.js"
import { type Naming, namingOf } from "../read/lists/name.js"
import { listsOf } from "../read/macro.js"
import { type Reading, readProgram } from "../read/read-program.js"
import { parseForBuild, tooDeep, tooLarge } from "../read/syntax/parse.js"
import { spanOf } from "../read/syntax/tree.js"
import { readUsage, type Usage } from "../read/usage/usage.js"
import { finish, type Stages } from "../stages.js"
import type { Findings } from "./analysis.js"
import { type AliasedCall, aliasedCallsOf } from "./calls.js"
import { emptySummary, type Summary } from "./expression.js"
import { summarize } from "./reduce/summarize.js"

/** What the CSS pass keeps of one source file. */
export interface Module extends Summary {
  source: Source
  lists: List[]
  /** The literals that are compiled away: those of lists that stand inside their own macro call. */
  compiledSpans: Span[]
  /** Those of the lists that a macro has, and not only an aliased call. */
  listsOfMacros: List[]
  /** The aliased calls that the file lets be compiled. In a judged collection, those that are. */
  calls: AliasedCall[]
  /** The uses of aliased functions that stay as they are written. */
  uncompiled: UncompiledUse[]
  diagnostics: readonly Diagnostic[]
  /** Missing if the file could not be read, and under `skipsUsage`. */
  usage?: Usage
  /** What following its sites has shown, in each round of the analysis. */
  findings: Findings[]
}

export function emptyModule(source: Source, diagnostics: readonly Diagnostic[]): Module {
  return {
    source,
    lists: [],
    compiledSpans: [],
    listsOfMacros: [],
    calls: [],
    uncompiled: [],
    diagnostics,
    findings: [],
    ...emptySummary(),
  }
}

/** A file with aliased calls is always traced. */
export function moduleOf(reading: Reading, { isTraced, skipsUsage }: ReadOptions = {}): Module {
  const { source } = reading.reader
  const lists: List[] = []
  const listsOfMacros: List[] = []
  const compiledSpans: Span[] = []
  const listsByMacro = new Map<Node, List[]>()
  for (const macro of reading.macros) {
    const call = spanOf(macro.node)
    const found = listsOf(macro)
    listsByMacro.set(macro.node, found)
    for (const list of found) {
      lists.push(list)
      if (!isAliased(reading.reader, macro)) listsOfMacros.push(list)
      for (const span of list.spans) if (contains(call, span)) compiledSpans.push(span)
    }
  }
  return {
    source,
    lists: [...new Set(lists)],
    compiledSpans: compact(compiledSpans),
    listsOfMacros: compact(listsOfMacros),
    calls: aliasedCallsOf(reading),
    uncompiled: reading.uncompiled,
    diagnostics: reading.reader.diagnostics,
    usage: skipsUsage ? undefined : readUsage(reading, listsByMacro),
    findings: [],
    ...summarize(reading, isTraced || reading.aliased.length > 0),
  }
}

/** Larger files without macros are generated. They are only read if an import leads into them. */
const LARGEST_HAND_WRITTEN = 500_000

/**
 * Whether a file may hand an imported value on, which would bear on the order. The value can take any
 * route, so this only asks whether there is an import. Bundles have none at the start of a line.
 */
function handsOnImport(text: string): boolean {
  return (
    text.length <= LARGEST_HAND_WRITTEN &&
    /^[\uFEFF \t]*import\b|\brequire\(["'][.@~#]|;\s*import\s/m.test(text)
  )
}

/** Like `readText`, but a file that is too large to parse is only searched, and gives nothing. */
export function readSource(file: string): Text | undefined {
  // A character takes at most four bytes.
  if ((statOf(file)?.size ?? 0) <= 4 * LIMITS.fileSize) return readText(file)
  if (somePiece(file, mentionsMacro)) throw tooLarge(file)
  return undefined
}

export interface ReadOptions {
  load?: typeof readSource
  /** Whether the project has aliases, whose classes must be accounted for in every file. */
  isTraced?: boolean
  /** For a build that never asks which code is unused. */
  skipsUsage?: boolean
  /** Is shown each file that is parsed, while its tree is at hand. */
  onRead?: (reading: Reading) => void
}

/**
 * Reads a file. One that cannot bear on the CSS by itself is not parsed, unless it is `followed`:
 * some import leads to it. Only a file that mentions the macros can have errors.
 */
export function* readInStages(
  file: string,
  naming: () => Naming,
  followed: boolean,
  options: ReadOptions = {},
): Stages<Module | undefined> {
  const { load = readSource, onRead } = options
  const source = { file, text: "" }
  let counts = true
  try {
    const read = load(file)
    if (!read) return undefined
    counts = mentionsMacro(read.text)
    if (!counts && !followed && !handsOnImport(read.text) && !mayNeedRewrite(read.text, file))
      return undefined
    source.text = counts ? requireUtf8(file, read) : read.text
    yield source.text.length
    const program = parseForBuild(source)
    yield
    const reading = readProgram(program, source, naming())
    yield
    onRead?.(reading)
    yield
    return moduleOf(reading, options)
  } catch (error) {
    const diagnostics = diagnosticsOf(error instanceof RangeError ? tooDeep(file) : error)
    return emptyModule(source, counts ? diagnostics : [])
  }
}

export function readModule(...args: Parameters<typeof readInStages>): Module | undefined {
  return finish(readInStages(...args))
}

/** Whether a file still has macros to compile, as no output has. */
export function hasMacros(file: string): boolean {
  const load: typeof readSource = () => {
    const read = readSource(file)
    return read && mentionsMacro(read.text) ? read : undefined
  }
  const module = readModule(file, () => namingOf(packageOfFile(file)), false, { load })
  return module !== undefined && module.lists.length > 0
}
