import path from "node:path"
import type { ObjectExpression } from "@babel/types"
import type { Package } from "../../compiler/config/package.js"
import { statOf } from "../../compiler/files/paths.js"
import type { ConfigFile, Container } from "../shared/config-file.js"
import { arrayOf, exportOf, hasString, objectsOf, propertyOf } from "../shared/config-values.js"
import { importEntry, usesEntry } from "./imports.js"
import { findFile, type Task } from "./task.js"

const ENTRY = { specifier: "tailfold/vite", name: "tailfold", isDefault: true }
export const EXTENSIONS = ".js .mjs .ts .cjs .mts .cts"
const SMALLEST = `import tailfold from "tailfold/vite"

export default {
  plugins: [tailfold()],
}
`

const NESTED = `import tailfold from "tailfold/vite"

export default {
  vite: { plugins: [tailfold()] },
}
`

function addToPlugins(config: ConfigFile, objects: ObjectExpression[], call: string): void {
  const arrays = new Set<Container>()
  for (const object of new Set(objects)) {
    const plugins = propertyOf(object, "plugins")
    const array = plugins && arrayOf(config.tree, plugins.value)
    if (!plugins) config.add(object, [`plugins: [${call}]`])
    else if (array) arrays.add(array)
    // Vite flattens nested lists, so whatever computes the plugins can become an item.
    else config.wrap(plugins.value, plugins.shorthand ? "plugins: [" : "[", `, ${call}]`)
  }
  for (const array of arrays) config.add(array, [call])
}

/** Whether a config has the plugin, or builds on the main config and gets it from there. */
export function hasPlugin(config: ConfigFile): boolean {
  const { program } = config.tree
  return (
    usesEntry(config, ENTRY) ||
    hasString(config, program, /^\.\/vite\.config(?:\.[cm]?[jt]s)?$/) ||
    hasString(config, program, /^(?:astro|@nuxt\/test-utils)\/config$/)
  )
}

function addPlugin(config: ConfigFile): void {
  if (hasPlugin(config)) return
  const objects = objectsOf(config.tree, exportOf(config))
  addToPlugins(config, objects, `${importEntry(config, ENTRY)}()`)
}

function addNestedPlugin(config: ConfigFile): void {
  if (usesEntry(config, ENTRY)) return
  const call = `${importEntry(config, ENTRY)}()`
  const sections = objectsOf(config.tree, exportOf(config)).flatMap((object) => {
    const vite = propertyOf(object, "vite")
    if (!vite) config.add(object, [`vite: { plugins: [${call}] }`])
    return vite ? objectsOf(config.tree, vite.value) : []
  })
  addToPlugins(config, sections, call)
}

/** For a framework that keeps Vite's options under `vite` in a config of its own. */
export function frameworkTask(file: string): Task {
  return {
    file,
    summary: "added tailfold() to vite.plugins",
    template: statOf(file) ? undefined : NESTED,
    lines: NESTED,
    edit: addNestedPlugin,
  }
}

/** Whether a Vite config certainly runs no Tailwind. Such a build passes, but has no utilities. */
export function lacksTailwind({ folder, dependencies }: Package, config: string): boolean {
  const mayRunIt =
    /@tailwindcss\/|@nuxt\/ui|@nuxtjs\/tailwindcss|\bextends\b|(?:from|require\()\s*["']\./.test(
      config,
    )
  const hasPostcss = findFile(folder, "postcss.config", EXTENSIONS) !== undefined
  return !mayRunIt && !hasPostcss && !dependencies.includes("@tailwindcss/postcss")
}

/** `isOnlyHost` is false where a framework builds the app, which may depend on Vite for its tests or stories. */
export function viteTasks({ folder, dependencies }: Package, isOnlyHost: boolean): Task[] {
  const task = { summary: "added tailfold() to plugins", lines: SMALLEST, edit: addPlugin }
  const vite = findFile(folder, "vite.config", EXTENSIONS)
  const vitest = findFile(folder, "vitest.config", EXTENSIONS)
  const tasks: Task[] = [vite, vitest].flatMap((file) =>
    file ? [{ ...task, file, isOptional: file === vitest }] : [],
  )
  if (!vite && isOnlyHost && dependencies.includes("vite") && findFile(folder, "index", ".html"))
    tasks.unshift({ ...task, file: path.join(folder, "vite.config.mjs"), template: SMALLEST })
  return tasks
}
