import path from "node:path"
import { type NapiResolveOptions, ResolverFactory } from "oxc-resolver"
import { obtain } from "../maps.js"

export type ResolveImport = (importer: string, specifier: string) => string | undefined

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
  const withPaths = new ResolverFactory({ ...options, tsconfig: "auto" })
  // A tsconfig.json that does not load must not keep plain imports from being followed.
  const plain = new ResolverFactory(options)
  const answers = new Map<string, string>()
  return (importer, specifier) => {
    const folder = path.dirname(importer)
    const resolve = (): string =>
      withPaths.resolveFileSync(importer, specifier).path ??
      plain.sync(folder, specifier).path ??
      ""
    return obtain(answers, `${folder}\0${specifier}`, resolve) || undefined
  }
}
