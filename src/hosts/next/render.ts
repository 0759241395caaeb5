import postcss, {
  type AcceptedPlugin,
  type Message,
  type Plugin,
  type Result,
  type Root,
} from "postcss"
import { type Build, requireCompiled } from "../../compiler/cascade/build.js"
import { failureIn } from "../../compiler/errors/tailfold-error.js"
import { realPath } from "../../compiler/files/paths.js"
import { type Addition, insertParts, printAddition } from "../../compiler/print/addition.js"
import { type LiveOptions, LiveStylesheet } from "../../compiler/print/live-stylesheet.js"
import { withPaths } from "../../compiler/print/source-maps.js"
import type { Scanned } from "../../compiler/reach/mentions.js"
import { findUnusedClasses } from "../../compiler/reach/unused.js"
import { joinAddition } from "../shared/css-text.js"
import { isDone, markAsDone, scannedIn } from "../shared/postcss-result.js"
import { forEitherVerdict } from "./either-verdict.js"
import { createEntryTest } from "./entries.js"
import { lastRunOf } from "./last-run.js"
import { isDevelopment, isProduction, type LoaderContext, type Output } from "./loader-context.js"
import { findPostcssConfig, type PostcssConfig } from "./postcss-config.js"

export interface Rendered {
  output: Output
  messages: Message[]
}

const awaitsTailwind = (css: string): boolean =>
  !css.includes("/*! tailwindcss v") && /@tailwind\s|@import\s*["'](?!https?:|data:|\/\/)/.test(css)

export async function requirePostcssConfig(context: LoaderContext): Promise<PostcssConfig> {
  const entry = realPath(context.resourcePath)
  const config = await findPostcssConfig(context.rootContext, entry)
  if (config) {
    for (const file of config.files) context.addDependency(file)
    return config
  }
  throw failureIn(
    entry,
    "Nothing runs Tailwind on this stylesheet.",
    'Add "@tailwindcss/postcss" to the plugins of postcss.config.mjs, or "@tailwindcss/turbopack" to `turbopack.rules` in the config that is passed to withTailfold().',
  )
}

export function runPostcss(
  context: LoaderContext,
  plugins: AcceptedPlugin[],
  input: Output,
): Promise<Result> {
  return postcss(plugins).process(input.content, {
    from: context.resourcePath,
    to: context.resourcePath,
    map: Boolean(context.sourceMap) && {
      prev: input.map ?? false,
      inline: false,
      annotation: false,
    },
  })
}

/** Lightning CSS does not count the line breaks in a custom property, which shifts its source map. */
function joinValues(stylesheet: Root): void {
  stylesheet.walkDecls(/^--/, (declaration) => {
    declaration.value = declaration.value.replace(/(?<!\\\r?)\r?\n\s*/g, " ")
  })
}

/** Hands Tailwind's output to `ready`, unless it has the classes already. */
function createAdder(
  context: LoaderContext,
  ready: (stylesheet: Root, result: Result) => void,
): Plugin {
  return {
    postcssPlugin: "tailfold",
    OnceExit(stylesheet, { result }) {
      if (isDone(stylesheet)) return
      ready(stylesheet, result)
      markAsDone(stylesheet)
      if (context.sourceMap) joinValues(stylesheet)
      // Next's PostCSS pass comes next. A remote `@import` would make Tailwind take the stylesheet
      // up again, and serve it from a stale cache. Only Tailwind minds the case of the name.
      stylesheet.walkAtRules("import", (rule) => {
        rule.name = "IMPORT"
      })
    },
  }
}

/** What Tailwind has scanned, if the utilities that only macros mention are to be dropped. */
function prunedBy(context: LoaderContext, result: Pick<Result, "messages">): Scanned | false {
  const { prune = true, base = process.cwd() } = context.getOptions()
  const remembers = !isProduction(context)
  return prune && { ...scannedIn(result, [base, context.rootContext]), remembers }
}

/** What is to be printed, and the PostCSS config that has yet to run Tailwind. */
interface Job extends Pick<LiveOptions, "unused" | "mapped"> {
  build: Build
  config: PostcssConfig | undefined
}

async function renderOnce(context: LoaderContext, input: Output, job: Job): Promise<Rendered> {
  const { build, config, ...options } = job
  let addition: Addition = { css: "", map: undefined, from: context.resourcePath }
  const adder = createAdder(context, (stylesheet, result) => {
    const printed = printAddition(stylesheet, build, {
      ...options,
      sourceMap: Boolean(context.sourceMap),
      prune: prunedBy(context, result),
      // Turbopack runs Lightning CSS itself, and once is enough.
      minify: context.getOptions().bundler === "turbopack" ? false : undefined,
    })
    addition = insertParts(stylesheet, printed)
  })
  const result = await runPostcss(context, [...(config?.throughTailwind ?? []), adder], input)
  const { code, map } = joinAddition(result, context.resourcePath, addition)
  return { output: { content: code, map }, messages: result.messages }
}

/** Has Tailwind run only if its last output cannot be brought up to date. */
async function renderInDev(context: LoaderContext, input: Output, job: Job): Promise<Rendered> {
  const { build, config, ...rest } = job
  const run = lastRunOf(requireCompiled(build).tailwind, context.resourcePath)
  const sources = run.scan(config)
  const optionsFor = (result: Pick<Result, "messages">): LiveOptions => ({
    ...rest,
    candidates: sources.candidates,
    prune: prunedBy(context, result),
  })
  const inputs = [input.content, config, context.sourceMap]
  const kept = run.reuse(inputs, sources.files)
  const updated = kept?.stylesheet.update(build, optionsFor(kept))
  if (kept && updated)
    return { output: { content: updated.code, map: updated.map }, messages: kept.messages }

  let stylesheet: LiveStylesheet | undefined
  const adder = createAdder(context, (root, result) => {
    stylesheet = new LiveStylesheet(root, build, optionsFor(result))
  })
  const result = await runPostcss(context, [...(config?.throughTailwind ?? []), adder], input)
  const { css, messages } = result
  const host = {
    code: css,
    map: result.map && withPaths(result.map.toJSON(), context.resourcePath),
  }
  const { code, map } = stylesheet?.start(host, build, optionsFor(result)) ?? host
  if (stylesheet) run.keep({ inputs, files: sources.files, stylesheet, messages }, config)
  return { output: { content: code, map }, messages }
}

/** Runs Tailwind on an entry, unless a loader has, and adds the classes. */
export async function render(
  context: LoaderContext,
  input: Output,
  found: Build,
): Promise<Rendered> {
  if (!found.compiled) return { output: { content: "" }, messages: [] }
  const { bundler, prune = true, hasAliases } = context.getOptions()
  // After an error, the page keeps what styles there are under the overlay.
  const build = { ...found, diagnostics: [] }
  const isEntry = createEntryTest(realPath(context.rootContext), !isProduction(context))
  const unused = prune && !hasAliases ? findUnusedClasses(build, { isEntry }) : undefined
  return (isProduction(context) ? renderOnce : renderInDev)(context, input, {
    build: isDevelopment(context) ? forEitherVerdict(build, unused) : build,
    config: awaitsTailwind(input.content) ? await requirePostcssConfig(context) : undefined,
    unused,
    // Turbopack maps only the start of each rule.
    mapped: bundler === "turbopack" ? false : undefined,
  })
}
