import os from "node:os"
import path from "node:path"
import type { DevEnvironment, Plugin, ResolvedConfig, UserConfig } from "vite"
import { findInstalled, findPackage } from "../../compiler/config/package.js"
import { statOf } from "../../compiler/files/paths.js"
import { MACRO_SPECIFIER } from "../../compiler/read/find/specifier.js"
import { HELPER_MODULE } from "../shared/helpers.js"
import type { Passes, PassesOptions } from "../shared/passes.js"
import { RunningPlugin } from "../shared/running.js"
import type { LibraryPluginOptions } from "../shared/types.js"
import { reloadIfAliasesChanged } from "./alias-changes.js"
import { StepsInChild } from "./child/steps.js"
import { addClasses } from "./classes.js"
import { inputsOf, requireEnvironments, sharesHelpers } from "./config.js"
import { createResolvers } from "./css-steps.js"
import { modulesOf } from "./dev-server.js"
import { compileMacros } from "./macros.js"
import { splitCss } from "./split.js"
import type { State } from "./state.js"
import { buildsOnlyPages, checkServerBuild } from "./unused.js"
import { sendSmallUpdates } from "./updates/plugin.js"
import { invalidateOutdated } from "./verdicts.js"

export type { LibraryPluginOptions as PluginOptions }

/** Installed packages that ship macros must reach the plugin as source. */
function configure({ options }: State, user: UserConfig): UserConfig {
  const { folder, config } = findPackage(path.resolve(user.root ?? ".", options.root ?? "."))
  const packages = config.include.filter(
    (name) => !name.startsWith(".") && findInstalled(name, folder),
  )
  return {
    optimizeDeps: { exclude: [MACRO_SPECIFIER, ...packages] },
    ...(packages.length > 0 && user.ssr?.noExternal !== true && { ssr: { noExternal: packages } }),
  }
}

/** A library's config also serves its demo pages and its Storybook, which are apps. */
function buildsScripts(config: ResolvedConfig): boolean {
  const { command, build } = config
  const hasPage =
    !build.lib && !build.ssr && inputsOf(config).some((file) => file.endsWith(".html"))
  return command === "build" && !hasPage
}

function buildLibrary(state: State): Plugin {
  const name = "tailfold:library"
  return {
    name,
    sharedDuringBuild: true,
    async applyToEnvironment() {
      if (!state.isLibrary) return false
      const { emitLibrary } = await import("../shared/library.js")
      const minifies = (): boolean => Boolean(state.config.build.cssMinify)
      return { name, ...emitLibrary(() => state.passes as Passes, minifies) }
    },
  }
}

/** Loading the compiler takes a good part of a small build, so this process does it only if it must. */
async function createSteps(state: State, options: PassesOptions): Promise<void> {
  const { config, isLibrary, isTest } = state
  const buildsOnce = config.command === "build" && !config.build.watch && !isLibrary && !isTest
  if (state.steps instanceof StepsInChild) state.steps.close()
  state.running?.stop()
  state.running = new RunningPlugin(options.root, async (entry) => {
    // A build cannot be sent from the child process, so tailfold/postcss gets one that is made alike.
    const passes = state.passes ?? new (await import("../shared/passes.js")).Passes(options)
    return passes.build(entry)
  })
  const isNode = !process.versions.bun && !process.versions.deno
  if (buildsOnce && isNode && os.availableParallelism() > 1) {
    const wantsMaps = Object.values(config.environments).some(({ build }) => build.sourcemap)
    state.passes = undefined
    state.steps = new StepsInChild(options, wantsMaps)
    // A framework resolves its config several times, and not always to build with it.
    if (buildsOnlyPages(config)) void state.steps.start()
    return
  }
  const steps = new (await import("./steps.js")).LocalSteps(options)
  ;[state.steps, state.passes] = [steps, steps.passes]
}

function followProject(state: State): Plugin {
  return {
    name: "tailfold",
    sharedDuringBuild: true,
    config: (user) => ({
      ...configure(state, user),
      worker: { plugins: () => compileMacros(state) },
    }),
    configResolved(config) {
      requireEnvironments(config)
      const root = path.resolve(config.root, state.options.root ?? ".")
      // What one environment has written must not sway the verdicts of the next.
      const outputs = [config, ...Object.values(config.environments)].map(({ build }) =>
        path.resolve(config.root, build.outDir),
      )
      const ignore = [...new Set(outputs), config.cacheDir]
      state.config = config
      state.server = undefined
      const library = Boolean(state.options.library) && buildsScripts(config)
      state.isLibrary = library
      state.isTest = config.plugins.some(({ name }) => name.startsWith("vitest"))
      return createSteps(state, {
        css: state.options.css,
        ...createResolvers(config),
        root,
        ignore,
        library,
        helperModule: sharesHelpers(config) ? HELPER_MODULE : undefined,
        // Frameworks also start a server during a build, to run the app's modules.
        anchored: config.command === "serve" && !config.isProduction && !state.isTest,
      })
    },
    configureServer(server) {
      state.server = server
      state.servedAliases = new Map()
      state.watched = { files: new Set(), builds: new WeakSet() }
      state.watchers.add(server.watcher)
      state.running.start()
    },
    buildStart() {
      state.running.start()
      // Neither is waited for. If the child process is lost, the steps that need it say so.
      if (!state.server) state.steps.invalidateAll().catch(() => {})
      const { consumer, build } = this.environment.config
      if (!state.isTest && (consumer === "client" || build.emitAssets)) void state.steps.start()
    },
    async watchChange(file) {
      const { passes, server, entries } = state
      if (server) reloadIfAliasesChanged(state, server, file)
      if (!server || !passes?.dependsOn(file)) return
      // A bundled dev server tells nothing of a new file, only of the one that now imports it.
      if (server.environments.client.config.isBundled) passes.invalidateAll()
      passes.invalidate(file)
      for (const environment of Object.values(server.environments))
        for (const module of modulesOf(environment, entries))
          environment.moduleGraph.invalidateModule(module)
      for (const environment of state.served.keys())
        if (environment.config.server.hmr === false) await invalidateOutdated(state, environment)
    },
    hotUpdate: {
      // Other plugins narrow the list down to what they know of.
      order: "post",
      async handler({ type, file, modules, read }) {
        const { passes, entries } = state
        if (!passes?.dependsOn(file)) return undefined
        const stylesheets = modulesOf(this.environment, entries)
        if (stylesheets.length === 0 && !state.served.has(this.environment)) return undefined
        // An editor may have emptied the file to write it, and `read` waits for the text.
        if (type === "update" && !statOf(file)?.size) {
          await Promise.resolve(read()).catch(() => {})
          passes.invalidate(file)
        }
        const outdated = await invalidateOutdated(state, this.environment)
        // The pass runs while the page takes in the update, and has not yet asked for the stylesheet.
        setImmediate(() => passes.start())
        // A stylesheet that has failed from the start is not on the page, and cannot take an update.
        const isMissing = stylesheets.some(({ isSelfAccepting }) => isSelfAccepting === undefined)
        // Vite reloads for an HTML file only if it has no module to update.
        const isPage = file.endsWith(".html") && this.environment.name === "client"
        if (isMissing || isPage) this.environment.hot.send({ type: "full-reload" })
        return [...new Set([...stylesheets, ...modules, ...outdated])]
      },
    },
    async buildEnd(error) {
      const { hasMacros, entries, config } = state
      if (error) state.running.stop()
      // React Router reads its routes through a dev server that skips `configureServer`.
      // A server build usually leaves the stylesheets to the client's.
      if (
        error ||
        config.command === "serve" ||
        state.isLibrary ||
        !hasMacros ||
        entries.size > 0 ||
        !this.environment.config.build.emitAssets
      )
        return
      config.logger.warn(`[tailfold] ${await state.steps.describeMissingEntry()}`)
    },
    closeBundle() {
      const { environment } = this
      state.served.delete(environment as DevEnvironment)
      // A server that restarts is closed after its successor has been made.
      if (!state.server || state.server.environments[environment.name] === environment)
        state.running.stop()
      // The environments of an app builder follow one another, and read the same files.
      if (state.steps instanceof StepsInChild && !state.config.builder) state.steps.close()
    },
  }
}

/** The Vite plugin. It goes beside Tailwind's Vite plugin, in either order, or beside its PostCSS plugin. */
function tailfold(options: LibraryPluginOptions = {}): { name: string }[] {
  // The rest is filled in once Vite has resolved its config.
  const state = {
    options,
    hasMacros: false,
    entries: new Set(),
    stylesheets: new Map(),
    watchers: new Set(),
    served: new Map(),
  } as State
  return [
    followProject(state),
    ...compileMacros(state),
    addClasses(state),
    sendSmallUpdates(state),
    ...splitCss(state),
    checkServerBuild(state),
    buildLibrary(state),
  ]
}

export { tailfold as default, tailfold as "module.exports" }
