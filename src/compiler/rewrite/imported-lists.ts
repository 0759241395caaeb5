import { obtain } from "../maps.js"
import type { Choice, ImportedList } from "../read/definitions/definition.js"
import type { DefinitionMacro } from "../read/definitions/definition-macro.js"
import { type Code, joinCode, js, literal, parenthesize, propertyAccess } from "./code.js"
import type { Runtime } from "./runtime.js"

interface Bound {
  /** For each imported list, code for its classes with their leading space. */
  imported: Map<Choice, string>
  /** Puts the definition's code where those names mean something. */
  wrap: (definition: Code) => Code
}

/**
 * Imported lists are evaluated once, when the definition is made, as under cva. They stay outside the
 * generated function, whose parameters would hide an import named `p` or `s`.
 */
export function bindImported(runtime: Runtime, macro: DefinitionMacro, typed: boolean): Bound {
  const imported = new Map<Choice, string>()
  if (macro.imported.size === 0) return { imported, wrap: (definition) => definition }
  const name = runtime.freshName("lists")
  const indexes = new Map<ImportedList, number>()
  for (const [choice, list] of macro.imported) {
    const index = obtain(indexes, list, () => indexes.size)
    imported.set(choice, `${name}[${index}]${list.slots ? propertyAccess(choice.slot) : ""}`)
  }
  const values = [...indexes.keys()].map(({ node, slots }) =>
    slots
      ? js`/* @__PURE__ */ ${runtime.helper("bySlot")}(${parenthesize(node)}, ${literal(slots)}${macro.definition.flavor ? ", true" : ""})`
      : js`/* @__PURE__ */ ${runtime.helper("join")}(${parenthesize(node)})`,
  )
  return {
    imported,
    wrap: (definition) =>
      js`/* @__PURE__ */ ((${name}${typed ? ": any" : ""}) => ${definition})([${joinCode(values, ", ")}])`,
  }
}
