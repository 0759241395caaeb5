import { throwOnErrors } from "../../compiler/errors/tailfold-error.js"
import { classesOf } from "../../compiler/read/lists/list.js"
import { listsOf, type Macro } from "../../compiler/read/macro.js"
import { type Reading, readProgram } from "../../compiler/read/read-program.js"
import { refuse } from "../../compiler/read/reader.js"
import { parseSource } from "../../compiler/read/syntax/parse.js"

const classesIn = (macro: Macro): string[] => listsOf(macro).map(classesOf)

/**
 * babel-plugin-macros runs after the plugins that are listed before it, and one such as the React
 * Compiler moves expressions about. The CSS pass reads the file as it was written, so the classes of
 * a macro that has been changed would have no CSS.
 */
export function requireAsWritten(found: Reading): void {
  const { source, naming, diagnostics } = found.reader
  // The macro is called again for the imports of types that its first call leaves behind.
  const isCompiled = found.imports.every(({ names }) => names.every(({ typeOnly }) => typeOnly))
  if (source.text === "" || isCompiled) return
  const { reader, macros, imports } = readProgram(parseSource(source), source, naming)
  throwOnErrors(reader.diagnostics)
  const written = new Set(macros.flatMap(classesIn))
  const present = new Set(found.macros.flatMap(classesIn))
  const changed = macros.find((macro) => classesIn(macro).some((each) => !present.has(each)))
  if (!changed && present.size === written.size && diagnostics.length === 0) return
  refuse(
    reader,
    (changed ?? macros[0] ?? imports[0])?.node ?? reader.tree.program,
    "Another Babel plugin, such as the React Compiler, changed this file's macros before babel-plugin-macros ran, so their classes would have no CSS.",
    'Add "tailfold/babel" to the plugins. It runs before the others wherever it is listed.',
  )
}
