import type { Plugin, ViteDevServer } from "vite"
import { isInside } from "../../compiler/files/paths.js"
import { mayNeedRewrite } from "../../compiler/read/pre-filter.js"
import { MACRO_SPECIFIER } from "../../compiler/read/specifier.js"
import { fileOf, LIBRARY_STYLESHEET_ID, SOURCE_ID } from "../shared/ids.js"
import { aliasSettingsOf } from "../shared/settings-files.js"
import { noteAliases } from "./alias-changes.js"
import { servesEntry } from "./dev-server.js"
import { notCompiled, withPlace } from "./errors.js"
import { DERIVED_ID, type State } from "./state.js"
import type { Script } from "./steps.js"

/** A block of a component, which is cut from the file once that has been compiled. */
const BLOCK_ID = /\.(?:vue|svelte|astro)\?(?:.*&)?type=/

/** A test may well be a file that is not scanned. */
async function compileAlone(code: string, filename: string): Promise<Script | null> {
  const { transform } = await import("../../compiler/rewrite/transform.js")
  return transform(code, { filename })
}

export function compileMacros(state: State): Plugin {
  return {
    name: "tailfold:macros",
    enforce: "pre",
    sharedDuringBuild: true,
    transform: {
      // The CSS pass reads the files on disk, so no other plugin may change the macros first.
      order: "pre",
      filter: {
        id: { include: SOURCE_ID, exclude: [DERIVED_ID, BLOCK_ID] },
        // Each package has aliases of its own, which may change while the server runs.
        code: [MACRO_SPECIFIER, "import"],
      },
      async handler(code, id) {
        const { config, steps, server, isTest } = state
        const file = fileOf(id)
        // A pre-bundled dependency no longer tells which package it is from.
        if (
          !SOURCE_ID.test(id) ||
          DERIVED_ID.test(id) ||
          BLOCK_ID.test(id) ||
          (server && isInside(config.cacheDir, file))
        )
          return null
        const settings = server || config.build.watch ? aliasSettingsOf(file, code) : []
        if (!server) for (const each of settings) this.addWatchFile(each)
        else if (settings[0]) noteAliases(server, settings[0])
        if (!mayNeedRewrite(code, file)) return null
        try {
          const wantsMap =
            config.command === "serve" || Boolean(this.environment.config.build.sourcemap)
          const result = await (isTest
            ? compileAlone(code, file)
            : steps.compile(code, file, wantsMap))
          if (!result) return null
          if (server && !isTest && !state.hasMacros) warnWithoutEntry(state, server).catch(() => {})
          state.hasMacros = true
          return { code: result.code, map: wantsMap ? result.map : null }
        } catch (error) {
          throw withPlace(error)
        }
      },
    },
    load: {
      filter: { id: LIBRARY_STYLESHEET_ID },
      // An adopted library's rules come with the app's instead.
      handler: async (id) =>
        LIBRARY_STYLESHEET_ID.test(id) && (await state.steps.isAdopted(fileOf(id))) ? "" : null,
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
  const { passes, steps, entries } = state
  // A bundled dev server keeps no graph of its modules.
  if (passes && !(await servesEntry(server, passes)) && entries.size === 0)
    server.config.logger.warn(`[tailfold] ${await steps.describeMissingEntry()}`)
}
