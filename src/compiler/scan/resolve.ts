import path from "node:path"
import type { NapiResolveOptions } from "oxc-resolver"
import { mapSpecifier, type PathMapping, readPathMappings } from "../config/path-mappings.js"
import { readPackageJson } from "../files/package-json.js"
import { foldersUp, stampOf } from "../files/paths.js"
import { createResolver } from "../files/resolver.js"
import { obtain } from "../maps.js"

export type ResolveImport = (importer: string, specifier: string) => string | undefined

/** The path aliases of the package that a folder belongs to. */
function mappingsAt(folder: string, known: Map<string, PathMapping[]>): PathMapping[] {
  return obtain(known, folder, () => {
    const owner = [...foldersUp(folder)].find((each) => stampOf(path.join(each, "package.json")))
    if (owner === folder) return readPathMappings(folder, readPackageJson(folder)).mappings
    return owner ? mappingsAt(owner, known) : []
  })
}

/** A resolver that remembers its answers. Make a new one when files come or go. */
export function createImportResolver(overrides?: NapiResolveOptions): ResolveImport {
  const options = {
    extensions: [".tsx", ".ts", ".jsx", ".js", ".mts", ".mjs", ".cts", ".cjs"],
    extensionAlias: {
      ".js": [".js", ".ts", ".tsx", ".jsx"],
      ".jsx": [".jsx", ".tsx"],
      ".mjs": [".mjs", ".mts"],
      ".cjs": [".cjs", ".cts"],
    },
    conditionNames: ["source", "module", "import", "require"],
    mainFields: ["source", "module", "main"],
    ...overrides,
  }
  const withPaths = createResolver({ ...options, tsconfig: "auto" })
  // A tsconfig.json that does not load must not keep plain imports from being followed.
  const plain = createResolver(options)
  const mappings = new Map<string, PathMapping[]>()
  // In a fresh clone, the tsconfig that SvelteKit or Nuxt generates is missing.
  const resolveMapped = (folder: string, specifier: string): string | undefined =>
    mapSpecifier(specifier.startsWith(".") ? [] : mappingsAt(folder, mappings), specifier)
      .map((target) => plain.sync(folder, target).path)
      .find(Boolean)
  const answers = new Map<string, string>()
  return (importer, specifier) => {
    const folder = path.dirname(importer)
    const resolve = (): string =>
      withPaths.resolveFileSync(importer, specifier).path ??
      plain.sync(folder, specifier).path ??
      resolveMapped(folder, specifier) ??
      ""
    return obtain(answers, `${folder}\0${specifier}`, resolve) || undefined
  }
}
