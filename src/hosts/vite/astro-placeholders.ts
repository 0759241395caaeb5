import type { Plugin } from "vite"

export const ASTRO_PAGE = /[\\/]pages[\\/][^?]+\.(?:astro|mdx?)$/

const SUFFIX = ".tailfold-sheet.css"
export const PLACEHOLDER = /\.tailfold-sheet\.css$/

/**
 * The releases of Astro that have a `prerender` environment link a chunk's stylesheets only where a page
 * imports some CSS module of that chunk. So each page imports an empty one.
 */
export function addPlaceholders(isOn: () => boolean): Plugin {
  return {
    name: "tailfold:astro",
    sharedDuringBuild: true,
    enforce: "post",
    applyToEnvironment: (environment) =>
      environment.config.consumer === "server" &&
      "prerender" in environment.getTopLevelConfig().environments,
    resolveId: {
      filter: { id: PLACEHOLDER },
      handler: (id) => (PLACEHOLDER.test(id) ? id : null),
    },
    load: {
      filter: { id: PLACEHOLDER },
      handler: (id) => (PLACEHOLDER.test(id) ? "" : null),
    },
    transform: {
      filter: { id: ASTRO_PAGE },
      handler: (code, id) =>
        isOn() && ASTRO_PAGE.test(id)
          ? { code: `${code}\nimport ${JSON.stringify(id + SUFFIX)}`, map: null }
          : null,
    },
  }
}
