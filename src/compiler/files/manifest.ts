import fs from "node:fs"
import path from "node:path"

type Dependencies = Record<string, string>

/** The package.json of any package, as it is written. */
export interface Manifest {
  name?: string
  dependencies?: Dependencies
  devDependencies?: Dependencies
  peerDependencies?: Dependencies
  optionalDependencies?: Dependencies
  [field: string]: unknown
}

/** Empty if it cannot be read. A bundler reports that, should it need the package. */
export function readManifest(folder: string): Manifest {
  try {
    const text = fs.readFileSync(path.join(folder, "package.json"), "utf8")
    return Object(JSON.parse(text.replace(/^\uFEFF/, "")))
  } catch {
    return {}
  }
}
