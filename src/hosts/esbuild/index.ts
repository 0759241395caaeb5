import path from "node:path"
import type {
  BuildResult,
  Loader,
  OnEndResult,
  OnLoadResult,
  PartialMessage,
  Plugin,
  PluginBuild,
} from "esbuild"
import { createEsbuildPlugin } from "unplugin"
import type { Build } from "../../compiler/cascade/build.js"
import { type Diagnostic, formatDiagnostic } from "../../compiler/errors/diagnostic.js"
import { diagnosticsOf } from "../../compiler/errors/tailfold-error.js"
import { addToText, holdsClasses } from "../shared/css-text.js"
import { HELPER_IMPORT, HELPER_MODULE, textOfHelper } from "../shared/helpers.js"
import { fileOf } from "../shared/ids.js"
import { libraryOutput } from "../shared/library.js"
import { compileMacros } from "../shared/macros.js"
import { mapComment } from "../shared/map-comment.js"
import { Passes, scannedBy } from "../shared/passes.js"
import {
  describeEmitted,
  describeUnreached,
  STYLESHEET,
  settingsOf,
  standaloneText,
} from "../shared/standalone.js"
import type { EsbuildPlugin, LibraryPluginOptions, PluginOptions } from "../shared/types.js"
import { interceptLoads } from "./intercept.js"
import { emitFile, readOutputs, workingFolderOf } from "./output.js"
import { followBuilds } from "./watch.js"

export type { LibraryPluginOptions as PluginOptions }

const messageOf = (diagnostic: Diagnostic): PartialMessage => ({
  text: formatDiagnostic(diagnostic),
})

function messagesOf({ diagnostics }: Build): Required<OnEndResult> {
  const among = (wanted: string): PartialMessage[] =>
    diagnostics.filter(({ severity }) => severity === wanted).map(messageOf)
  return { errors: among("error"), warnings: among("warning") }
}

const NO_FOLDER = {
  errors: [{ text: `There is no folder for ${STYLESHEET}. Set \`outdir\` or \`outfile\`.` }],
}

const inputsOf = ({ initialOptions }: PluginBuild, { metafile }: BuildResult): string[] =>
  Object.keys(metafile?.inputs ?? {}).map((file) =>
    path.resolve(workingFolderOf(initialOptions), file),
  )

function emitLibrary(bundler: PluginBuild, passes: Passes): void {
  const settings = bundler.initialOptions
  settings.metafile = true
  bundler.onEnd(async (result) => {
    if (result.errors.length > 0) return undefined
    try {
      const minify = Boolean(settings.minify ?? settings.minifyWhitespace)
      const { files, warnings } = await libraryOutput(passes, inputsOf(bundler, result), minify)
      for (const [name, text] of files)
        if (!emitFile(settings, result, name, text)) return NO_FOLDER
      return { warnings: warnings.map(messageOf) }
    } catch (error) {
      return { errors: diagnosticsOf(error).map(messageOf) }
    }
  })
}

function addClasses(
  bundler: PluginBuild,
  own: Plugin,
  passes: Passes,
  options: PluginOptions,
): void {
  const settings = bundler.initialOptions
  const minify = Boolean(settings.minify ?? settings.minifyWhitespace)
  let isAdded = false
  let isAnnounced = settings.logLevel === "silent" || settings.logLevel === "error"
  // It tells whether the entry was bundled, and where the output went.
  settings.metafile = true

  bundler.onStart(() => {
    isAdded = false
  })

  interceptLoads(bundler, own, async (loaded, { path: file }): Promise<OnLoadResult> => {
    if (
      loaded.loader !== "css" ||
      !loaded.contents ||
      (await passes.entriesAmong([file])).length === 0
    )
      return loaded
    isAdded = true
    const build = await passes.build(file)
    const { errors, warnings } = messagesOf(build)
    const result = {
      ...loaded,
      errors: [...(loaded.errors ?? []), ...errors],
      warnings: [...(loaded.warnings ?? []), ...warnings],
      watchFiles: [...(loaded.watchFiles ?? []), ...settingsOf(build)],
    }
    const css = Buffer.from(loaded.contents).toString()
    if (errors.length > 0 || holdsClasses(css, build)) return result
    const prune = (options.prune ?? minify) && scannedBy(passes)
    const { code, map } = await addToText(css, file, build, {
      sourceMap: Boolean(settings.sourcemap),
      prune,
    })
    return { ...result, contents: code + (map ? mapComment(map) : "") }
  })

  async function emit(result: BuildResult): Promise<OnEndResult> {
    const [entry] = await passes.entriesAmong(inputsOf(bundler, result))
    const build = await passes.build(entry)
    const { errors, warnings } = messagesOf(build)
    if (errors.length > 0) return { errors, warnings }
    if (entry && readOutputs(settings, result).some((text) => holdsClasses(text, build))) return {}
    if (!emitFile(settings, result, STYLESHEET, await standaloneText(passes, build, minify)))
      return NO_FOLDER
    if (entry)
      warnings.push({
        text: describeUnreached(
          build,
          entry,
          "list tailfold() before the plugin that runs Tailwind.",
        ),
      })
    else if (!isAnnounced) console.error(`tailfold: ${describeEmitted(build)}`)
    isAnnounced = true
    return { warnings }
  }

  bundler.onEnd((result) =>
    isAdded || result.errors.length > 0
      ? undefined
      : emit(result).catch((error) => ({ errors: diagnosticsOf(error).map(messageOf) })),
  )
}

function serveHelpers(bundler: PluginBuild): void {
  const namespace = "tailfold-helpers"
  bundler.onResolve({ filter: HELPER_IMPORT }, (imported) => ({
    path: path.posix.basename(imported.path),
    namespace,
  }))
  bundler.onLoad({ filter: /^/, namespace }, (helper) => ({ contents: textOfHelper(helper.path) }))
}

/** The esbuild plugin, to be listed first. It adds the classes to Tailwind's stylesheet, or else emits tailfold.css. */
function tailfold(options: LibraryPluginOptions = {}): EsbuildPlugin {
  const plugin: Plugin = {
    name: "tailfold",
    setup(bundler) {
      const settings = bundler.initialOptions
      const root = path.resolve(workingFolderOf(settings), options.root ?? ".")
      const helperModule = settings.bundle ? HELPER_MODULE : undefined
      const passes = new Passes({ ...options, root, helperModule })
      serveHelpers(bundler)
      const loader = (_: string, id: string): Loader =>
        settings.loader?.[path.extname(fileOf(id))] ?? "default"
      bundler.onLoad({ filter: /tailfold\.css$/, namespace: "file" }, ({ path: file }) =>
        passes.isAdopted(file) ? { contents: "", loader: "css" } : undefined,
      )
      followBuilds(bundler, passes)
      if (options.library) emitLibrary(bundler, passes)
      else addClasses(bundler, plugin, passes, options)
      return createEsbuildPlugin(() => ({
        ...compileMacros(passes, { wantsMap: Boolean(settings.sourcemap) }),
        // A component must be left to the plugin that compiles it.
        esbuild: { loader, onLoadFilter: /\.(?:[cm]?[jt]s|[jt]sx)$/ },
      }))(undefined).setup(bundler)
    },
  }
  return plugin
}

export { tailfold as default, tailfold as "module.exports" }
