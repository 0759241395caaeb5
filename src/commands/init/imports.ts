import { ensureImport, findImport } from "../../compiler/edit/add-import.js"
import type { Script } from "../../compiler/edit/script.js"
import { bindingOf, referencesTo } from "../../compiler/read/syntax/scope.js"
import type { ConfigFile } from "../shared/config-file.js"
import { hasString } from "../shared/config-values.js"

/** A function that one of tailfold's entry points exports. */
export interface EntryPoint {
  specifier: string
  name: string
  isDefault: boolean
}

const scriptOf = ({ file, text, tree }: ConfigFile): Script => ({ source: { file, text }, tree })

const exportedAs = ({ name, isDefault }: EntryPoint): string => (isDefault ? "default" : name)

/** Whether a config loads an entry point, and does more than import it. */
export function usesEntry(config: ConfigFile, entry: EntryPoint): boolean {
  const { tree } = config
  const local = findImport(scriptOf(config), entry.specifier, { name: exportedAs(entry) })
  const binding = local && bindingOf(tree, local)
  if (binding) return referencesTo(tree, binding).length > 0
  return hasString(config, tree.program, new RegExp(`^${entry.specifier}$`))
}

/** Imports or requires an entry point, and returns the name to call. */
export function importEntry(config: ConfigFile, entry: EntryPoint): string {
  const { specifier, name } = entry
  const { local, edits } = ensureImport(scriptOf(config), specifier, exportedAs(entry), name)
  for (const { start, text } of edits) config.edits.appendLeft(start, text)
  return local
}
