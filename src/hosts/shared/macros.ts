import path from "node:path"
import type { UnpluginOptions } from "unplugin"
import { TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { mayNeedRewrite } from "../../compiler/read/pre-filter.js"
import { fileOf, SOURCE_ID } from "./ids.js"
import type { Passes } from "./passes.js"
import { aliasSettingsOf, manifestOf } from "./settings-files.js"

/** The rewrite, for Rollup, esbuild, webpack and Rspack. */
export function compileMacros(passes: Passes, wantsMap = true): UnpluginOptions {
  return {
    name: "tailfold",
    enforce: "pre",
    transform: {
      filter: { id: SOURCE_ID },
      handler(code, id) {
        const file = fileOf(id)
        for (const settings of aliasSettingsOf(file)) this.addWatchFile(settings)
        if (!mayNeedRewrite(code, file)) return null
        // Class names depend on these, and on tailfold's release. A cached result must not outlive them.
        const folders = new Set([path.dirname(file), passes.root, import.meta.dirname])
        for (const manifest of [...folders].flatMap(manifestOf)) this.addWatchFile(manifest)
        try {
          const result = passes.compile(code, file)
          return result && { code: result.code, map: wantsMap ? result.map : null }
        } catch (error) {
          if (!(error instanceof TailfoldError)) throw error
          // esbuild does not watch a file that failed to load.
          this.addWatchFile(file)
          this.error(error)
          return null
        }
      },
    },
  }
}
