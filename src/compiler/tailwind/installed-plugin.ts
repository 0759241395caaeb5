import path from "node:path"
import { pathToFileURL } from "node:url"
import importModule from "../files/import-module.cjs"
import { isInstalled } from "../files/paths.js"
import { createResolver } from "../files/resolver.js"
import type { HostResolver } from "./resolve-css.js"

interface Plugin {
  path: string
  base: string
  /** Tailwind checks whether it is a plugin or a config. */
  module: object
}

/**
 * Loads a `@plugin` or `@config` that is a package, as `@tailwindcss/node` would. That starts a thread
 * for its module hooks, which only the project's own files need. Nothing if it has to do the work.
 */
export async function loadInstalledPlugin(
  specifier: string,
  folder: string,
  host?: HostResolver,
): Promise<Plugin | undefined> {
  if (specifier.startsWith(".")) return undefined
  const file =
    (await host?.(specifier, folder)) ||
    createResolver({ conditionNames: ["node", "import"] }).sync(folder, specifier).path
  if (!file || !isInstalled(file) || !/\.[cm]?js$/.test(file)) return undefined
  try {
    const module = (await importModule(pathToFileURL(file).href)) as { default?: object }
    return { path: file, base: path.dirname(file), module: module.default ?? module }
  } catch {
    // Tailwind has a second way to load it, and otherwise reports the error.
    return undefined
  }
}
