import type { Plugin } from "vite"
import { addToText, holdsClasses } from "../shared/css-text.js"
import { fileOf, STYLESHEET_ID } from "../shared/passes.js"
import { runCssStep } from "./css-steps.js"
import { watchOutsideRoot } from "./dev-server.js"
import { withPlace } from "./errors.js"
import { DERIVED_ID, type State } from "./state.js"

/** This runs after Vite's CSS step, and so after Tailwind, whichever way that is set up. */
export function addClasses(state: State): Plugin {
  return {
    name: "tailfold:css",
    sharedDuringBuild: true,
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
          if (server) watchOutsideRoot(server, build)
          else if (this.meta.watchMode) for (const each of build.files) this.addWatchFile(each)
          if (holdsClasses(code, build)) return null
          for (const warning of passes.newWarnings(build)) config.logger.warn(warning)
          // Tailwind's Vite plugin scans from Vite's root, and its PostCSS plugin from the working directory.
          const hasVitePlugin = config.plugins.some(({ name }) =>
            name.startsWith("@tailwindcss/vite"),
          )
          const bases = hasVitePlugin ? [config.root] : [config.root, process.cwd()]
          const isBuild = config.command === "build"
          const result = await addToText(code, file, build, {
            sourceMap: !isBuild && config.css.devSourcemap === true,
            prune: isBuild && (options.prune ?? true) && { bases },
            // Vite's own minifier comes later, and once is enough.
            minify: isBuild && config.build.cssMinify ? false : undefined,
            process: (addition) => runCssStep(this, addition, request),
          })
          return { code: result.code, map: result.map ?? { mappings: "" } }
        } catch (error) {
          throw withPlace(error)
        }
      },
    },
  }
}
