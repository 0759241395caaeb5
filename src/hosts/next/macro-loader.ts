import path from "node:path"
import { findPackage, packageOfFile } from "../../compiler/config/package.js"
import { obtain } from "../../compiler/maps.js"
import { mayNeedRewrite } from "../../compiler/read/pre-filter.js"
import { type Scope, scopeOf } from "../../compiler/scan/scope.js"
import { transformForHost } from "../../compiler/transform.js"
import { acceptRewrite } from "../shared/scan-check.js"
import { aliasSettingsOf } from "../shared/settings-files.js"
import { noteLayout } from "./layout.js"
import {
  createLoader,
  isDevelopment,
  isProduction,
  type NextProject,
  projectAt,
} from "./loader-context.js"
import { requireEntry } from "./require-entry.js"

// Every worker of the bundler loads this, so it imports neither Tailwind, PostCSS nor the resolver.

const scopes = new Map<string, Scope>()

/** Working out the scope looks at every dependency, so a build does it once and not for each file. */
function scopeFor(project: NextProject, isBuild: boolean): Scope {
  return isBuild ? obtain(scopes, project.root, () => scopeOf(project)) : scopeOf(project)
}

/** Rewrites the text, before SWC or Babel sees it. */
const loader = createLoader(async (context, input) => {
  const { resourcePath: filename, rootContext } = context
  for (const settings of aliasSettingsOf(filename)) context.addDependency(settings)
  if (!mayNeedRewrite(input.content, filename)) return input
  const options = context.getOptions()
  const project = projectAt(rootContext, options)
  // First, so that mending a package.json that cannot be read clears its error.
  const manifest = path.join(rootContext, "package.json")
  context.addDependency(manifest)
  for (const { source } of new Set([findPackage(rootContext), packageOfFile(filename)]))
    if (source.file !== manifest) context.addDependency(source.file)
  const isBuild = isProduction(context)
  if (!isBuild) noteLayout(project, options)
  const result = transformForHost(input.content, { filename }, { anchored: isDevelopment(context) })
  if (!result) return input
  if (!acceptRewrite(input.content, filename, project, scopeFor(project, isBuild))) return input
  await requireEntry(context, project)
  return { content: result.code, map: context.sourceMap ? result.map : undefined }
})

export { loader as default, loader as "module.exports" }
