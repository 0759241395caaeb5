import { createRollupPlugin } from "unplugin"
import type { Rollup } from "vite"
import { requireCompiled } from "../../compiler/cascade/build.js"
import { addToText, holdsClasses } from "../shared/css-text.js"
import { bundlesHelpers, HELPER_MODULE, serveHelpers } from "../shared/helpers.js"
import { fileOf, LIBRARY_STYLESHEET_ID } from "../shared/ids.js"
import { emitLibrary } from "../shared/library.js"
import { compileMacros } from "../shared/macros.js"
import { Passes, scannedBy } from "../shared/passes.js"
import { type CachedModule, metaFor, mustTransformAgain } from "../shared/rollup-cache.js"
import {
  describeEmitted,
  describeUnreached,
  STYLESHEET,
  settingsOf,
  standaloneText,
} from "../shared/standalone.js"
import type { LibraryPluginOptions, PluginOptions } from "../shared/types.js"

export type { LibraryPluginOptions as PluginOptions }

const textOf = (file: Rollup.OutputAsset | Rollup.OutputChunk): string =>
  file.type === "chunk" ? file.code : Buffer.from(file.source).toString()

/** Tailwind's stylesheet among the assets, unless its name may hold a hash of what it has now. */
function findStylesheets(bundle: Rollup.OutputBundle): Rollup.OutputAsset[] {
  return Object.values(bundle).filter(
    (file): file is Rollup.OutputAsset =>
      file.type === "asset" &&
      file.fileName.endsWith(".css") &&
      file.name === undefined &&
      /\/\*! tailwindcss v|@layer utilities\b/.test(textOf(file)),
  )
}

function addClasses(passes: Passes, options: PluginOptions): Partial<Rollup.Plugin> {
  let entry: string | undefined
  return {
    buildStart() {
      passes.invalidateAll()
      passes.running.start()
    },
    async buildEnd(error) {
      if (error) return passes.running.stop()
      ;[entry] = await passes.entriesAmong([...this.getModuleIds()])
      const build = await passes.build(entry)
      for (const file of settingsOf(build)) this.addWatchFile(file)
      for (const warning of passes.newWarnings(build)) this.warn(warning)
      requireCompiled(build)
    },
    closeBundle: () => passes.running.stop(),
    generateBundle: {
      // CSS plugins turn a stylesheet into a script in one step, so only their output can be added to.
      order: "post",
      async handler(_, bundle) {
        const build = await passes.build(entry)
        const files = Object.values(bundle).filter(({ fileName }) => !fileName.endsWith(".map"))
        if (entry && files.some((file) => holdsClasses(textOf(file), build))) return
        const isProduction = process.env.NODE_ENV === "production"
        const stylesheets = entry ? findStylesheets(bundle) : []
        for (const asset of stylesheets) {
          const prune = (options.prune ?? isProduction) && scannedBy(passes)
          asset.source = (
            await addToText(textOf(asset), entry as string, build, { sourceMap: false, prune })
          ).code
        }
        if (stylesheets.length > 0) return
        this.emitFile({
          type: "asset",
          fileName: STYLESHEET,
          source: await standaloneText(passes, build, isProduction),
        })
        if (entry)
          this.warn(
            describeUnreached(build, entry, 'add "tailfold/postcss" to the PostCSS plugins.'),
          )
        else this.info(describeEmitted(build))
      },
    },
  }
}

/** The Rollup plugin. It adds the classes to Tailwind's extracted stylesheet, or else emits tailfold.css. */
function tailfold(options: LibraryPluginOptions = {}): { name: string } {
  const passes = new Passes({ ...options, root: options.root ?? "." })
  // Rollup tells a transform nothing about the output, so whether a map is wanted is not known.
  const macros = compileMacros(passes, { remember: (_, key) => metaFor(key) })
  const { transform } = createRollupPlugin(() => macros)(undefined) as Rollup.Plugin
  const plugin = {
    name: "tailfold",
    transform: { ...transform, order: "pre" },
    shouldTransformCachedModule: (module: CachedModule) => mustTransformAgain(passes, module),
    options: {
      order: "post",
      handler: ({ external }: Rollup.InputOptions): void =>
        passes.importHelpersFrom(bundlesHelpers(external, passes.root) ? HELPER_MODULE : undefined),
    },
    resolveId: serveHelpers.resolveId,
    // An adopted library's rules come with the app's instead.
    load: (id: string) =>
      LIBRARY_STYLESHEET_ID.test(id) && passes.isAdopted(fileOf(id))
        ? ""
        : serveHelpers.load.handler(id),
    ...addClasses(passes, options),
    ...(options.library &&
      emitLibrary(
        () => passes,
        () => process.env.NODE_ENV === "production",
      )),
  }
  return plugin
}

export { tailfold as default, tailfold as "module.exports" }
