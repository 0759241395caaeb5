import type { Plugin, Rollup } from "vite"
import { obtain } from "../../compiler/maps.js"
import { fileOf, STYLESHEET_ID } from "../shared/ids.js"
import { basesOf } from "./config.js"
import { ViteCssStep } from "./css-steps.js"
import { watchOutsideRoot } from "./dev-server.js"
import { withPlace } from "./errors.js"
import { isSplit } from "./split.js"
import { DERIVED_ID, type State } from "./state.js"
import type { Stylesheet, StylesheetRequest } from "./steps.js"
import { buildsOnlyPages, classesIn, replaceStylesheet } from "./unused.js"
import { Shortcut } from "./updates/shortcut.js"

/** A stylesheet without the classes that no import leads to, and the way to print it again. */
interface Thinned {
  dropped: Set<string>
  print(context: Rollup.PluginContext, bundled: string[]): Promise<Stylesheet | undefined>
}

function requestFor({ config, options }: State, code: string, id: string): StylesheetRequest {
  const isBuild = config.command === "build"
  const prunes = isBuild && (options.prune ?? true)
  const canThin = prunes && buildsOnlyPages(config) && !/[?&]inline\b/.test(id)
  return {
    code,
    file: fileOf(id),
    dropsUnusedBut: canThin ? [] : undefined,
    sourceMap: !isBuild && config.css.devSourcemap === true,
    prune: prunes && { bases: basesOf(config) },
    // Vite's own minifier comes later, and once is enough.
    minify: isBuild && config.build.cssMinify ? false : undefined,
  }
}

/** Has the host watch what an entry depends on, also if it is about to fail. */
async function watchEntry(state: State, context: Rollup.PluginContext, id: string): Promise<void> {
  const { passes, server } = state
  if (!passes || !(await passes.isEntry(fileOf(id)))) return
  state.entries.add(id)
  const build = await passes.build(fileOf(id))
  // A bundled dev server watches as a build does.
  if (server && !context.environment.config.isBundled)
    watchOutsideRoot(server, build, state.watched)
  else for (const file of build.files) context.addWatchFile(file)
}

/** This runs after Vite's CSS step, and so after Tailwind, whichever way that is set up. */
export function addClasses(state: State): Plugin {
  const thinned = new Map<string, Thinned>()
  const cssSteps = new WeakMap<object, ViteCssStep>()
  let restoring: Promise<unknown> | undefined
  return {
    name: "tailfold:css",
    sharedDuringBuild: true,
    renderStart() {
      restoring = undefined
    },
    async renderChunk(_, __, ___, { chunks }) {
      restoring ??= Promise.all(
        [...thinned].map(async ([id, { dropped, print }]) => {
          // They are in the bundle after all, because a plugin has added imports.
          const bundled = classesIn(Object.values(chunks)).filter((name) => dropped.has(name))
          const text = bundled.length > 0 && (await print(this, bundled))?.text
          if (!text) return
          if (state.stylesheets.has(id)) state.stylesheets.set(id, text.code)
          await replaceStylesheet(this, id, text.code)
        }),
      )
      await restoring
      return null
    },
    transform: {
      filter: { id: { include: STYLESHEET_ID, exclude: [DERIVED_ID, /\.module\.css/] } },
      async handler(code, id, options) {
        // Vitest empties the stylesheets that it is not asked to process.
        if (state.isLibrary || code === "" || !STYLESHEET_ID.test(id) || DERIVED_ID.test(id))
          return null
        const { config, steps, server } = state
        const shortcut = Shortcut.for(id, this.environment.plugins)
        const request = { ...requestFor(state, code, id), divided: Boolean(shortcut) }
        const cssStep = obtain(cssSteps, this.environment, () => new ViteCssStep())
        const print: Thinned["print"] = (context, bundled) =>
          steps.addClasses(
            { ...request, dropsUnusedBut: request.dropsUnusedBut?.concat(bundled) },
            (classes) => cssStep.run(context as Rollup.TransformPluginContext, classes, options),
          )
        try {
          if (server || this.meta.watchMode) await watchEntry(state, this, id)
          const stylesheet = await print(this, [])
          if (!stylesheet) return null
          state.entries.add(id)
          const { text, warnings, dropped } = stylesheet
          for (const warning of warnings) config.logger.warn(warning)
          if (isSplit(state, this)) {
            state.stylesheets.set(id, text?.code ?? code)
            // The split itself reports what goes wrong.
            steps.prepareSplit(request.file, basesOf(config)).catch(() => {})
          }
          if (dropped.length > 0) thinned.set(id, { dropped: new Set(dropped), print })
          if (!text) return null
          const standIn = text.texts && shortcut?.send(text.texts)
          return { code: standIn ?? text.code, map: text.map ?? { mappings: "" } }
        } catch (error) {
          throw withPlace(error)
        }
      },
    },
  }
}
