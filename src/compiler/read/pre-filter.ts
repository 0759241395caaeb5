import path from "node:path"
import type { Aliases } from "../config/aliases.js"
import { findPackage, packageOfFile } from "../config/package.js"
import { diagnosticsOf } from "../errors/tailfold-error.js"
import { isInstalled, linksIn, realPath } from "../files/paths.js"
import { mentionsMacro } from "./specifier.js"

/**
 * Folders of installed packages without aliases. A bundler asks about thousands of their files in a
 * row, and finding the package of each takes a dozen system calls.
 */
const withoutAliases = new Map<string, { links: Set<string>; until: number }>()

/** How long such a folder is not looked at again. No installation is quicker. */
const REMEMBERED_MS = 1000

function findAliases(file: string): Aliases | undefined {
  if (!isInstalled(file)) return packageOfFile(file).aliases
  const folder = path.dirname(file)
  const known = withoutAliases.get(folder)
  if (known && performance.now() < known.until && !known.links.has(path.basename(file)))
    return undefined
  const real = realPath(file)
  const { aliases, source } = findPackage(path.dirname(real))
  if (!aliases && real === file && isInstalled(source.file))
    withoutAliases.set(folder, { links: linksIn(folder), until: performance.now() + REMEMBERED_MS })
  return aliases
}

/** The aliases that hold for a file. A broken package.json is reported by the CSS pass, and by files with macros. */
export function aliasesOfFile(file: string): Aliases | undefined {
  try {
    return findAliases(file)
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
