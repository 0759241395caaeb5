import path from "node:path"
import type { UnpluginBuildContext, UnpluginOptions } from "unplugin"
import { TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { verdictKey } from "../../compiler/read/aliased/file-verdict.js"
import { aliasesOfFile, mayNeedRewrite } from "../../compiler/read/find/pre-filter.js"
import { fileOf, SOURCE_ID } from "./ids.js"
import type { Passes } from "./passes.js"
import { aliasSettingsOf, manifestOf } from "./settings-files.js"

export interface MacroOptions {
  wantsMap?: boolean
  /** Stores the key of a module's verdict in the host's cache, and gives what to add to the result. */
  remember?(context: UnpluginBuildContext, key: string): object | undefined
}

/** The rewrite, for Rollup, esbuild, webpack and Rspack. */
export function compileMacros(
  passes: Passes,
  { wantsMap = true, remember }: MacroOptions,
): UnpluginOptions {
  return {
    name: "tailfold",
    enforce: "pre",
    transform: {
      filter: { id: SOURCE_ID },
      async handler(code, id) {
        const file = fileOf(id)
        for (const settings of aliasSettingsOf(file)) this.addWatchFile(settings)
        if (!mayNeedRewrite(code, file)) return null
        // Class names depend on these, and on tailfold's release. A cached result must not outlive them.
        const folders = new Set([path.dirname(file), passes.root, import.meta.dirname])
        for (const manifest of [...folders].flatMap(manifestOf)) this.addWatchFile(manifest)
        const verdict = aliasesOfFile(file) && (await passes.verdictOf(file))
        if (verdict) passes.running.judged.add(file)
        const note = verdict && remember?.(this, verdictKey(verdict))
        try {
          const result = passes.compile(code, file, verdict)
          if (!result) return note ? { ...note, code, map: null } : null
          return { ...note, code: result.code, map: wantsMap ? result.map : null }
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
