import path from "node:path"
import type { Package } from "../../compiler/config/package.js"
import type { ConfigFile, Container } from "./config-file.js"
import { arrayOf, exportOf, hasString, objectsOf, propertyOf } from "./config-values.js"
import { importEntry, usesEntry } from "./imports.js"
import { findFile, type Task } from "./task.js"

const ENTRY = { specifier: "tailfold/vite", name: "tailfold", isDefault: true }
const EXTENSIONS = ".js .mjs .ts .cjs .mts .cts"
const SMALLEST = `import tailfold from "tailfold/vite"

export default {
  plugins: [tailfold()],
}
`

function addPlugin(config: ConfigFile): void {
  // A Vitest config that builds on the Vite config gets the plugin from there.
  if (usesEntry(config, ENTRY) || hasString(config, config.tree.program, /^\.\/vite\.config\b/))
    return
  const objects = objectsOf(config.tree, exportOf(config))
  const call = `${importEntry(config, ENTRY)}()`
  const arrays = new Set<Container>()
  for (const object of objects) {
    const plugins = propertyOf(object, "plugins")
    const array = plugins && arrayOf(config.tree, plugins.value)
    if (!plugins) config.add(object, [`plugins: [${call}]`])
    else if (array) arrays.add(array)
    // Vite flattens nested lists, so whatever computes the plugins can become an item.
    else config.wrap(plugins.value, plugins.shorthand ? "plugins: [" : "[", `, ${call}]`)
  }
  for (const array of arrays) config.add(array, [call])
}

/** Whether a Vite config certainly runs no Tailwind. Such a build passes, but has no utilities. */
export function lacksTailwind({ folder, dependencies }: Package, config: string): boolean {
  const mayRunIt = /@tailwindcss\/|(?:from|require\()\s*["']\./.test(config)
  const hasPostcss = findFile(folder, "postcss.config", EXTENSIONS) !== undefined
  return !mayRunIt && !hasPostcss && !dependencies.includes("@tailwindcss/postcss")
}

/** `isOnlyHost` is false in a Next app, which may depend on Vite for its tests or stories. */
export function viteTasks({ folder, dependencies }: Package, isOnlyHost: boolean): Task[] {
  const task = { summary: "added tailfold() to plugins", lines: SMALLEST, edit: addPlugin }
  const vite = findFile(folder, "vite.config", EXTENSIONS)
  const vitest = findFile(folder, "vitest.config", EXTENSIONS)
  const tasks: Task[] = [vite, vitest].flatMap((file) => (file ? [{ ...task, file }] : []))
  if (!vite && isOnlyHost && dependencies.includes("vite") && findFile(folder, "index", ".html"))
    tasks.unshift({ ...task, file: path.join(folder, "vite.config.mjs"), template: SMALLEST })
  return tasks
}
