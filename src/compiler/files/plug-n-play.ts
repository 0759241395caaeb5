import Module from "node:module"
import path from "node:path"

// Yarn's Plug'n'Play has no node_modules folders. It patches Node, and answers for each package.

interface PnpApi {
  resolveToUnqualified(request: string, issuer: string, options: object): string | null
  resolveVirtual(file: string): string | null
}

const apiFor = (file: string): PnpApi | null | undefined =>
  (Module as { findPnpApi?(file: string): PnpApi | null }).findPnpApi?.(file)

/** Where Yarn keeps a package, or a path in one, for the code in `folder`. */
export function locateInYarn(request: string, folder: string): string | undefined {
  const issuer = folder + path.sep
  try {
    const found = apiFor(issuer)?.resolveToUnqualified(request, issuer, { considerBuiltins: false })
    return found ?? undefined
  } catch {
    // Yarn throws for a package that is not among the dependencies.
    return undefined
  }
}

/** Yarn gives a package with peers a virtual path for each of its users. This is the path behind it. */
export function behindVirtualPath(file: string): string {
  return (file.includes("__virtual__") && apiFor(file)?.resolveVirtual(file)) || file
}
