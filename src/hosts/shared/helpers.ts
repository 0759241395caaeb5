import { helperModules } from "../../compiler/rewrite/helper-modules.js"

// An app's files import their helpers from virtual modules, so that its bundle has one copy of each.

/** It looks like a path, since configs often mark every bare name as external. */
export const HELPER_MODULE = "/@tailfold/helpers"
export const HELPER_IMPORT = /^\/@tailfold\/helpers\//
const RESOLVED = "\0tailfold/helpers/"

let texts: Map<string, string> | undefined

/** The text of the module that an import or an id names. */
export function textOfHelper(id: string): string | undefined {
  texts ??= helperModules(HELPER_MODULE)
  return texts.get(id.slice(id.lastIndexOf("/") + 1))
}

/** Whether Rollup's `external` option lets the helpers into the bundle. No plugin can overrule it. */
export function bundlesHelpers(external: unknown, importer: string): boolean {
  const isExternal = (test: unknown): boolean =>
    typeof test === "function"
      ? test(`${HELPER_MODULE}/join.js`, importer, false)
      : test instanceof RegExp &&
        [`${HELPER_MODULE}/join.js`, `${RESOLVED}join.js`].some((id) => id.search(test) !== -1)
  return ![external].flat().some(isExternal)
}

/** The hooks that serve the helpers under Rollup and Vite. Older releases of both ignore filters. */
export const serveHelpers = {
  resolveId: {
    order: "pre" as const,
    filter: { id: HELPER_IMPORT },
    handler: (id: string) =>
      HELPER_IMPORT.test(id) ? { id: id.replace(HELPER_IMPORT, RESOLVED), external: false } : null,
  },
  load: {
    filter: { id: /^\0tailfold\/helpers\// },
    handler: (id: string) => (id.startsWith(RESOLVED) ? textOfHelper(id) : null),
  },
}
