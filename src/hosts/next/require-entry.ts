import path from "node:path"
import { configuredEntry, findPackage } from "../../compiler/config/package.js"
import { failureIn } from "../../compiler/errors/tailfold-error.js"
import { isSass, realPath, relativePath, statOf } from "../../compiler/files/paths.js"
import { readText } from "../../compiler/files/read-text.js"
import { scan, topFolders } from "../../compiler/scan/scan.js"
import { scopeOf } from "../../compiler/scan/scope.js"
import { stateOf } from "./app-state.js"
import type { LoaderContext, NextProject } from "./loader-context.js"
import { requirePostcssPlugin } from "./sass.js"

const importsTailwind = (file: string): boolean =>
  !file.endsWith(".module.css") &&
  /^@import\s+["']tailwindcss["'](?!\s+reference)/m.test(readText(file)?.text ?? "")

const chosenEntry = ({ root }: NextProject, css: string | undefined): string | undefined =>
  css ? path.resolve(root, css) : configuredEntry(root)

/** The real path of the Tailwind entry that an option names, or else of one that the project has. */
export async function findEntry(
  project: NextProject,
  css: string | undefined,
): Promise<string | undefined> {
  const chosen = chosenEntry(project, css)
  if (chosen) return statOf(chosen) && realPath(chosen)
  const state = stateOf(project.root)
  if (state.entry && statOf(state.entry)) return state.entry
  const stylesheets = scan(scopeOf(project)).stylesheets.map(({ file }) => file)
  const besideRoutes = stylesheets.filter((file) =>
    /^(?:src\/)?(?:app|styles)\//.test(relativePath(project.root, file)),
  )
  state.entry =
    [...besideRoutes, ...stylesheets].find(importsTailwind) ??
    // Following imports takes the resolver, which is too heavy to load in every worker.
    (await import("../../compiler/tailwind/entry.js")).entriesAmong(stylesheets)[0]
  return state.entry
}

/**
 * Throws if the project has no stylesheet to put the classes in. The loader of stylesheets would
 * never run, and so could not say it.
 */
export async function requireEntry(context: LoaderContext, project: NextProject): Promise<string> {
  const { css, bundler } = context.getOptions()
  const chosen = chosenEntry(project, css)
  if (chosen && bundler === "turbopack" && isSass(chosen))
    requirePostcssPlugin(chosen, project.root)
  const entry = await findEntry(project, css)
  if (entry) return entry
  if (chosen) {
    context.addDependency(chosen)
    throw failureIn(chosen, "The Tailwind entry does not exist.", "Check the `css` option.")
  }
  const found = scan(scopeOf(project))
  for (const { file } of found.stylesheets) context.addDependency(file)
  for (const each of topFolders(found)) context.addContextDependency(each)
  const { noEntryIn } = await import("../../compiler/tailwind/entry.js")
  throw noEntryIn(findPackage(project.root).folder)
}
