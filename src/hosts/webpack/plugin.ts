import path from "node:path"
import type { UnpluginOptions } from "unplugin"
import type { Build } from "../../compiler/cascade/build.js"
import { diagnosticsOf, noteOf, TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { isInside, realPath } from "../../compiler/files/paths.js"
import { helperFolder } from "../../compiler/rewrite/helper-modules.js"
import { topFolders } from "../../compiler/scan/scan.js"
import { addToText, type CssText, holdsClasses } from "../shared/css-text.js"
import { compileMacros } from "../shared/macros.js"
import { Passes, scannedBy } from "../shared/passes.js"
import {
  describeEmitted,
  describeUnreached,
  STYLESHEET,
  standaloneText,
} from "../shared/standalone.js"
import type { PluginOptions, WebpackPlugin } from "../shared/types.js"
import type { LoaderContext } from "./css-loader.js"
import { addAfterTailwind, type Rule } from "./rules.js"
import { type Rebuilder, rebuildOutdated, rememberVerdict } from "./verdicts.js"

// webpack and Rspack have one plugin API. These are the parts of it that are used here.

interface Compilation extends Rebuilder {
  errors: { push(error: Error): unknown }
  warnings: { push(error: Error): unknown }
  fileDependencies: { add(file: string): unknown }
  contextDependencies: { add(folder: string): unknown }
  emitAsset(name: string, source: unknown): void
  hooks: { processAssets: { tapPromise(options: object, run: () => Promise<void>): void } }
}

interface Hook {
  tap(name: string, run: (compilation: Compilation) => void): void
}

interface Compiler {
  options: {
    context?: string
    mode?: string
    output: { path?: string; library?: unknown }
    externals?: unknown
    module: { rules: (Rule | string)[] }
  }
  hooks: Record<"thisCompilation" | "done" | "failed", Hook> & {
    finishMake: { tapPromise(name: string, run: (compilation: Compilation) => Promise<void>): void }
  }
  webpack: {
    Compilation: { PROCESS_ASSETS_STAGE_ADDITIONAL: number }
    sources: { RawSource: new (text: string) => unknown }
  }
  getInfrastructureLogger(name: string): { info(message: string): void }
}

const LOADER = path.join(import.meta.dirname, "css-loader.js")

/** Watching the output would start a build after each build, but sources may lie below it too. */
function watchListOf({ options }: Compiler, build: Build): { files: string[]; folders: string[] } {
  const output = realPath(options.output.path ?? "dist")
  const { modules = [] } = build.compiled?.collection ?? {}
  const withMacros = new Set(
    modules
      .filter(({ lists, diagnostics }) => lists.length + diagnostics.length > 0)
      .map(({ source }) => source.file),
  )
  const isOutput = (file: string): boolean =>
    isInside(output, file) && /\.[cm]?js$/.test(file) && !withMacros.has(file)
  return {
    files: build.files.filter((file) => !isOutput(file)),
    folders: topFolders(build.scan).filter(
      (folder) => !isInside(folder, output) && !isInside(output, folder),
    ),
  }
}

function addToEntries(compiler: Compiler, passes: Passes, options: PluginOptions): void {
  async function addClasses(
    context: LoaderContext,
    css: string,
    previousMap?: object,
  ): Promise<CssText | undefined> {
    const [entry] = await passes.entriesAmong([context.resourcePath])
    if (!entry) return undefined
    const build = await passes.build(entry)
    const { files, folders } = watchListOf(compiler, build)
    for (const file of files) context.addDependency(file)
    for (const folder of folders) context.addContextDependency(folder)
    if (holdsClasses(css, build)) return undefined
    for (const warning of passes.newWarnings(build)) context.emitWarning(noteOf(warning))
    // The mode is "production" where none is set.
    const prune =
      (options.prune ?? (compiler.options.mode ?? "production") === "production") &&
      scannedBy(passes)
    return addToText(css, entry, build, {
      sourceMap: Boolean(context.sourceMap),
      previousMap,
      prune,
    })
  }
  const { module } = compiler.options
  module.rules = addAfterTailwind(module.rules, {
    loader: LOADER,
    options: { addClasses },
    ident: "tailfold-css",
  })
  // An adopted library's rules come with the app's.
  const empty = async ({ resourcePath }: LoaderContext): Promise<CssText | undefined> =>
    passes.isAdopted(resourcePath) ? { code: "" } : undefined
  const use = { loader: LOADER, options: { addClasses: empty }, ident: "tailfold-adopted" }
  module.rules.push({ enforce: "pre", resource: /[\\/]tailfold\.css$/, use } as Rule)
}

function emitWithoutEntry(compiler: Compiler, passes: Passes): void {
  let isAnnounced = false
  async function emit(compilation: Compilation): Promise<void> {
    // The loader does not run for a cached module, so the modules themselves are asked.
    const modules = [...compilation.modules].filter(({ resource }) => resource)
    const entriesAmong = (some: typeof modules): Promise<string[]> =>
      passes.entriesAmong(some.map(({ resource }) => resource as string))
    if (
      (await entriesAmong(modules.filter((each) => each.identifier().includes(LOADER)))).length > 0
    )
      return
    const [entry] = await entriesAmong(modules)
    const build = await passes.build(entry)
    const { files, folders } = watchListOf(compiler, build)
    for (const file of files) compilation.fileDependencies.add(file)
    for (const folder of folders) compilation.contextDependencies.add(folder)
    // The host's minimizer takes it from here.
    compilation.emitAsset(
      STYLESHEET,
      new compiler.webpack.sources.RawSource(await standaloneText(passes, build, false)),
    )
    const warnings = passes.newWarnings(build)
    if (entry)
      warnings.push(
        describeUnreached(
          build,
          entry,
          "run Tailwind through postcss-loader or @tailwindcss/webpack.",
        ),
      )
    else if (!isAnnounced) compiler.getInfrastructureLogger("tailfold").info(describeEmitted(build))
    isAnnounced = true
    for (const warning of warnings) compilation.warnings.push(noteOf(warning))
  }
  compiler.hooks.thisCompilation.tap("tailfold", (compilation) => {
    const stage = compiler.webpack.Compilation.PROCESS_ASSETS_STAGE_ADDITIONAL
    compilation.hooks.processAssets.tapPromise({ name: "tailfold", stage }, () =>
      emit(compilation).catch((error) => {
        compilation.errors.push(new TailfoldError(diagnosticsOf(error)))
      }),
    )
  })
}

function followCompilations({ hooks }: Compiler, passes: Passes): void {
  hooks.thisCompilation.tap("tailfold", () => {
    passes.invalidateAll()
    passes.running.start()
  })
  hooks.finishMake.tapPromise("tailfold", (compilation) => rebuildOutdated(compilation, passes))
  for (const end of [hooks.done, hooks.failed]) end.tap("tailfold", () => passes.running.stop())
}

/** A library must not import tailfold, and `externals` that are not just names may match any path. */
function helperModuleFor({ options }: Compiler): string | undefined {
  const mayMatch = (test: unknown): boolean => typeof test === "function" || test instanceof RegExp
  if (options.output.library || [options.externals].flat().some(mayMatch)) return undefined
  return helperFolder().replaceAll(path.sep, "/")
}

/** The plugin for webpack or Rspack. `adapt` is unplugin's adapter for the one in use. */
export function createPlugin(
  options: PluginOptions,
  adapt: (factory: () => UnpluginOptions) => (options: undefined) => unknown,
): WebpackPlugin {
  return {
    apply(host) {
      const compiler = host as Compiler
      const root = path.resolve(compiler.options.context ?? ".", options.root ?? ".")
      const passes = new Passes({ ...options, root, helperModule: helperModuleFor(compiler) })
      followCompilations(compiler, passes)
      addToEntries(compiler, passes, options)
      emitWithoutEntry(compiler, passes)
      // unplugin drops the map where the host wants none, and a plugin may ask for maps without `devtool`.
      const macros = adapt(() => compileMacros(passes, { remember: rememberVerdict }))
      ;(macros(undefined) as WebpackPlugin).apply(host)
    },
  }
}
