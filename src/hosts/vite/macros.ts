import type { Plugin, ViteDevServer } from "vite"
import { isInside } from "../../compiler/files/paths.js"
import { MACRO_SPECIFIER } from "../../compiler/read/parse.js"
import { mayNeedRewrite } from "../../compiler/read/pre-filter.js"
import { transform } from "../../compiler/rewrite/transform.js"
import { emptyIfAdopted, LIBRARY_STYLESHEET_ID } from "../shared/library.js"
import { fileOf, SOURCE_ID } from "../shared/passes.js"
import { aliasSettingsOf } from "../shared/settings-files.js"
import { noteAliases } from "./alias-changes.js"
import { servesEntry } from "./dev-server.js"
import { notCompiled, withPlace } from "./errors.js"
import { DERIVED_ID, describeMissingEntry, type State } from "./state.js"

/** A block of a component, which is cut from the file once that has been compiled. */
const BLOCK_ID = /\.(?:vue|svelte|astro)\?(?:.*&)?type=/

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
        const settings = server || config.build.watch ? aliasSettingsOf(file, code) : []
        if (!server) for (const each of settings) this.addWatchFile(each)
        else if (settings[0]) noteAliases(server, settings[0])
        if (!mayNeedRewrite(code, file)) return null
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
  // A bundled dev server keeps no graph of its modules.
  if (!(await servesEntry(server, state.passes)) && state.entries.size === 0)
    server.config.logger.warn(`[tailfold] ${await describeMissingEntry(state)}`)
}
