import path from "node:path"
import type { UnpluginOptions } from "unplugin"
import { TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { foldersUp, stampOf } from "../../compiler/files/paths.js"
import { mentionsMacro } from "../../compiler/read/parse.js"
import { fileOf, type Passes, SOURCE_ID } from "./passes.js"

/** The package.json that a folder belongs to, found without reading it, since it may be broken. */
function manifestOf(folder: string): string[] {
  const files = [...foldersUp(folder)].map((each) => path.join(each, "package.json"))
  return [files.find(stampOf) ?? []].flat()
}

/** The rewrite, for Rollup, esbuild, webpack and Rspack. */
export function compileMacros(passes: Passes, wantsMap = true): UnpluginOptions {
  return {
    name: "tailfold",
    enforce: "pre",
    transform: {
      filter: { id: SOURCE_ID },
      handler(code, id) {
        if (!mentionsMacro(code)) return null
        const file = fileOf(id)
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
