import { compareVersion } from "../../compiler/config/version.js"
import { startChild } from "./child/start.js"
import { conditionOf, mayHaveAliases, sourceFilterFor } from "./condition.js"
import { noteLayout } from "./layout.js"
import { type LoaderOptions, projectAt, type SourceFilter } from "./loader-context.js"
import { CSS_LOADER, MACRO_LOADER, ROUTE_LOADER, ROUTES, SOURCES, STYLESHEETS } from "./loaders.js"
import { mentionsPostcssPlugin } from "./postcss-files.js"
import { nextVersion } from "./release.js"
import { createSheetFile, wantsSplit } from "./sheet-file.js"

export type LoaderItem = string | { loader: string; options?: Record<string, unknown> }
type Rule = LoaderItem | { loaders?: LoaderItem[]; condition?: object; type?: string }
export type Rules = Record<string, Rule | Rule[]>

const SOURCE_GLOB = `*.{${SOURCES}}`
const STYLESHEET_GLOB = `*.{${STYLESHEETS}}`

/** Next 15 also nests a rule under the names of conditions, as in `{ browser: { loaders } }`. */
export function loadersIn(rules: object): Exclude<LoaderItem, string>[] {
  return Object.entries(rules).flatMap(([key, rule]: [string, unknown]) => {
    if (typeof rule === "string") return Array.isArray(rules) ? [{ loader: rule }] : []
    if (typeof rule !== "object" || rule === null || key === "condition") return []
    return "loader" in rule ? [rule as Exclude<LoaderItem, string>] : loadersIn(rule)
  })
}

/** A project's own stylesheet for the browser that imports Tailwind. */
const IS_ENTRY = {
  all: [
    "browser",
    { not: "foreign" },
    { not: { path: /\.module\.css$/ } },
    { content: /@import\s+["']tailwindcss["']/ },
  ],
}

/**
 * Next's PostCSS pass would parse and print the finished stylesheet again on each save. From Next 16.3,
 * a rule with a `type` is the last that Turbopack applies, and the loader then runs all of the config.
 */
function stylesheetRules(
  options: LoaderOptions,
  app: string | undefined,
  mayRunPostcss: boolean,
): Rule[] {
  const usual = { loaders: [{ loader: CSS_LOADER, options }] }
  const runsPostcss =
    mayRunPostcss &&
    app !== undefined &&
    compareVersion(nextVersion(app), "16.3") >= 0 &&
    mentionsPostcssPlugin(app, "@tailwindcss/postcss")
  if (!runsPostcss) return [usual]
  const loaders = [{ loader: CSS_LOADER, options: { ...options, runsPostcss } }]
  return [
    { condition: IS_ENTRY, loaders, type: "css" },
    { condition: { not: IS_ENTRY }, ...usual },
  ]
}

/** Readies the files and the process that the loaders need, if Turbopack is going to run them. */
export function prepareTurbopack(
  options: LoaderOptions,
  app: string | undefined,
): { filter: SourceFilter; maySplit: boolean } {
  const { TURBOPACK, NODE_ENV } = process.env
  const project = app === undefined ? undefined : projectAt(app, options)
  if (project && TURBOPACK) noteLayout(project, options)
  const filter = sourceFilterFor(project)
  const maySplit = NODE_ENV === "production" && (app === undefined || wantsSplit(app))
  // Turbopack remembers which files it has found missing.
  if (TURBOPACK && maySplit && app) createSheetFile(app)
  // Any other build asks the pass only for its stylesheet.
  if (TURBOPACK && (NODE_ENV === "development" || maySplit || mayHaveAliases(filter))) startChild()
  return { filter, maySplit }
}

/** Rules run in their order: macros are read as written, and classes are added after Tailwind. */
export function addTurbopackRules(
  rules: Rules,
  options: LoaderOptions,
  app: string | undefined,
  mayRunPostcss: boolean,
): Rules {
  const { filter, maySplit } = prepareTurbopack(options, app)
  const { [SOURCE_GLOB]: forSources = [], [STYLESHEET_GLOB]: forStylesheets = [], ...rest } = rules
  const forRoutes = {
    condition: { all: [{ not: "foreign" }, { path: ROUTES }] },
    loaders: [{ loader: ROUTE_LOADER, options }],
  }
  return {
    [SOURCE_GLOB]: [
      { condition: conditionOf(filter), loaders: [{ loader: MACRO_LOADER, options }] },
      maySplit ? forRoutes : [],
      forSources,
    ].flat(),
    ...rest,
    [STYLESHEET_GLOB]: [
      forStylesheets,
      stylesheetRules({ ...options, filter }, app, mayRunPostcss),
    ].flat(),
  }
}
