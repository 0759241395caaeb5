import path from "node:path"
import { placeOfOption } from "../config/config.js"
import { findInstalled, type Package } from "../config/package.js"
import { findManifest, MANIFEST } from "../config/precompiled.js"
import { type Diagnostic, errorAt } from "../errors/diagnostic.js"
import { didYouMean } from "../errors/nearest.js"
import { diagnosticsOf } from "../errors/tailfold-error.js"
import { runtimeDependencies } from "./depth.js"
import { type Installed, readInstalled } from "./installed.js"

export interface Adopted {
  libraries: Installed[]
  /** The files that decide this, some of which may not exist yet. */
  files: string[]
  diagnostics: Diagnostic[]
}

/**
 * The libraries that an app adopts: every version that the app, one of its workspace `packages`,
 * one of their dependencies or another adopted library would import.
 */
export function findAdopted([app, ...packages]: Package[]): Adopted {
  const adopted: Adopted = { libraries: [], files: [], diagnostics: [] }
  if (!app || app.config.libraries.length === 0) return adopted
  const users = new Set([app, ...packages].map(({ folder }) => folder))
  for (const user of [...users]) for (const folder of runtimeDependencies(user)) users.add(folder)
  const found = new Map<string, string>()
  const seen = new Set<string>()
  for (const user of users) {
    for (const name of app.config.libraries) {
      const folder = findInstalled(name, user)
      if (!folder) continue
      users.add(folder)
      found.set(folder, name)
      seen.add(name)
    }
  }
  const refuse = (name: string, message: string, hint: string): unknown =>
    adopted.diagnostics.push(errorAt(placeOfOption(app.source, name), message, hint))

  for (const name of app.config.libraries.filter((each) => !seen.has(each))) {
    adopted.files.push(path.join(app.folder, "node_modules", name, "package.json"))
    const others = app.dependencies.filter((each) => each !== name)
    refuse(
      name,
      `The library \`${name}\` is not installed.${didYouMean(name, others)}`,
      `Run \`npm install ${name}\`, or take it out of "libraries".`,
    )
  }
  const versions = new Map<string, Installed>()
  for (const [folder, name] of found) {
    const file = findManifest(folder, true)
    adopted.files.push(file ?? path.join(folder, "dist", MANIFEST))
    if (!file) {
      refuse(
        name,
        `\`${name}\` has no ${MANIFEST}, so it cannot be adopted.`,
        'Build it with `tailfold build --library`, and publish that file with it. A package that ships its macros uncompiled belongs under "include".',
      )
      continue
    }
    try {
      const library = readInstalled(file)
      versions.set(`${library.manifest.name}@${library.manifest.version}`, library)
    } catch (error) {
      adopted.diagnostics.push(...diagnosticsOf(error))
    }
  }
  adopted.libraries = [...versions.keys()].sort().map((key) => versions.get(key) as Installed)
  return adopted
}
