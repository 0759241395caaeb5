import path from "node:path"
import { findPackage, packageOfFile } from "../../compiler/config/package.js"
import { isSass, realPath, relativePath } from "../../compiler/files/paths.js"
import { ALL_COMPILED, type FileVerdict } from "../../compiler/read/aliased/file-verdict.js"
import { aliasesOfFile, mayNeedRewrite } from "../../compiler/read/find/pre-filter.js"
import { helperFolder } from "../../compiler/rewrite/helper-modules.js"
import type { TransformResult } from "../../compiler/rewrite/transform.js"
import { type Scope, scopeOf } from "../../compiler/scan/scope.js"
import { transformJudged } from "../../compiler/transform-judged.js"
import { acceptRewrite } from "../shared/scan-check.js"
import { aliasSettingsOf } from "../shared/settings-files.js"
import { stateOf } from "./app-state.js"
import { askForVerdict } from "./child/client.js"
import { noteLayout } from "./layout.js"
import {
  createLoader,
  isDevelopment,
  isProduction,
  type LoaderContext,
  type NextProject,
  type Output,
  projectAt,
} from "./loader-context.js"
import { requireEntry } from "./require-entry.js"
import { canWatch } from "./turbopack-roots.js"

// Every worker of the bundler loads this, so it imports neither Tailwind, PostCSS nor the resolver.

/** Working out the scope looks at every dependency, so a build does it once and not for each file. */
function scopeFor(project: NextProject, isBuild: boolean): Scope {
  if (!isBuild) return scopeOf(project)
  const state = stateOf(project.root)
  state.scope ??= scopeOf(project)
  return state.scope
}

/** Asks the project's pass which aliased calls stay, and makes the bundler's cache count the answer. */
async function askVerdict(
  context: LoaderContext,
  input: Output,
  project: NextProject,
): Promise<FileVerdict | undefined> {
  const entry = await requireEntry(context, project)
  // There the classes come from tailfold/postcss, which judges each file alone.
  if (context.getOptions().bundler === "turbopack" && isSass(entry)) return undefined
  const verdict = await (context.tailfoldVerdict?.(input.content) ?? askForVerdict(context, input))
  return verdict ?? (await import("./verdicts.js")).verdictWithoutWatcher(context)
}

/** A path leads to the helpers also from a workspace package that does not depend on tailfold. */
function helperModuleFor(context: LoaderContext): string | undefined {
  const folder = helperFolder()
  if (!canWatch(folder, context.rootContext, context.getOptions())) return undefined
  const relative = relativePath(path.dirname(realPath(context.resourcePath)), folder)
  return path.isAbsolute(relative) || relative.startsWith("../") ? relative : `./${relative}`
}

/** Without a verdict, the file is judged by what it shows alone. */
async function rewrite(
  context: LoaderContext,
  code: string,
  verdict: FileVerdict | undefined,
): Promise<TransformResult | null> {
  const { resourcePath: filename, rootContext } = context
  const host = { anchored: isDevelopment(context), helperModule: helperModuleFor(context) }
  if (!verdict) {
    const { judgeAlone } = await import("../../compiler/aliases/alone.js")
    return transformJudged(code, { filename }, host, judgeAlone)
  }
  const state = stateOf(rootContext)
  const inputs = [filename, code, packageOfFile(filename), JSON.stringify([host, verdict])]
  if (!state.lastRewrite?.inputs.every((each, index) => each === inputs[index]))
    state.lastRewrite = { inputs, result: transformJudged(code, { filename }, host, () => verdict) }
  return state.lastRewrite.result
}

/** Keeps tailfold/babel, should it run later, from compiling the calls that have to stay. */
const LEAVE_THE_REST = "\n// tailfold-ignore-file\n"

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
  const hasAliases = aliasesOfFile(filename)?.mayBeUsedIn(input.content)
  const verdict = hasAliases ? await askVerdict(context, input, project) : ALL_COMPILED
  const result = await rewrite(context, input.content, verdict)
  const end = verdict?.left.length ? LEAVE_THE_REST : ""
  if (!result || !acceptRewrite(input.content, filename, project, scopeFor(project, isBuild)))
    return { ...input, content: input.content + end }
  if (!hasAliases) await requireEntry(context, project)
  return { content: result.code + end, map: context.sourceMap ? result.map : undefined }
})

export { loader as default, loader as "module.exports" }
