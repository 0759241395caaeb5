import type { Program } from "@babel/types"
import type { Source } from "../errors/diagnostic.js"
import { TailfoldError } from "../errors/tailfold-error.js"
import { LIMITS } from "../limits.js"
import { markDefaults } from "./expectation.js"
import { findImports, type MacroImport } from "./imports.js"
import { type Macro, macroAt } from "./macro.js"
import type { Naming } from "./name.js"
import { tooDeep } from "./parse.js"
import type { Reader } from "./reader.js"
import { indexTree } from "./tree.js"
import { findUses } from "./uses.js"

/** All that the reader found in one file. Both passes start from this. */
export interface Reading {
  reader: Reader
  imports: MacroImport[]
  /** The macros to compile, outer ones before the ones inside them. */
  macros: Macro[]
}

/** Problems are left in `reader.diagnostics`, beside whatever could still be read. */
export function readProgram(program: Program, source: Source, naming: Naming): Reading {
  try {
    const context = { source, tree: indexTree(program), diagnostics: [] }
    const imports = findImports(context)
    const uses = findUses(context, imports)
    const reader: Reader = {
      ...context,
      naming,
      uses,
      macros: new Map(),
      absorbed: new Set(),
      depth: 0,
      steps: 0,
    }
    const macros: Macro[] = []
    for (const node of uses.keys()) {
      const macro = reader.absorbed.has(node) ? undefined : macroAt(reader, node)
      if (reader.steps > LIMITS.steps) throw new TailfoldError(reader.diagnostics)
      if (macro) macros.push(macro)
    }
    markDefaults(reader, macros)
    return { reader, imports, macros }
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(source.file) : error
  }
}
