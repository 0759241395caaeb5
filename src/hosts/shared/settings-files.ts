import path from "node:path"
import { foldersUp, isInstalled, stampOf } from "../../compiler/files/paths.js"
import { aliasesOfFile } from "../../compiler/read/find/pre-filter.js"

/** The package.json that a folder belongs to, found without reading it, since it may be broken. */
export function manifestOf(folder: string): string[] {
  const files = [...foldersUp(folder)].map((each) => path.join(each, "package.json"))
  return [files.find(stampOf) ?? []].flat()
}

/**
 * The files that decide whether a source uses an alias, its package.json first.
 * One that uses none today may after they
 * change, so a host's cache must depend on them either way. An installed package does not change.
 */
export function aliasSettingsOf(file: string): string[] {
  if (isInstalled(file) || !stampOf(file)) return []
  return [...manifestOf(path.dirname(file)), ...(aliasesOfFile(file)?.files ?? [])]
}
