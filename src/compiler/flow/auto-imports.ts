import path from "node:path"
import type { AutoImport } from "../config/aliases.js"
import { pathsIn, readToolConfig } from "../config/framework-paths.js"
import { findPackage } from "../config/package.js"
import { foldersUp, isInstalled, stampOf } from "../files/paths.js"
import { readText } from "../files/read-text.js"

/** Where Nuxt, unplugin-auto-import and unplugin-vue-components declare what a file need not import. */
const DECLARATIONS = [
  ".nuxt/components.d.ts",
  ".nuxt/types/imports.d.ts",
  "components.d.ts",
  "auto-imports.d.ts",
  "src/components.d.ts",
  "src/auto-imports.d.ts",
]

const DECLARED = /(\w+)['"]?: (?:\w+<)?typeof import\(['"]([^'"]*)['"]\)(?:\[['"]|\.)(\w+)/g

export const isAutoImporter = (name: string): boolean =>
  name === "nuxt" || name === "unplugin-auto-import"

const known = new Map<string, { stamps: Map<string, string>; found: Map<string, AutoImport> }>()

/** What the tools of the package in a folder import by themselves, by the names that files use. */
export function autoImportsOf(folder: string): Map<string, AutoImport> {
  const last = known.get(folder)
  if (last && [...last.stamps].every(([file, stamp]) => stampOf(file) === stamp)) return last.found
  const stamps = new Map<string, string>()
  const found = new Map<string, AutoImport>()
  const chosen = pathsIn(readToolConfig(folder, "vite.config", stamps))
    .filter(([key]) => key === "dts")
    .map(([, file]) => file)
  for (const file of [...chosen, ...DECLARATIONS].map((each) => path.resolve(folder, each))) {
    stamps.set(file, stampOf(file))
    const text = stamps.get(file) ? readText(file)?.text : undefined
    for (const [, local = "", from = "", name = ""] of text?.matchAll(DECLARED) ?? []) {
      const specifier = from.startsWith(".") ? path.resolve(path.dirname(file), from) : from
      if (!found.has(local)) found.set(local, { local, specifier, name })
    }
  }
  known.set(folder, { stamps, found })
  return found
}

/** The export that a name or a Vue tag stands for, if a tool imports it. */
export function findAutoImport(importer: string, local: string): AutoImport | undefined {
  for (const folder of foldersUp(path.dirname(importer)))
    if (stampOf(path.join(folder, "package.json"))) return autoImportsOf(folder).get(local)
  return undefined
}

/** The project's own exports that a file can use with no import. */
export function ownAutoImportsIn(file: string): Map<string, AutoImport> {
  const { folder, dependencies } = findPackage(path.dirname(file))
  const all = dependencies.some(isAutoImporter) ? [...autoImportsOf(folder)] : []
  return new Map(
    all.filter(([, { specifier }]) => path.isAbsolute(specifier) && !isInstalled(specifier)),
  )
}
