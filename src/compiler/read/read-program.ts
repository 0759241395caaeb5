import type { Node, Program } from "@babel/types"
import type { Source, Span } from "../errors/diagnostic.js"
import { TailfoldError, unlessInvalid } from "../errors/tailfold-error.js"
import { LIMITS } from "../limits.js"
import { parentCallsOf } from "./aliased/alias-definition.js"
import {
  type AliasedName,
  type AliasUses,
  findAliasUses,
  leaveCall,
  type UncompiledUse,
} from "./aliased/alias-uses.js"
import { findImports, type MacroImport } from "./find/imports.js"
import { findUses, type Use } from "./find/uses.js"
import { anchorLists } from "./lists/anchors.js"
import { markDefaults } from "./lists/expectation.js"
import type { Naming } from "./lists/name.js"
import { type Macro, macroAt } from "./macro.js"
import type { Reader } from "./reader.js"
import { tooDeep } from "./syntax/parse.js"
import { indexTree, spanOf } from "./syntax/tree.js"

/** All that the reader found in one file. Both passes start from this. */
export interface Reading {
  reader: Reader
  imports: MacroImport[]
  /** The macros to compile, outer ones before the ones inside them. */
  macros: Macro[]
  /** The imports that the `aliases` option names. */
  aliased: AliasedName[]
  /** Their uses that stay as they are written. */
  uncompiled: UncompiledUse[]
  /** After a verdict: the plain utilities to replace, each with its class. */
  lowered?: (Span & { text: string })[]
}

type Context = Pick<Reader, "source" | "tree" | "diagnostics" | "naming">

function readMacros(context: Context, uses: Use[]): Pick<Reading, "reader" | "macros"> {
  uses.sort((a, b) => spanOf(a.node).start - spanOf(b.node).start)
  const { source, tree, naming } = context
  // V8 gives each `{ ...context, more }` a shape of its own, which slows all code that reads it.
  const reader: Reader = {
    source,
    tree,
    naming,
    diagnostics: [...context.diagnostics],
    uses: new Map(uses.map((use) => [use.node, use])),
    macros: new Map(),
    absorbed: new Set(),
    refused: new Map(),
    depth: 0,
    steps: 0,
  }
  const macros: Macro[] = []
  for (const node of reader.uses.keys()) {
    const macro = reader.absorbed.has(node) ? undefined : macroAt(reader, node)
    if (macro) macros.push(macro)
    if (reader.steps <= LIMITS.steps) continue
    const aliased = uses.filter(({ alias }) => alias)
    if (aliased.length === 0) throw new TailfoldError(reader.diagnostics)
    for (const use of aliased)
      reader.refused.set(use.node, "The file takes too many steps to read.")
    break
  }
  return { reader, macros }
}

/** The original function merges a child's classes with those of its parents, if these are plain too. */
function parentsOfUncompiled(reader: Reader, { names, uses }: AliasUses): Node[] {
  const uncompiled = names.flatMap(({ calls }) => calls).filter((call) => !uses.has(call))
  // A config that is past the reader's limits names no parent that could be found.
  return uncompiled.flatMap((call) => unlessInvalid(() => parentCallsOf(reader, call)) ?? [])
}

/** Problems are left in `reader.diagnostics`, beside whatever could still be read. */
export function readProgram(program: Program, source: Source, naming: Naming): Reading {
  try {
    const context: Context = { source, naming, tree: indexTree(program), diagnostics: [] }
    const imports = findImports(context)
    const uses = findUses(context, imports)
    const aliases = findAliasUses(context, naming.aliases)
    // Other macros may have built on a call that turns out to stay, so the file is then read again.
    for (;;) {
      const count = aliases.uses.size
      const { reader, macros } = readMacros(context, [...uses, ...aliases.uses.values()])
      for (const [call, reason] of reader.refused) leaveCall(context, aliases, call, reason)
      for (const call of parentsOfUncompiled(reader, aliases))
        leaveCall(context, aliases, call, "A definition that is not compiled builds on it.")
      if (aliases.uses.size < count) continue
      markDefaults(reader, macros)
      if (naming.anchored) anchorLists(reader, macros)
      return { reader, imports, macros, aliased: aliases.names, uncompiled: aliases.uncompiled }
    }
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(source.file) : error
  }
}
