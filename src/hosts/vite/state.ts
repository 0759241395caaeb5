import type { ResolvedConfig, ViteDevServer } from "vite"
import { displayPath, formatDiagnostic } from "../../compiler/errors/diagnostic.js"
import type { Passes } from "../shared/passes.js"
import type { LibraryPluginOptions } from "../shared/types.js"

/** Requests for something else than a file's own code, such as its text or its URL. */
export const DERIVED_ID = /[?&](?:raw|url|worker|sharedworker|commonjs-\w+)\b/

/** What the parts of the plugin share. */
export interface State {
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

export async function describeMissingEntry({ passes }: State): Promise<string> {
  const { compiled, diagnostics } = await passes.build()
  const remedy = compiled
    ? `Import ${displayPath(compiled.tailwind.loaded.entry)} from the app's entry module, or link it from the HTML.`
    : diagnostics.map(formatDiagnostic).join("\n")
  return `Macros were compiled, but the Tailwind entry did not pass through Vite, so their classes have no CSS.\n  ${remedy}`
}
