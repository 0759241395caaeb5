import type { DevEnvironment, ResolvedConfig, ViteDevServer } from "vite"
import type { Passes } from "../shared/passes.js"
import type { RunningPlugin } from "../shared/running.js"
import type { LibraryPluginOptions } from "../shared/types.js"
import type { Watched } from "./dev-server.js"
import type { Steps } from "./steps.js"

/** Requests for something else than a file's own code, such as its text or its URL. */
export const DERIVED_ID = /[?&](?:raw|url|worker|sharedworker|commonjs-\w+)\b/

/** What the parts of the plugin share. */
export interface State {
  options: LibraryPluginOptions
  config: ResolvedConfig
  steps: Steps
  /** For what only servers, watchers and libraries ask. Missing where `steps` run in another process. */
  passes?: Passes
  running: RunningPlugin
  server?: ViteDevServer
  /** Nuxt runs one plugin in two servers. */
  watchers: Set<ViteDevServer["watcher"]>
  /** For each environment of a dev server, the files that were compiled with a verdict. */
  served: Map<DevEnvironment, Map<string, { realFile: string; key: string }>>
  /** For each package.json, the aliases that the server's modules were compiled under. */
  servedAliases: Map<string, string>
  watched: Watched
  /** Vitest leaves CSS out, and tests may well be files that are not scanned. */
  isTest: boolean
  isLibrary: boolean
  hasMacros: boolean
  /**
   * The ids under which Tailwind entries have passed through. An entry's other modules, such as the one
   * for its URL, do not change with the classes, and updating them would reload the page.
   */
  entries: Set<string>
  /** In a build that is split, the finished text of each entry by its id. */
  stylesheets: Map<string, string>
}
