import { findInstalled, findPackage } from "../../compiler/config/package.js"
import { compareVersion } from "../../compiler/config/version.js"
import { errorIn } from "../../compiler/errors/diagnostic.js"
import { TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { startChild } from "./child/start.js"
import { conditionOf, mayHaveAliases, sourceFilterFor } from "./condition.js"
import { noteLayout } from "./layout.js"
import { type LoaderOptions, projectAt } from "./loader-context.js"
import { CSS_LOADER, MACRO_LOADER, ROUTE_LOADER, ROUTES, SOURCES, STYLESHEETS } from "./loaders.js"
import { mentionsPostcssPlugin } from "./postcss-files.js"
import { createSheetFile, wantsSplit } from "./sheet-file.js"

export type LoaderItem = string | { loader: string; options?: Record<string, unknown> }
type Rule = LoaderItem | { loaders?: LoaderItem[]; condition?: object; type?: string }
export type Rules = Record<string, Rule | Rule[]>

const SOURCE_GLOB = `*.{${SOURCES}}`
const STYLESHEET_GLOB = `*.{${STYLESHEETS}}`

export function loadersIn(rules: Rules): Exclude<LoaderItem, string>[] {
  return Object.values(rules)
    .flat()
    .flatMap((rule) => (typeof rule === "string" || "loader" in rule ? rule : (rule.loaders ?? [])))
    .map((item) => (typeof item === "string" ? { loader: item } : item))
}

function nextVersion(app = process.cwd()): string {
  const folder = findInstalled("next", app)
  return folder ? findPackage(folder).version : ""
}

/** Turbopack's rules have had their present form since Next 16. */
export function takesRules(app: string | undefined): boolean {
  const version = nextVersion(app)
  const isOld = compareVersion(version, "16") < 0
  if (!isOld) return true
  if (!process.env.TURBOPACK) return false
  throw new TailfoldError([
    errorIn(
      undefined,
      `Next.js ${version} is installed, and under Turbopack tailfold needs Next.js 16 or later.`,
      "Upgrade Next.js, or run it without --turbopack.",
    ),
  ])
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

/** Rules run in their order: macros are read as written, and classes are added after Tailwind. */
export function addTurbopackRules(
  rules: Rules,
  options: LoaderOptions,
  app: string | undefined,
  mayRunPostcss: boolean,
): Rules {
  const project = app === undefined ? undefined : projectAt(app, options)
  if (project && process.env.TURBOPACK) noteLayout(project, options)
  const { [SOURCE_GLOB]: forSources = [], [STYLESHEET_GLOB]: forStylesheets = [], ...rest } = rules
  const filter = sourceFilterFor(project)
  const { TURBOPACK, NODE_ENV } = process.env
  const maySplit = NODE_ENV === "production" && (app === undefined || wantsSplit(app))
  // Turbopack remembers which files it has found missing.
  if (TURBOPACK && maySplit && app) createSheetFile(app)
  // Any other build asks the pass only for its stylesheet.
  if (TURBOPACK && (NODE_ENV === "development" || maySplit || mayHaveAliases(filter))) startChild()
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
