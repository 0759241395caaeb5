import { createRequire } from "node:module"
import path from "node:path"
import { pathToFileURL } from "node:url"
import type { AcceptedPlugin } from "postcss"
import { parseJson } from "../../compiler/config/package.js"
import importModule from "../../compiler/files/import-module.cjs"
import { stampOf } from "../../compiler/files/paths.js"
import { readUtf8 } from "../../compiler/files/read-text.js"
import { loadInstallation } from "../../compiler/tailwind/installation.js"
import { stateOf } from "./app-state.js"
import { postcssFilesOf } from "./postcss-files.js"

// Next runs loaders before PostCSS, but the classes are added to Tailwind's output. So the loader
// runs the user's PostCSS plugins itself, as far as Tailwind's.

interface Config {
  plugins?: unknown[] | Record<string, unknown>
}

export interface PostcssConfig {
  file: string
  /** The plugins up to and including Tailwind's. */
  throughTailwind: AcceptedPlugin[]
  afterTailwind(): Promise<AcceptedPlugin[]>
  /** The `base` option of Tailwind's plugin. */
  base?: string
}

async function readConfig(file: string, entry: string): Promise<Config | undefined> {
  if (!/\.[cm]?[jt]s$/.test(file)) {
    const json = parseJson({ file, text: readUtf8(file) ?? "{}" })
    return (path.basename(file) === "package.json" ? json.postcss : json) as Config | undefined
  }
  // Tailwind's loader of modules takes TypeScript too.
  const node = await (await loadInstallation(path.dirname(entry))).loadNode()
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

/** Nothing for tailfold's own plugin, whose work the loader does. */
async function pluginOf([given, options]: unknown[], paths: string[]): Promise<AcceptedPlugin[]> {
  if (given === "tailfold/postcss") return []
  let plugin = given
  if (typeof given === "string") {
    const file = createRequire(import.meta.url).resolve(given, { paths })
    plugin = ((await importModule(pathToFileURL(file).href)) as { default: unknown }).default
  }
  if (typeof plugin === "function" && (plugin !== given || "postcss" in plugin))
    plugin = plugin(typeof options === "object" && options ? options : undefined)
  return nameOf(plugin) === "tailfold" ? [] : [plugin as AcceptedPlugin]
}

const nameOf = (plugin: unknown): string | undefined =>
  (plugin as { postcssPlugin?: string } | undefined)?.postcssPlugin

async function loadConfig(
  file: string,
  root: string,
  entry: string,
): Promise<PostcssConfig | undefined> {
  const entries = entriesOf((await readConfig(file, entry)) ?? {})
  const load = (each: unknown[]): Promise<AcceptedPlugin[]> =>
    pluginOf(each, [path.dirname(file), root])
  const throughTailwind: AcceptedPlugin[] = []
  for (const [index, each] of entries.entries()) {
    throughTailwind.push(...(await load(each)))
    if (nameOf(throughTailwind.at(-1)) !== "@tailwindcss/postcss") continue
    let rest: Promise<AcceptedPlugin[][]> | undefined
    const afterTailwind = async (): Promise<AcceptedPlugin[]> => {
      rest ??= Promise.all(entries.slice(index + 1).map(load))
      return (await rest).flat()
    }
    const { base } = (each[1] ?? {}) as { base?: string }
    return { file, throughTailwind, afterTailwind, base }
  }
  return undefined
}

/** The nearest PostCSS config that has Tailwind's plugin. */
export async function findPostcssConfig(
  root: string,
  entry: string,
): Promise<PostcssConfig | undefined> {
  const loaded = stateOf(root).postcssConfigs
  for (const file of postcssFilesOf(root, path.dirname(entry))) {
    const stamp = stampOf(file)
    let known = loaded.get(file)
    if (known?.stamp !== stamp) {
      known = { stamp, config: await loadConfig(file, root, entry) }
      loaded.set(file, known)
    }
    if (known.config) return known.config
  }
  return undefined
}
