import { createRequire } from "node:module"
import path from "node:path"
import { pathToFileURL } from "node:url"
import type { AcceptedPlugin } from "postcss"
import { parseJson } from "../../compiler/config/package.js"
import importModule from "../../compiler/files/import-module.cjs"
import { isInstalled, stampOf } from "../../compiler/files/paths.js"
import { readText, readUtf8 } from "../../compiler/files/read-text.js"
import { specifiersIn } from "../../compiler/read/aliased/class-libraries.js"
import { createImportResolver } from "../../compiler/scan/resolve.js"
import { loadInstallation } from "../../compiler/tailwind/installation.js"
import { stateOf } from "./app-state.js"
import { postcssFilesOf } from "./postcss-files.js"

// Next runs loaders before PostCSS, but the classes are added to Tailwind's output. So the loader
// runs the user's PostCSS plugins itself, as far as Tailwind's.

interface Config {
  plugins?: unknown[] | Record<string, unknown>
}

export interface PostcssConfig {
  /** The config, and the project's files that it imports. */
  files: string[]
  /** The plugins up to and including Tailwind's. */
  throughTailwind: AcceptedPlugin[]
  /** Whether none of the user's plugins comes before Tailwind's. */
  startsWithTailwind: boolean
  afterTailwind(): Promise<AcceptedPlugin[]>
  /** The `base` option of Tailwind's plugin. */
  base?: string
}

const require = createRequire(import.meta.url)

const isScript = (file: string): boolean => /\.[cm]?[jt]s$/.test(file)

/** A config, and what it imports from the project and its workspace packages, at any depth. */
function filesOfConfig(config: string): string[] {
  const resolve = createImportResolver()
  const files = new Set([config])
  for (const file of files)
    for (const specifier of isScript(file) ? specifiersIn(readText(file)?.text ?? "") : []) {
      const found = /^tailfold\b/.test(specifier) ? undefined : resolve(file, specifier)
      if (found && !isInstalled(found)) files.add(found)
    }
  return [...files]
}

async function readConfig(files: string[], entry: string): Promise<Config | undefined> {
  const file = files[0] as string
  if (!isScript(file)) {
    const json = parseJson({ file, text: readUtf8(file) ?? "{}" })
    return (path.basename(file) === "package.json" ? json.postcss : json) as Config | undefined
  }
  for (const each of files) delete require.cache[each]
  // Tailwind's loader of modules takes TypeScript too, and imports ES modules anew.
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
    const file = require.resolve(given, { paths })
    plugin = ((await importModule(pathToFileURL(file).href)) as { default: unknown }).default
  }
  if (typeof plugin === "function" && (plugin !== given || "postcss" in plugin))
    plugin = plugin(typeof options === "object" && options ? options : undefined)
  return nameOf(plugin) === "tailfold" ? [] : [plugin as AcceptedPlugin]
}

const nameOf = (plugin: unknown): string | undefined =>
  (plugin as { postcssPlugin?: string } | undefined)?.postcssPlugin

/** Tailwind reads its input again only if a file has changed that it, or a plugin before it, depends on. */
const dependOn = (files: string[]): AcceptedPlugin => ({
  postcssPlugin: "tailfold",
  Once(_, { result }) {
    for (const file of files) result.messages.push({ type: "dependency", file })
  },
})

async function loadConfig(
  files: string[],
  root: string,
  entry: string,
): Promise<PostcssConfig | undefined> {
  const entries = entriesOf((await readConfig(files, entry)) ?? {})
  // A shared config may lie in the only package that depends on the plugins.
  const paths = [...files.map((file) => path.dirname(file)), root]
  const load = (each: unknown[]): Promise<AcceptedPlugin[]> => pluginOf(each, paths)
  const throughTailwind: AcceptedPlugin[] = [dependOn(files)]
  for (const [index, each] of entries.entries()) {
    throughTailwind.push(...(await load(each)))
    if (nameOf(throughTailwind.at(-1)) !== "@tailwindcss/postcss") continue
    let rest: Promise<AcceptedPlugin[][]> | undefined
    const afterTailwind = async (): Promise<AcceptedPlugin[]> => {
      rest ??= Promise.all(entries.slice(index + 1).map(load))
      return (await rest).flat()
    }
    const { base } = (each[1] ?? {}) as { base?: string }
    const startsWithTailwind = throughTailwind.length === 2
    return { files, throughTailwind, startsWithTailwind, afterTailwind, base }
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
    let known = loaded.get(file)
    if (!known || known.stamp !== known.files.map(stampOf).join()) {
      const files = filesOfConfig(file)
      const stamp = files.map(stampOf).join()
      known = { files, stamp, config: await loadConfig(files, root, entry) }
      loaded.set(file, known)
    }
    if (known.config) return known.config
  }
  return undefined
}
