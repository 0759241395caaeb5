import path from "node:path"
import type { Message } from "postcss"
import type { Build } from "../../compiler/cascade/build.js"
import {
  type Diagnostic,
  formatDiagnostic,
  isError,
  isWarning,
} from "../../compiler/errors/diagnostic.js"
import { noteOf, TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { realPath } from "../../compiler/files/paths.js"
import { isAdoptedStylesheet } from "../../compiler/library/libraries.js"
import { withPaths } from "../../compiler/print/source-maps.js"
import { buildFor, watchListOf } from "../shared/entry-build.js"
import { diagnoseFiltered } from "./condition.js"
import { noteLayout } from "./layout.js"
import {
  isDevelopment,
  isProduction,
  type LoaderContext,
  type Output,
  projectAt,
} from "./loader-context.js"
import { type Rendered, render, requirePostcssConfig, runPostcss } from "./render.js"
import { wantsSplit } from "./sheet-file.js"
import { splitFor } from "./split.js"
import { verdictsOf } from "./verdicts.js"

/** Files that never stop changing must not keep the page from loading. */
const MAX_ROUNDS = 5

/** What is left in the entry, if the app's build is split. */
async function splitEntry(context: LoaderContext, build: Build): Promise<Rendered | undefined> {
  if (!isProduction(context) || !wantsSplit(context.rootContext)) return undefined
  const split = await splitFor(context, build)
  if (split?.notice) console.log(`[tailfold] ${split.notice}`)
  if (split) split.notice = undefined
  return split?.entry === undefined ? undefined : { output: { content: split.entry }, messages: [] }
}

function watch(context: LoaderContext, build: Build, entry: string): void {
  const { files, folders } = watchListOf(build, entry)
  for (const file of files) context.addDependency(file)
  for (const folder of folders) context.addContextDependency(folder)
}

/** Errors are emitted and not thrown, since some Turbopack releases drop the watch list of a throw. */
function report(context: LoaderContext, build: Build, more: Diagnostic[]): void {
  const { filter } = context.getOptions()
  const diagnostics = [...build.diagnostics, ...more]
  if (filter) diagnostics.push(...diagnoseFiltered(build, filter))
  const errors = diagnostics.filter(isError)
  if (errors.length > 0) context.emitError(new TailfoldError(errors))
  for (const warning of diagnostics.filter(isWarning))
    context.emitWarning(noteOf(formatDiagnostic(warning)))
}

function passOn(context: LoaderContext, messages: Message[]): void {
  for (const message of messages) {
    if (message.type === "dependency") context.addDependency(message.file)
    else if (message.type === "dir-dependency") context.addContextDependency(message.dir)
    else if (message.type === "warning") context.emitWarning(noteOf(String(message)))
  }
}

/** Gives nothing for a stylesheet that does not get the classes. */
async function addClasses(context: LoaderContext, input: Output): Promise<Output | undefined> {
  const options = context.getOptions()
  const project = projectAt(context.rootContext, options)
  const entry = realPath(context.resourcePath)
  context.addDependency(path.join(project.root, "package.json"))
  if (isAdoptedStylesheet(entry, project)) return { content: "" }
  const verdicts = verdictsOf(context)
  const update = async (): Promise<Build | undefined> => {
    // The pages' sheets are made for the entry of the verdicts.
    if (isProduction(context) && wantsSplit(project.root)) await verdicts.current()
    // The scripts must hear of each run that the stylesheet is made from.
    if (verdicts.entry === entry) {
      verdicts.invalidate()
      const build = await verdicts.current()
      if (verdicts.entry === entry) return build
    }
    return buildFor(entry, { ...project, anchored: isDevelopment(context), css: options.css })
  }
  const layout = noteLayout(project, options)
  if (layout) context.addDependency(layout)
  // Turbopack starts to watch when the loader ends, and so misses what was saved while it ran.
  const mayMiss = options.bundler === "turbopack" && !isProduction(context)
  // If the watcher's pass came too early, the look at the end shows that.
  let build = (mayMiss && (await verdicts.unservedFor(entry))) || (await update())
  for (let round = 1; build; round++) {
    watch(context, build, entry)
    const rest = verdicts.entry === entry ? await splitEntry(context, build) : undefined
    const { output, messages } = rest ?? (await render(context, input, build))
    const latest: Build | undefined =
      mayMiss && build.compiled && round < MAX_ROUNDS ? await update() : build
    if (latest === build) {
      report(context, build, await verdicts.diagnoseDisagreement(build))
      passOn(context, messages)
      return output
    }
    build = latest
  }
  return undefined
}

/** Adds the compiled classes to a stylesheet, if it is a Tailwind entry. */
export async function compileStylesheet(context: LoaderContext, input: Output): Promise<Output> {
  const output = await addClasses(context, input)
  if (!context.getOptions().runsPostcss) return output ?? input
  const config = await requirePostcssConfig(context)
  const plugins = [...(output ? [] : config.throughTailwind), ...(await config.afterTailwind())]
  if (output && plugins.length === 0) return output
  const { css, map, messages } = await runPostcss(context, plugins, output ?? input)
  passOn(context, messages)
  return { content: css, map: map && withPaths(map.toJSON(), context.resourcePath) }
}
