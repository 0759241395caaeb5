import path from "node:path"
import { configuredEntry, findPackage } from "../../compiler/config/package.js"
import { errorIn } from "../../compiler/errors/diagnostic.js"
import { TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { isSass, statOf } from "../../compiler/files/paths.js"
import { readText } from "../../compiler/files/read-text.js"
import { scan, topFolders } from "../../compiler/scan/scan.js"
import { scopeOf } from "../../compiler/scan/scope.js"
import type { LoaderContext, NextProject } from "./loader-context.js"
import { requirePostcssPlugin } from "./sass.js"

/** The entry that was last found for each project. */
const entries = new Map<string, string>()

const importsTailwind = (file: string): boolean =>
  !file.endsWith(".module.css") &&
  /^@import\s+["']tailwindcss["'](?!\s+reference)/m.test(readText(file)?.text ?? "")

/**
 * Throws if the project has no stylesheet to put the classes in. The loader of stylesheets would
 * never run, and so could not say it.
 */
export async function requireEntry(context: LoaderContext, project: NextProject): Promise<void> {
  const { css, bundler } = context.getOptions()
  const chosen = css ? path.resolve(project.root, css) : configuredEntry(project.root)
  if (chosen) {
    if (bundler === "turbopack" && isSass(chosen)) requirePostcssPlugin(chosen, project.root)
    if (statOf(chosen)) return
    context.addDependency(chosen)
    throw new TailfoldError([
      errorIn(chosen, "The Tailwind entry does not exist.", "Check the `css` option."),
    ])
  }
  const known = entries.get(project.root)
  if (known && statOf(known)) return
  const found = scan(scopeOf(project))
  const stylesheets = found.stylesheets.map(({ file }) => file)
  let entry = stylesheets.find(importsTailwind)
  if (!entry) {
    // Following imports takes the resolver, which is too heavy to load in every worker.
    const { entriesAmong, noEntryIn } = await import("../../compiler/tailwind/entry.js")
    entry = entriesAmong(stylesheets)[0]
    if (!entry) {
      for (const file of stylesheets) context.addDependency(file)
      for (const each of topFolders(found)) context.addContextDependency(each)
      throw noEntryIn(findPackage(project.root).folder)
    }
  }
  entries.set(project.root, entry)
}
