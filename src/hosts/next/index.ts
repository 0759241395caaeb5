import path from "node:path"
import { findPackage } from "../../compiler/config/package.js"
import { errorIn } from "../../compiler/errors/diagnostic.js"
import { didYouMean, quoteAll } from "../../compiler/errors/nearest.js"
import { throwOnErrors } from "../../compiler/errors/tailfold-error.js"
import { findAppFolder } from "./app-folder.js"
import { noteLayout } from "./layout.js"
import { type LoaderOptions, projectAt } from "./loader-context.js"
import { CSS_LOADER, MACRO_LOADER, ROUTE_LOADER, ROUTES, SOURCES, STYLESHEETS } from "./loaders.js"
import { nextVersion, type RuleForm, ruleFormOf } from "./release.js"
import { addAfterSass } from "./sass.js"
import { sayOnce } from "./say-once.js"
import { wantsSplit } from "./sheet-file.js"
import { addNext15Rules } from "./turbopack-15.js"
import { addTurbopackRules, type LoaderItem, loadersIn, type Rules } from "./turbopack-rules.js"
import { warnOfIgnoredHook } from "./webpack-hook.js"
import { createVerdictPlugin } from "./webpack-verdicts.js"
import { requireNoMacros, runsAsWritten } from "./without-loaders.js"

export interface NextOptions {
  /** The only Tailwind entry that gets the classes. Default: each entry gets them. */
  css?: string
  /** Drop the plain utilities that only macros mention, and classes that nothing imports. Default: `true`. */
  prune?: boolean
}

interface WebpackConfig {
  module: { rules: unknown[] }
  plugins?: unknown[]
}

interface WebpackContext {
  dir: string
  dev: boolean
  isServer: boolean
}

interface TurbopackConfig {
  root?: string
  rules?: Rules
  /** What `rules` was before it, by extension. */
  loaders?: Rules
  resolveAlias?: object
  resolveExtensions?: string[]
}

/** The part of Next's config that is read here. */
interface NextConfig {
  distDir?: string
  outputFileTracingRoot?: string
  experimental?: {
    turbo?: TurbopackConfig
    turbopackAdditionalRoots?: Record<string, { path: string }>
  }
  turbopack?: TurbopackConfig
  webpack?: (config: WebpackConfig, context: WebpackContext) => WebpackConfig
}

const endsIn = (extensions: string[]): RegExp => new RegExp(`\\.(?:${extensions.join("|")})$`)

function extendWebpack(
  config: WebpackConfig,
  { dir, dev, isServer }: WebpackContext,
  options: LoaderOptions,
  tailwind: LoaderItem | undefined,
): void {
  const { rules } = config.module
  noteLayout(projectAt(dir, options), options)
  config.plugins = [...(config.plugins ?? []), createVerdictPlugin(options)]
  // Of the `pre` rules, the last runs first.
  rules.push({ enforce: "pre", test: endsIn(SOURCES), use: [{ loader: MACRO_LOADER, options }] })
  if (!dev && wantsSplit(dir))
    rules.unshift({ enforce: "pre", test: ROUTES, use: [{ loader: ROUTE_LOADER, options }] })
  if (isServer) return
  // A `test` that matches CSS would switch off Next's own CSS support, and `resource` does not.
  // A new project runs Tailwind through a Turbopack rule alone, so webpack gets that loader too.
  const use = [{ loader: CSS_LOADER, options }, ...(tailwind ? [tailwind] : [])]
  rules.unshift({ enforce: "pre", resource: endsIn(STYLESHEETS), use })
  addAfterSass(rules, use)
}

/** Turbopack's settings as Next reads them. Next 15 moved them out of `experimental`. */
function turbopackOf({ experimental, turbopack }: NextConfig, form: RuleForm): TurbopackConfig {
  if (form === "conditions") return turbopack ?? {}
  const settings = { ...experimental?.turbo, ...(form === "globs" && turbopack) }
  const byExtension = Object.entries(settings.loaders ?? {})
  const rules = Object.fromEntries(byExtension.map(([extension, rule]) => [`*${extension}`, rule]))
  return { rules, ...settings }
}

/** The keys of the config that give Turbopack the loaders. */
function withLoaders(
  config: NextConfig,
  options: LoaderOptions,
  app: string | undefined,
  hasTailwindLoader: boolean,
): NextConfig {
  const { TURBOPACK, NODE_ENV } = process.env
  const version = nextVersion(app)
  const form = ruleFormOf(version)
  const { rules: own = {} } = turbopackOf(config, form)
  if (form === "conditions") {
    const mayRunPostcss = Boolean(TURBOPACK) && NODE_ENV === "development" && !hasTailwindLoader
    const rules = addTurbopackRules(own, options, app, mayRunPostcss)
    return { turbopack: { ...config.turbopack, rules } }
  }
  if (!TURBOPACK) return {}
  if (form === "none") {
    requireNoMacros(projectAt(app ?? process.cwd(), options), version)
    sayOnce("TAILFOLD_SAID_AS_WRITTEN", runsAsWritten(version))
    return {}
  }
  const rules = addNext15Rules(own, options, app)
  if (form === "globs") return { turbopack: { ...config.turbopack, rules } }
  return {
    experimental: { ...config.experimental, turbo: { ...config.experimental?.turbo, rules } },
  }
}

function extendConfig(
  config: NextConfig,
  { css, prune }: NextOptions,
  app: string | undefined,
): NextConfig {
  const form = ruleFormOf(nextVersion(app))
  const turbopack = turbopackOf(config, form)
  const loaders = loadersIn(turbopack.rules ?? {})
  if (loaders.some(({ loader }) => loader === MACRO_LOADER)) return config
  warnOfIgnoredHook(config)
  const tailwind = loaders.find(({ loader }) => /@tailwindcss[\\/](?:turbo|web)pack/.test(loader))
  const { version } = findPackage(import.meta.dirname)
  const roots = [config.outputFileTracingRoot, turbopack.root].filter(Boolean)
  // Up to Next 15.4, Turbopack's own setting wins.
  const root = roots.at(form === "conditions" ? 0 : -1)
  const shared = {
    version,
    distDir: config.distDir ?? ".next",
    css,
    prune,
    hasAliases: Boolean(
      config.webpack ||
        turbopack.resolveAlias ||
        turbopack.resolveExtensions ||
        loaders.some((each) => each !== tailwind),
    ),
    base: tailwind?.options?.base,
    root: root && path.resolve(root),
    moreRoots: Object.values(config.experimental?.turbopackAdditionalRoots ?? {}).map((each) =>
      path.resolve(each.path),
    ),
  }
  // Turbopack refuses `undefined`.
  const optionsFor = (bundler: LoaderOptions["bundler"]): LoaderOptions =>
    JSON.parse(JSON.stringify({ bundler, ...shared }))
  return {
    ...config,
    ...withLoaders(config, optionsFor("turbopack"), app, tailwind !== undefined),
    webpack(given, context) {
      const result = config.webpack ? config.webpack(given, context) : given
      // Next has its own message for a hook that returns nothing.
      if (result?.module) extendWebpack(result, context, optionsFor("webpack"), tailwind)
      return result
    },
  }
}

function checkOptions(options: NextOptions): void {
  const types: Record<string, string> = { css: "string", prune: "boolean" }
  const names = Object.keys(types)
  const hint = `Its options are ${quoteAll(names)}. The others go in the "tailfold" key of package.json.`
  throwOnErrors(
    Object.entries(options).flatMap(([name, value]) => {
      if (!names.includes(name)) {
        const message = `withTailfold() has no option \`${name}\`.${didYouMean(name, names)}`
        return errorIn(undefined, message, hint)
      }
      if (value === undefined || typeof value === types[name]) return []
      return errorIn(
        undefined,
        `The \`${name}\` option of withTailfold() must be a ${types[name]}.`,
      )
    }),
  )
}

function extend(config: unknown, options: NextOptions, app: string | undefined): unknown {
  if (typeof config === "function")
    return (...args: unknown[]) => extend(config(...args), options, app)
  if (config instanceof Promise) return config.then((resolved) => extend(resolved, options, app))
  return extendConfig(config ?? {}, options, app)
}

/**
 * Compiles the macros and adds their classes to the Tailwind stylesheet, under Turbopack and webpack.
 * The config may be an object, a promise or a function, and comes back in the same form.
 */
export function withTailfold<Config extends object = object>(
  nextConfig?: Config,
  options: NextOptions = {},
): Config {
  checkOptions(options)
  return extend(nextConfig, options, findAppFolder()) as Config
}
