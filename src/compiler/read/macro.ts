import type { Node } from "@babel/types"
import { diagnosticsOf } from "../errors/tailfold-error.js"
import { readAliasedDefinition } from "./aliased/alias-definition.js"
import { type DefinitionMacro, readStyled, readVariants } from "./definitions/definition-macro.js"
import type { Use } from "./find/uses.js"
import { type Classes, listsIn, readClasses } from "./lists/classes.js"
import type { List } from "./lists/list.js"
import { descend, type Reader } from "./reader.js"

/** A use of a macro, read. */
export type Macro = { kind: "classes"; node: Node; classes: Classes } | DefinitionMacro

export function listsOf(macro: Macro): List[] {
  if (macro.kind === "classes") return listsIn(macro.classes)
  return macro.definition.steps.flat().map(({ list }) => list)
}

function read(reader: Reader, use: Use): Macro {
  if (use.macro === "variants" && use.alias)
    return readAliasedDefinition(reader, use.node, use.arguments, use.alias === "tv")
  if (use.macro === "variants") return readVariants(reader, use.node, use.arguments)
  if (use.macro === "styled") return readStyled(reader, use.node, use.arguments)
  return { kind: "classes", node: use.node, classes: readClasses(reader, use) }
}

/** The macro at `node`, read on first use. Nothing if there is none, or if it has to be given up. */
export function macroAt(reader: Reader, node: Node): Macro | undefined {
  const use = reader.uses.get(node)
  if (!use || reader.macros.has(node)) return reader.macros.get(node)
  reader.macros.set(node, undefined)
  const known = reader.diagnostics.length
  try {
    reader.macros.set(
      node,
      descend(reader, node, () => read(reader, use)),
    )
  } catch (error) {
    reader.diagnostics.push(...diagnosticsOf(error))
  }
  const [problem] = use.alias ? reader.diagnostics.splice(known) : []
  if (problem) reader.refused.set(node, problem.message)
  return reader.macros.get(node)
}
