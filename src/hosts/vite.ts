import path from "node:path"
import type { Plugin, ResolvedConfig, UserConfig, ViteDevServer } from "vite"
import { findInstalled, findPackage } from "../config/package.js"
import { displayPath, formatDiagnostic } from "../errors/diagnostic.js"
import { isInside } from "../files/paths.js"
import { MACRO_SPECIFIER } from "../read/parse.js"
import { transform } from "../rewrite/transform.js"
import { addToText, holdsClasses } from "./bundler/css-text.js"
import { emitLibrary, emptyIfAdopted, LIBRARY_STYLESHEET_ID } from "./bundler/library.js"
import { fileOf, Passes, SOURCE_ID, STYLESHEET_ID } from "./bundler/passes.js"
import type { LibraryPluginOptions } from "./bundler/types.js"
import { createResolvers, runCssStep } from "./vite/css-steps.js"
import { modulesOf, servesEntry, watchOutsideRoot } from "./vite/dev-server.js"
import { notCompiled, withPlace } from "./vite/errors.js"

export type { LibraryPluginOptions as PluginOptions }

/** Requests for something else than a file's own code, such as its text or its URL. */
const DERIVED_ID = /[?&](?:raw|url|worker|sharedworker|commonjs-\w+)\b/
/** A block of a component, which is cut from the file once that has been compiled. */
const BLOCK_ID = /\.(?:vue|svelte|astro)\?(?:.*&)?type=/

/** What the parts of the plugin share. */
interface State {
  options: LibraryPluginOptions
  config: ResolvedConfig
  passes: Passes
  server?: ViteDevServer
  /** Vitest leaves CSS out, and tests may well be files that are not scanned. */
  isTest: boolean
  isLibrary: boolean
  hasMacros: boolean
  /**
   * The ids under which Tailwind entries have passed through. An entry's other modules, such as the one
   * for its URL, do not change with the classes, and updating them would reload the page.
   */
  entries: Set<string>
}

async function describeMissingEntry({ passes }: State): Promise<string> {
  const { compiled, diagnostics } = await passes.build()
  const remedy = compiled
    ? `Import ${displayPath(compiled.tailwind.loaded.entry)} from the app's entry module, or link it from the HTML.`
    : diagnostics.map(formatDiagnostic).join("\n")
  return `Macros were compiled, but the Tailwind entry did not pass through Vite, so their classes have no CSS.\n  ${remedy}`
}

function compileMacros(state: State): Plugin {
  return {
    name: "tailfold:macros",
    enforce: "pre",
    sharedDuringBuild: true,
    transform: {
      // The CSS pass reads the files on disk, so no other plugin may change the macros first.
      order: "pre",
      filter: {
        id: { include: SOURCE_ID, exclude: [DERIVED_ID, BLOCK_ID] },
        code: MACRO_SPECIFIER,
      },
      handler(code, id) {
        const { config, passes, server, isTest } = state
        const file = fileOf(id)
        // A pre-bundled dependency no longer tells which package it is from.
        if (
          !SOURCE_ID.test(id) ||
          DERIVED_ID.test(id) ||
          BLOCK_ID.test(id) ||
          (server && isInside(config.cacheDir, file))
        )
          return null
        try {
          const result = isTest ? transform(code, { filename: file }) : passes.compile(code, file)
          if (!result) return null
          if (server && !isTest && !state.hasMacros) warnWithoutEntry(state, server).catch(() => {})
          state.hasMacros = true
          const wantsMap = config.command === "serve" || this.environment.config.build.sourcemap
          return { code: result.code, map: wantsMap ? result.map : null }
        } catch (error) {
          throw withPlace(error)
        }
      },
    },
    load: {
      filter: { id: LIBRARY_STYLESHEET_ID },
      handler: (id) => emptyIfAdopted(state.passes, id),
    },
    resolveId: {
      filter: { id: /^tailfold\/macro$/ },
      handler(id, importer, options) {
        // The scan for dependencies reads files as they are, and tools ask on behalf of the root.
        const isImport =
          importer && !("scan" in options && options.scan) && !importer.endsWith("/index.html")
        if (id === MACRO_SPECIFIER && isImport && !state.isTest) throw notCompiled(fileOf(importer))
      },
    },
  }
}

async function warnWithoutEntry(state: State, server: ViteDevServer): Promise<void> {
  if (!(await servesEntry(server, state.passes)))
    server.config.logger.warn(`[tailfold] ${await describeMissingEntry(state)}`)
}

/** This runs after Vite's CSS step, and so after Tailwind, whichever way that is set up. */
function addClasses(state: State): Plugin {
  return {
    name: "tailfold:css",
    sharedDuringBuild: true,
    transform: {
      filter: { id: { include: STYLESHEET_ID, exclude: [DERIVED_ID, /\.module\.css/] } },
      async handler(code, id, request) {
        const { config, options, passes, server } = state
        const file = fileOf(id)
        // Vitest empties the stylesheets that it is not asked to process.
        if (state.isLibrary || code === "" || !STYLESHEET_ID.test(id) || DERIVED_ID.test(id))
          return null
        try {
          if (!(await passes.isEntry(file))) return null
          state.entries.add(id)
          const build = await passes.build(file)
          if (server) watchOutsideRoot(server, build)
          else if (this.meta.watchMode) for (const each of build.files) this.addWatchFile(each)
          if (holdsClasses(code, build)) return null
          for (const warning of passes.newWarnings(build)) config.logger.warn(warning)
          // Tailwind's Vite plugin scans from Vite's root, and its PostCSS plugin from the working directory.
          const hasVitePlugin = config.plugins.some(({ name }) =>
            name.startsWith("@tailwindcss/vite"),
          )
          const bases = hasVitePlugin ? [config.root] : [config.root, process.cwd()]
          const isBuild = config.command === "build"
          const result = await addToText(code, file, build, {
            sourceMap: !isBuild && config.css.devSourcemap === true,
            prune: isBuild && (options.prune ?? true) && { bases },
            // Vite's own minifier comes later, and once is enough.
            minify: isBuild && config.build.cssMinify ? false : undefined,
            process: (addition) => runCssStep(this, addition, request),
          })
          return { code: result.code, map: result.map ?? { mappings: "" } }
        } catch (error) {
          throw withPlace(error)
        }
      },
    },
  }
}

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
function buildsScripts({ command, build }: ResolvedConfig): boolean {
  const { input = "index.html" } = build.rollupOptions
  const inputs = typeof input === "string" ? [input] : Object.values(input)
  const hasPage = !build.lib && !build.ssr && inputs.some((file) => file.endsWith(".html"))
  return command === "build" && !hasPage
}

function buildLibrary(state: State): Plugin {
  const minifies = (): boolean => Boolean(state.config.build.cssMinify)
  return {
    name: "tailfold:library",
    sharedDuringBuild: true,
    applyToEnvironment: () => state.isLibrary,
    ...emitLibrary(() => state.passes, minifies),
  }
}

function followProject(state: State): Plugin {
  return {
    name: "tailfold",
    sharedDuringBuild: true,
    config: (user) => ({
      ...configure(state, user),
      worker: { plugins: () => [compileMacros(state)] },
    }),
    configResolved(config) {
      const root = path.resolve(config.root, state.options.root ?? ".")
      const ignore = [path.resolve(config.root, config.build.outDir), config.cacheDir]
      state.config = config
      state.server = undefined
      const library = Boolean(state.options.library) && buildsScripts(config)
      state.isLibrary = library
      state.passes = new Passes({
        ...state.options,
        ...createResolvers(config),
        root,
        ignore,
        library,
      })
      state.isTest = config.plugins.some(({ name }) => name.startsWith("vitest"))
    },
    configureServer(server) {
      state.server = server
    },
    buildStart() {
      if (!state.server) state.passes.invalidateAll()
      const { consumer, build } = this.environment.config
      if (!state.isTest && (consumer === "client" || build.emitAssets)) state.passes.start()
    },
    watchChange(file) {
      const { passes, server, entries } = state
      if (!server || !passes.dependsOn(file)) return
      passes.invalidate(file)
      for (const environment of Object.values(server.environments))
        for (const module of modulesOf(environment, entries))
          environment.moduleGraph.invalidateModule(module)
    },
    hotUpdate: {
      // Other plugins narrow the list down to what they know of.
      order: "post",
      async handler({ type, file, modules, read }) {
        const { passes, entries } = state
        if (!passes.dependsOn(file)) return undefined
        const stylesheets = modulesOf(this.environment, entries)
        if (stylesheets.length === 0) return undefined
        // An editor may have emptied the file to write it, and `read` waits for the text.
        if (type === "update") await Promise.resolve(read()).catch(() => {})
        // The pass runs while the page takes in the update, and has not yet asked for the stylesheet.
        setImmediate(() => passes.start())
        // A stylesheet that has failed from the start is not on the page, and cannot take an update.
        if (stylesheets.some(({ isSelfAccepting }) => isSelfAccepting === undefined))
          this.environment.hot.send({ type: "full-reload" })
        return [...new Set([...stylesheets, ...modules])]
      },
    },
    async buildEnd(error) {
      const { server, hasMacros, entries, config } = state
      // A server build usually leaves the stylesheets to the client's.
      if (
        error ||
        server ||
        state.isLibrary ||
        !hasMacros ||
        entries.size > 0 ||
        !this.environment.config.build.emitAssets
      )
        return
      config.logger.warn(`[tailfold] ${await describeMissingEntry(state)}`)
    },
  }
}

/** The Vite plugin. It goes beside Tailwind's Vite plugin, in either order, or beside its PostCSS plugin. */
function tailfold(options: LibraryPluginOptions = {}): { name: string }[] {
  // The rest is filled in once Vite has resolved its config.
  const state = { options, hasMacros: false, entries: new Set() } as State
  return [followProject(state), compileMacros(state), addClasses(state), buildLibrary(state)]
}

export { tailfold as default, tailfold as "module.exports" }
