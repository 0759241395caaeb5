import type { Aliases } from "../config/aliases.js"
import { diagnosticsOf } from "../errors/tailfold-error.js"
import { packageOfFile } from "./name.js"
import { mentionsMacro } from "./parse.js"

/** The aliases that hold for a file. A broken package.json is reported by the CSS pass, and by files with macros. */
export function aliasesOfFile(file: string): Aliases | undefined {
  try {
    return packageOfFile(file).aliases
  } catch (error) {
    diagnosticsOf(error)
    return undefined
  }
}

/** A cheap test that spares parsing: a file that fails it uses neither a macro nor an alias. */
export function mayNeedRewrite(text: string, file: string): boolean {
  if (mentionsMacro(text)) return true
  return text.includes("import") && (aliasesOfFile(file)?.mayBeUsedIn(text) ?? false)
}
