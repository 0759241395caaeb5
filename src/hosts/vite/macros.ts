import path from "node:path"
import type { Plugin, Rollup, ViteDevServer } from "vite"
import { diagnosticsOf } from "../../compiler/errors/tailfold-error.js"
import { isInside, isInstalled } from "../../compiler/files/paths.js"
import { type FileVerdict, verdictKey } from "../../compiler/read/aliased/file-verdict.js"
import { aliasesOfFile, mayNeedRewrite } from "../../compiler/read/find/pre-filter.js"
import { MACRO_SPECIFIER } from "../../compiler/read/find/specifier.js"
import { scopeOf } from "../../compiler/scan/scope.js"
import { serveHelpers } from "../shared/helpers.js"
import { fileOf, LIBRARY_STYLESHEET_ID, SOURCE_ID } from "../shared/ids.js"
import { metaFor, mustTransformAgain } from "../shared/rollup-cache.js"
import { aliasSettingsOf } from "../shared/settings-files.js"
import { noteAliases } from "./alias-changes.js"
import { servesEntry } from "./dev-server.js"
import { notCompiled, withPlace } from "./errors.js"
import { DERIVED_ID, type State } from "./state.js"
import type { Script } from "./steps.js"
import { verdictOfModule } from "./verdicts.js"

/** A block of a component, which is cut from the file once that has been compiled. */
const BLOCK_ID = /\.(?:vue|svelte|astro)\?(?:.*&)?type=/

const INSTALLED_SOURCE_ID = new RegExp(`^[^?]*/node_modules/${SOURCE_ID.source.slice(1)}`)

/** Each package has aliases of its own, so any import may be of one. */
const MACRO_OR_ALIAS = [MACRO_SPECIFIER, "import"]

/** A test may well be a file that is not scanned. */
async function compileForTest(
  code: string,
  filename: string,
  verdict: FileVerdict | undefined,
): Promise<Script | null> {
  const { transformForHost } = await import("../../compiler/transform.js")
  return transformForHost(code, { filename }, { verdict })
}

async function compileModule(
  state: State,
  context: Rollup.TransformPluginContext,
  code: string,
  id: string,
): Promise<Script | null> {
  const { config, steps, server, isTest } = state
  const file = fileOf(id)
  // A pre-bundled dependency no longer tells which package it is from.
  if (server && isInside(config.cacheDir, file)) return null
  const settings = server || config.build.watch ? aliasSettingsOf(file) : []
  if (!server) for (const each of settings) context.addWatchFile(each)
  else if (settings[0]) noteAliases(state, settings[0])
  if (!mayNeedRewrite(code, file)) return null
  try {
    const wantsMap =
      config.command === "serve" || Boolean(context.environment.config.build.sourcemap)
    const verdict = aliasesOfFile(file) && (await verdictOfModule(state, context, file))
    const note = verdict && config.build.watch ? metaFor(verdictKey(verdict)) : undefined
    const result = await (isTest
      ? compileForTest(code, file, verdict)
      : steps.compile(code, file, wantsMap, verdict))
    if (!result) return note ? { ...note, code, map: null } : null
    if (server && !isTest && !state.hasMacros) warnWithoutEntry(state, server).catch(() => {})
    state.hasMacros = true
    return { ...note, code: result.code, map: wantsMap ? result.map : null }
  } catch (error) {
    throw withPlace(error)
  }
}

/** A hook for the modules whose ids match `include` and none of `others`, if their code has one of any `texts`. */
function transformHook(
  state: State,
  include: RegExp,
  others: RegExp[],
  texts?: string[],
): Plugin["transform"] {
  const exclude = [DERIVED_ID, BLOCK_ID, ...others]
  return {
    // The CSS pass reads the files on disk, so no other plugin may change the macros first.
    order: "pre",
    filter: { id: { include, exclude }, code: texts },
    handler(code, id) {
      // Vite ignores filters before 6.3.
      const matches = include.test(id) && !exclude.some((each) => each.test(id))
      return matches ? compileModule(state, this, code, id) : null
    },
  }
}

/** Aliased calls are only compiled in files that the CSS pass reads. A package.json may change while Vite watches. */
function mayAliasInstalled({ config, options, isTest }: State): boolean {
  if (config.command === "serve" || config.build.watch || config.resolve.preserveSymlinks || isTest)
    return true
  try {
    const { roots } = scopeOf({ root: path.resolve(config.root, options.root ?? ".") })
    return roots.some(({ folder }) => isInstalled(folder))
  } catch (error) {
    return diagnosticsOf(error).length > 0
  }
}

/** A build has thousands of installed modules, and handing each to a hook takes time of its own. */
function compileInstalled(state: State): Plugin {
  const name = "tailfold:macros:installed"
  return {
    name,
    enforce: "pre",
    sharedDuringBuild: true,
    applyToEnvironment() {
      const texts = mayAliasInstalled(state) ? MACRO_OR_ALIAS : [MACRO_SPECIFIER]
      return { name, transform: transformHook(state, INSTALLED_SOURCE_ID, [], texts) }
    },
  }
}

export const compileMacros = (state: State): Plugin[] => [
  compileOwn(state),
  compileInstalled(state),
  { name: "tailfold:helpers", enforce: "pre", sharedDuringBuild: true, ...serveHelpers },
]

/** The part of what Vitest hands its plugins that is used here. */
interface VitestContext {
  experimental_defineCacheKeyGenerator?(
    generate: (module: { id: string; sourceCode: string }) => false | undefined,
  ): void
}

/** Vitest's cache on disk goes by a file's text, and what is compiled depends on more. */
function configureVitest(vitest: VitestContext): void {
  vitest.experimental_defineCacheKeyGenerator?.(({ id, sourceCode }) =>
    SOURCE_ID.test(id) && mayNeedRewrite(sourceCode, fileOf(id)) ? false : undefined,
  )
}

function compileOwn(state: State): Plugin & { configureVitest: typeof configureVitest } {
  return {
    configureVitest,
    name: "tailfold:macros",
    enforce: "pre",
    sharedDuringBuild: true,
    // A file may call an auto-imported alias, and have no import at all.
    transform: transformHook(state, SOURCE_ID, [INSTALLED_SOURCE_ID]),
    // Rollup awaits this. The type is Rolldown's, which keeps no cache and never calls it.
    shouldTransformCachedModule: (module) => mustTransformAgain(state.passes, module) as never,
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
