import path from "node:path"
import type { AutoImport } from "../../compiler/config/aliases.js"
import type { Package } from "../../compiler/config/package.js"
import { relativePath } from "../../compiler/files/paths.js"
import { autoImportsOf, isAutoImporter } from "../../compiler/flow/auto-imports.js"
import { exportsOf } from "../../compiler/read/syntax/exports.js"
import { bindingOf } from "../../compiler/read/syntax/scope.js"
import { callOf } from "../../compiler/read/syntax/tree.js"
import type { Workspace } from "../shared/workspace.js"

/** The files whose exports Nuxt imports without being told to. */
const NUXT_FOLDERS = /^(?:app\/|src\/|shared\/)?(?:utils|composables)\/[^/]+$/

/** A default export is named after its file. */
function autoImportOf(file: string, name: string): AutoImport {
  const stem = path.parse(file).name.replace(/[-_.](\w)/g, (_, first) => first.toUpperCase())
  return { local: name === "default" ? stem : name, specifier: file, name }
}

function isCalledUnbound(workspace: Workspace, name: string): boolean {
  return workspace.sources().some(({ file, text }) => {
    const tree = text.includes(`${name}(`) ? workspace.peek(file)?.tree : undefined
    return tree?.names.get(name)?.some((id) => callOf(tree, id) && !bindingOf(tree, id))
  })
}

/**
 * What Nuxt or unplugin-auto-import imports for a project's files. A fresh clone lacks their
 * declarations, so Nuxt's folders count too, and any of the `helpers` that is called with no import.
 */
export function findAutoImports(
  project: Package,
  workspace: Workspace,
  helpers: { file: string; name: string }[],
): AutoImport[] {
  const isNuxt = project.dependencies.includes("nuxt")
  if (!project.dependencies.some(isAutoImporter)) return []
  const byFolder = workspace.sources().flatMap(({ file }) => {
    const isImported = isNuxt && NUXT_FOLDERS.test(relativePath(project.folder, file))
    const tree = isImported ? workspace.peek(file)?.tree : undefined
    return tree ? [...exportsOf(tree).names.keys()].map((name) => autoImportOf(file, name)) : []
  })
  const named = helpers.map(({ file, name }) => autoImportOf(file, name))
  const byUse = named
    .filter((each) => named.every((other) => other === each || other.local !== each.local))
    .filter(({ local }) => isCalledUnbound(workspace, local))
  const all = [...byUse, ...byFolder, ...autoImportsOf(project.folder).values()]
  return [...new Map(all.map((each) => [each.local, each])).values()]
}
