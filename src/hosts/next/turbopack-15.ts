import { rethrowIfBug } from "../../compiler/errors/tailfold-error.js"
import { isInstalled, relativePath } from "../../compiler/files/paths.js"
import { scopeOf } from "../../compiler/scan/scope.js"
import { LOADER_FOLLOWS_POSTCSS } from "../shared/postcss-order.js"
import { type LoaderOptions, type NextProject, projectAt } from "./loader-context.js"
import { CSS_LOADER, MACRO_LOADER, ROUTE_LOADER, SOURCES, STYLESHEETS } from "./loaders.js"
import { prepareTurbopack, type Rules } from "./turbopack-rules.js"

// Next 15 cannot pick files by their text, so the rewrite is given all of the app's own sources. Of the
// installed ones, which Turbopack calls foreign, it is given those that the CSS pass scans.

function installedRootsOf(project: NextProject): string[] {
  try {
    return scopeOf(project)
      .roots.map(({ folder }) => folder)
      .filter(isInstalled)
  } catch (error) {
    // The CSS pass reports a broken package.json.
    rethrowIfBug(error)
    return []
  }
}

/** Such as `node_modules/@acme/ui`, which also holds where pnpm keeps the package. */
const lastPackagePath = (root: string, folder: string): string =>
  relativePath(root, folder).replace(/^.*\/(?=node_modules\/)/, "")

/** Rules run in their order: macros are read as written, and classes are added after Tailwind. */
export function addNext15Rules(
  rules: Rules,
  options: LoaderOptions,
  app: string | undefined,
): Rules {
  const { maySplit } = prepareTurbopack(options, app)
  process.env[LOADER_FOLLOWS_POSTCSS] = "1"
  const use = (loader: string): { loaders: { loader: string; options: LoaderOptions }[] } => ({
    loaders: [{ loader, options }],
  })
  // A glob has one rule, so one that the user has taken is spelled in another way.
  const globOf = (stem: string, extensions: string[]): string => {
    const glob = `${stem}.{${extensions}}`
    return glob in rules ? globOf(stem, [...extensions, extensions[0] as string]) : glob
  }
  const project = projectAt(app ?? process.cwd(), options)
  const forInstalled = installedRootsOf(project).map((folder) => [
    globOf(`**/${lastPackagePath(project.root, folder)}/**/*`, SOURCES),
    { foreign: use(MACRO_LOADER) },
  ])
  return {
    [globOf("*", SOURCES)]: { foreign: false, default: use(MACRO_LOADER) },
    ...Object.fromEntries(forInstalled),
    ...(maySplit && {
      [globOf("{layout,page}", SOURCES)]: { foreign: false, default: use(ROUTE_LOADER) },
    }),
    ...rules,
    [globOf("*", STYLESHEETS)]: use(CSS_LOADER),
  }
}
