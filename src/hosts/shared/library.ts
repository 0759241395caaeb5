import type { Rollup } from "vite"
import { requireCompiled } from "../../compiler/cascade/build.js"
import { MANIFEST } from "../../compiler/config/precompiled.js"
import {
  type Diagnostic,
  displayPath,
  formatDiagnostic,
  warningIn,
} from "../../compiler/errors/diagnostic.js"
import { STYLESHEET } from "../../compiler/library/manifest.js"
import { minifyCss } from "../../compiler/print/addition.js"
import type { Passes } from "./passes.js"
import { settingsOf } from "./standalone.js"
import type {} from "./types.js"

interface LibraryOutput {
  files: Map<string, string>
  warnings: Diagnostic[]
}

/** What a library emits beside its bundle, which has the modules `ids`. Throws the build's errors. */
export async function libraryOutput(
  passes: Passes,
  ids: string[],
  minify: boolean,
): Promise<LibraryOutput> {
  const { build, packed } = await passes.pack()
  const plain = { css: packed.css, map: undefined, from: STYLESHEET }
  const { css } = minify ? minifyCss(requireCompiled(build).tailwind, plain) : plain
  const imported = (await passes.entriesAmong(ids)).map(
    (entry): Diagnostic =>
      warningIn(
        undefined,
        `The library imports its Tailwind entry ${displayPath(entry)}, which would put its theme and preflight on every app's page.`,
        `Remove the import. The compiled classes are in ${STYLESHEET}.`,
      ),
  )
  return {
    files: new Map([
      [STYLESHEET, css],
      [MANIFEST, packed.manifest],
    ]),
    warnings: [...build.diagnostics, ...packed.warnings, ...imported],
  }
}

/** The hooks that emit a library under Rollup and Vite. */
export function emitLibrary(
  passesOf: () => Passes,
  minifies: () => boolean,
): Pick<Rollup.Plugin, "buildEnd" | "generateBundle"> {
  let files: LibraryOutput["files"] = new Map()
  return {
    async buildEnd(error) {
      if (error) return
      const passes = passesOf()
      for (const file of settingsOf(await passes.build())) this.addWatchFile(file)
      const output = await libraryOutput(passes, [...this.getModuleIds()], minifies())
      for (const warning of output.warnings) this.warn(formatDiagnostic(warning))
      files = output.files
    },
    generateBundle() {
      for (const [fileName, source] of files) this.emitFile({ type: "asset", fileName, source })
    },
  }
}
