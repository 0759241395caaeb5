import path from "node:path"
import type { Aliases } from "../../config/aliases.js"
import { findPackage, packageOfFile } from "../../config/package.js"
import { unlessInvalid } from "../../errors/tailfold-error.js"
import { isInstalled, isLink, realPath, stampOf } from "../../files/paths.js"
import { mentionsMacro } from "./specifier.js"

/**
 * Folders of installed packages without aliases, each with its package.json as it was. A bundler asks
 * about thousands of their files, and finding the package of each takes a dozen system calls.
 */
const withoutAliases = new Map<string, { packageJson: string; stamp: string }>()

function findAliases(file: string): Aliases | undefined {
  if (!isInstalled(file)) return packageOfFile(file).aliases
  const folder = path.dirname(file)
  const known = withoutAliases.get(folder)
  if (known && !isLink(file) && stampOf(known.packageJson) === known.stamp) return undefined
  const real = realPath(file)
  const { aliases, source } = findPackage(path.dirname(real))
  if (!aliases && real === file && isInstalled(source.file))
    withoutAliases.set(folder, { packageJson: source.file, stamp: stampOf(source.file) })
  return aliases
}

/** The aliases that hold for a file. A broken package.json is reported by the CSS pass, and by files with macros. */
export function aliasesOfFile(file: string): Aliases | undefined {
  return unlessInvalid(() => findAliases(file))
}

/** A cheap test that spares parsing: a file that fails it uses neither a macro nor an alias. */
export function mayNeedRewrite(text: string, file: string): boolean {
  if (mentionsMacro(text)) return true
  const hasImport = text.includes("import")
  // No tool adds imports to an installed file.
  const aliases = hasImport || !isInstalled(file) ? aliasesOfFile(file) : undefined
  if (!aliases) return false
  return (hasImport || aliases.autoImports.length > 0) && aliases.mayBeUsedIn(text)
}
