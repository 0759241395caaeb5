import type { Plugin, Rollup } from "vite"
import { findUnusedClasses } from "../../compiler/print/unused.js"
import { addToText, type CssText, holdsClasses } from "../shared/css-text.js"
import { fileOf, STYLESHEET_ID } from "../shared/passes.js"
import { runCssStep } from "./css-steps.js"
import { watchOutsideRoot } from "./dev-server.js"
import { withPlace } from "./errors.js"
import { DERIVED_ID, type State } from "./state.js"
import { buildsOnlyPages, bundledAmong, replaceStylesheet } from "./unused.js"

/** A stylesheet without the classes that no import leads to, and the way to print it again. */
interface Thinned {
  unused: Set<string>
  print(context: Rollup.PluginContext): Promise<CssText>
}

/** This runs after Vite's CSS step, and so after Tailwind, whichever way that is set up. */
export function addClasses(state: State): Plugin {
  const thinned = new Map<string, Thinned>()
  let restoring: Promise<unknown> | undefined
  return {
    name: "tailfold:css",
    sharedDuringBuild: true,
    renderStart() {
      restoring = undefined
    },
    async renderChunk(_, __, ___, { chunks }) {
      restoring ??= Promise.all(
        [...thinned].map(async ([id, { unused, print }]) => {
          const bundled = bundledAmong(unused, Object.values(chunks))
          for (const name of bundled) unused.delete(name)
          if (bundled.length > 0) await replaceStylesheet(this, id, (await print(this)).code)
        }),
      )
      await restoring
      return null
    },
    transform: {
      filter: { id: { include: STYLESHEET_ID, exclude: [DERIVED_ID, /\.module\.css/] } },
      async handler(code, id, request) {
        const { config, options, passes, server } = state
        const file = fileOf(id)
        // Vitest empties the stylesheets that it is not asked to process.
        if (state.isLibrary || code === "" || !STYLESHEET_ID.test(id) || DERIVED_ID.test(id))
          return null
        try {
          if (!(await passes.isEntry(file))) return null
          state.entries.add(id)
          const build = await passes.build(file)
          // A bundled dev server watches as a build does.
          if (server && !this.environment.config.isBundled) watchOutsideRoot(server, build)
          else if (server || this.meta.watchMode)
            for (const each of build.files) this.addWatchFile(each)
          if (holdsClasses(code, build)) return null
          for (const warning of passes.newWarnings(build)) config.logger.warn(warning)
          // Tailwind's Vite plugin scans from Vite's root, and its PostCSS plugin from the working directory.
          const hasVitePlugin = config.plugins.some(({ name }) =>
            name.startsWith("@tailwindcss/vite"),
          )
          const bases = hasVitePlugin ? [config.root] : [config.root, process.cwd()]
          const isBuild = config.command === "build"
          const prunes = isBuild && (options.prune ?? true)
          const canThin = prunes && buildsOnlyPages(config) && !/[?&]inline\b/.test(id)
          const unused = canThin
            ? findUnusedClasses(build, { shakesFiles: true })
            : new Set<string>()
          const print: Thinned["print"] = (context) =>
            addToText(code, file, build, {
              unused,
              sourceMap: !isBuild && config.css.devSourcemap === true,
              prune: prunes && { bases },
              // Vite's own minifier comes later, and once is enough.
              minify: isBuild && config.build.cssMinify ? false : undefined,
              process: (addition) =>
                runCssStep(context as Rollup.TransformPluginContext, addition, request),
            })
          if (unused.size > 0) thinned.set(id, { unused, print })
          const result = await print(this)
          return { code: result.code, map: result.map ?? { mappings: "" } }
        } catch (error) {
          throw withPlace(error)
        }
      },
    },
  }
}
