import { createRequire } from "node:module"
import path from "node:path"
import { pathToFileURL } from "node:url"
import type { AcceptedPlugin } from "postcss"
import importModule from "../../compiler/files/import-module.cjs"
import { foldersUp, stampOf, statOf } from "../../compiler/files/paths.js"
import { readUtf8 } from "../../compiler/files/read-text.js"
import type { Installation } from "../../compiler/tailwind/installation.js"

// Next runs loaders before PostCSS, but the classes are added to Tailwind's output. So the loader
// runs the user's PostCSS plugins itself, as far as Tailwind's.

export const CONFIG_FILES = [
  "package.json",
  ".postcssrc",
  ...[".postcssrc", "postcss.config"].flatMap((stem) =>
    ["json", "js", "mjs", "cjs", "ts", "mts", "cts"].map((extension) => `${stem}.${extension}`),
  ),
]

interface Config {
  plugins?: unknown[] | Record<string, unknown>
}

export interface TailwindPlugins {
  configFile: string
  plugins: AcceptedPlugin[]
}

const loaded = new Map<string, { stamp: string; plugins: AcceptedPlugin[] | undefined }>()

async function readConfig(file: string, node: Installation["node"]): Promise<Config | undefined> {
  if (!/\.[cm]?[jt]s$/.test(file)) {
    const json = JSON.parse(readUtf8(file) ?? "{}")
    return path.basename(file) === "package.json" ? json.postcss : json
  }
  // Tailwind's loader of modules takes TypeScript too.
  const { module } = await node.loadModule(`./${path.basename(file)}`, path.dirname(file), () => {})
  return typeof module === "function" ? module({ env: process.env.NODE_ENV }) : module
}

/** Next takes `{ name: options }`, and arrays of names, of `[name, options]` and of plugins. */
function entriesOf({ plugins = [] }: Config): unknown[][] {
  const entries = Array.isArray(plugins)
    ? plugins.map((entry) => (Array.isArray(entry) ? entry : [entry]))
    : Object.entries(plugins)
  return entries.filter(([plugin, options]) => plugin && options !== false)
}

async function pluginsThroughTailwind(
  config: Config,
  paths: string[],
): Promise<AcceptedPlugin[] | undefined> {
  const plugins: AcceptedPlugin[] = []
  for (let [plugin, options] of entriesOf(config)) {
    if (plugin === "tailfold/postcss") continue
    const isNamed = typeof plugin === "string"
    if (isNamed) {
      const file = createRequire(import.meta.url).resolve(plugin as string, { paths })
      plugin = ((await importModule(pathToFileURL(file).href)) as { default: unknown }).default
    }
    if (typeof plugin === "function" && (isNamed || "postcss" in plugin))
      plugin = plugin(typeof options === "object" && options ? options : undefined)
    const { postcssPlugin } = plugin as { postcssPlugin?: string }
    if (postcssPlugin !== "tailfold") plugins.push(plugin as AcceptedPlugin)
    if (postcssPlugin === "@tailwindcss/postcss") return plugins
  }
  return undefined
}

/** The plugins of the nearest PostCSS config that has Tailwind's, up to and including that one. */
export async function findTailwindPlugins(
  root: string,
  entry: string,
  node: Installation["node"],
): Promise<TailwindPlugins | undefined> {
  for (const folder of new Set([...foldersUp(root), ...foldersUp(path.dirname(entry))])) {
    for (const configFile of CONFIG_FILES.map((name) => path.join(folder, name))) {
      if (!statOf(configFile)) continue
      const stamp = stampOf(configFile)
      let known = loaded.get(configFile)
      if (known?.stamp !== stamp) {
        const config = await readConfig(configFile, node)
        known = { stamp, plugins: config && (await pluginsThroughTailwind(config, [folder, root])) }
        loaded.set(configFile, known)
      }
      if (known.plugins) return { configFile, plugins: known.plugins }
    }
  }
  return undefined
}
