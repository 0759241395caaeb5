import { isInside, statOf } from "../files/paths.js"
import { isSourceFile } from "../read/syntax/parse.js"
import type { ResolveImport } from "../scan/resolve.js"
import { textOf } from "../tailwind/scanner.js"

/** What a text search finds in the files that one entry of a package loads. */
export interface PackageCode {
  /** The imports of other packages, each with a file that has it. */
  imports: Map<string, string>
  holdsMerger: boolean
  holdsCompiler: boolean
  holdsUtilities: boolean
  /** The files that it imports and that are no scripts, and those of its scripts that hold a layer of CSS. */
  styles: Set<string>
}

// Minifiers keep the names of options, and the text of errors.
const MERGER_OPTIONS = ["conflictingClassGroups", "orderSensitiveModifiers"]
const COMPILER_ERRORS = [
  "Cannot apply unknown utility class",
  "@apply is not supported within nested at-rules",
]
const UTILITY =
  "(?:[pm][xytrbl]?|gap|size|[wh])-\\d[\\d.]*|(?:items|justify)-(?:center|between)|rounded-(?:sm|md|lg|full)|text-(?:xs|sm|lg)|(?:bg|text)-[a-z]+-[1-9]00"
const TWO_UTILITIES = new RegExp(`["'\` ](?:${UTILITY}) (?:[\\w:/-]+ ){0,4}(?:${UTILITY})["'\` ]`)
const IMPORT = /(?:\bfrom|(?<![\w@])import\s*\(?|require\()\s*["']([\w@.#][^"'\s]*)["']/g
const NOT_RUN = /^\s*(?:\*|\/\/|(?:import|export) type\b)/
const LARGEST_FILE = 8_000_000

function importsIn(text: string): string[] {
  return [...text.matchAll(IMPORT)].flatMap(({ 1: specifier, index }) => {
    const before = text.slice(Math.max(0, index - 200), index)
    return NOT_RUN.test(before.slice(before.lastIndexOf("\n") + 1)) ? [] : (specifier as string)
  })
}

/** Reads depth first, since any one component leads to the helpers that all of them share. */
export function readPackageCode(
  entry: string,
  folder: string,
  resolve: ResolveImport,
  mostFiles: number,
): PackageCode {
  const code: PackageCode = {
    imports: new Map(),
    holdsMerger: false,
    holdsCompiler: false,
    holdsUtilities: false,
    styles: new Set(),
  }
  const seen = new Set<string>()
  const visit = (file: string | undefined): void => {
    if (file && !isSourceFile(file)) code.styles.add(file)
    if (!file || seen.has(file) || !isSourceFile(file) || !isInside(folder, file)) return
    seen.add(file)
    const text = (statOf(file)?.size ?? 0) > LARGEST_FILE ? "" : textOf(file)
    code.holdsMerger ||= MERGER_OPTIONS.some((each) => text.includes(each))
    code.holdsCompiler ||= COMPILER_ERRORS.some((each) => text.includes(each))
    code.holdsUtilities ||= TWO_UTILITIES.test(text)
    if (text.includes("@layer")) code.styles.add(file)
    for (const specifier of importsIn(text)) {
      if (specifier.endsWith(".css")) visit(resolve(file, specifier))
      else if (!/^[.#]/.test(specifier)) code.imports.set(specifier, file)
      else if (seen.size < mostFiles) visit(resolve(file, specifier))
    }
  }
  visit(entry)
  return code
}
