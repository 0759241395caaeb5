import fs from "node:fs"
import path from "node:path"

type Dependencies = Record<string, string>

/** The package.json of any package, as it is written. */
export interface PackageJson {
  name?: string
  dependencies?: Dependencies
  devDependencies?: Dependencies
  peerDependencies?: Dependencies
  optionalDependencies?: Dependencies
  [field: string]: unknown
}

/** A JSON file of another package, unchecked. Empty if it cannot be read. */
export function peekJson(file: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "")))
  } catch {
    return {}
  }
}

/** A bundler reports one that cannot be read, should it need the package. */
export const readPackageJson = (folder: string): PackageJson =>
  peekJson(path.join(folder, "package.json"))
