import path from "node:path"
import { findPackage, type Package, packageOfFile } from "../../compiler/config/package.js"
import { displayPath, formatDiagnostic } from "../../compiler/errors/diagnostic.js"
import { diagnosticsOf, failureIn, TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { isInstalled, realPath, relativePath, statOf } from "../../compiler/files/paths.js"
import { obtain } from "../../compiler/maps.js"
import { mentionsMacro } from "../../compiler/read/find/specifier.js"
import { covers, type Scope, type ScopeOptions, scopeOf } from "../../compiler/scan/scope.js"

/**
 * Throws if a host has compiled the macros of a file that the CSS pass does not read. A host that
 * checks many files can pass the `scope` of its options.
 */
export function requireScanned(
  compiled: string,
  options: ScopeOptions,
  scope: Scope = scopeOf(options),
): void {
  if (statOf(compiled) && covers(scope, path.resolve(compiled))) return
  const file = realPath(compiled)
  if (!statOf(file)) {
    throw failureIn(
      file,
      "This module has macros but is not a file, so the CSS pass cannot read it and its classes would have no CSS.",
      "Move the macros to a source file, and import their results.",
    )
  }
  if (covers(scope, file)) return
  const project = findPackage(realPath(options.root))
  const owner = packageOfFile(file)
  const isPackage = owner.name !== "" && isInstalled(owner.folder)
  const entry = isPackage ? owner.name : relativePath(project.folder, path.dirname(file))
  throw failureIn(
    file,
    "This file's macros are compiled, but the CSS pass does not scan it, so its classes would have no CSS.",
    `Add "tailfold": { "include": ["${entry}"] } to ${displayPath(project.source.file)}, and check that "exclude" does not match the file.`,
  )
}

/**
 * Whether the rewrite of a file can be used. Where the CSS pass does not read the file, aliased calls
 * are left to their own functions, and macros are an error.
 */
export function acceptRewrite(
  code: string,
  file: string,
  options: ScopeOptions,
  scope?: Scope,
): boolean {
  try {
    requireScanned(file, options, scope)
    return true
  } catch (error) {
    if (mentionsMacro(code) || !(error instanceof TailfoldError)) throw error
    return false
  }
}

const scopes = new WeakMap<Package, Scope>()

/**
 * For a compiler that runs apart from the CSS pass. It can only assume that the pass scans the
 * package of its own working directory, so it warns.
 */
export function warnIfUnscanned(compiled: string, root: string): void {
  if (!statOf(compiled)) return
  try {
    requireScanned(
      compiled,
      { root },
      obtain(scopes, findPackage(root), () => scopeOf({ root })),
    )
  } catch (error) {
    for (const each of diagnosticsOf(error))
      console.warn(formatDiagnostic({ ...each, severity: "warning" }))
  }
}

/** As `acceptRewrite`, for such a compiler: whether a file has only aliased calls, and its own package leaves it out. */
export function staysPlain(code: string, file: string): boolean {
  if (code === "" || mentionsMacro(code)) return false
  const owner = packageOfFile(file)
  const options = { root: owner.folder }
  return !acceptRewrite(
    code,
    file,
    options,
    obtain(scopes, owner, () => scopeOf(options)),
  )
}
