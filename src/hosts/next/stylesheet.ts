import path from "node:path"
import postcss, {
  type AcceptedPlugin,
  type Message,
  type Plugin,
  type Result,
  type Root,
} from "postcss"
import type { Build } from "../../compiler/cascade/build.js"
import {
  type Diagnostic,
  errorIn,
  formatDiagnostic,
  isError,
  isWarning,
} from "../../compiler/errors/diagnostic.js"
import { noteOf, TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { realPath } from "../../compiler/files/paths.js"
import { isAdoptedStylesheet } from "../../compiler/library/libraries.js"
import { type Addition, insertParts, printAddition } from "../../compiler/print/addition.js"
import { withPaths } from "../../compiler/print/source-maps.js"
import { findUnusedClasses } from "../../compiler/reach/unused.js"
import { joinAddition } from "../shared/css-text.js"
import { buildFor, watchListOf } from "../shared/entry-build.js"
import { isDone, markAsDone, scannedIn } from "../shared/postcss-result.js"
import { diagnoseFiltered } from "./condition.js"
import { forEitherVerdict } from "./either-verdict.js"
import { createEntryTest } from "./entries.js"
import { noteLayout } from "./layout.js"
import {
  isDevelopment,
  isProduction,
  type LoaderContext,
  type Output,
  projectAt,
} from "./loader-context.js"
import { findPostcssConfig, type PostcssConfig } from "./postcss-config.js"
import { wantsSplit } from "./sheet-file.js"
import { splitFor } from "./split.js"
import { verdictsOf } from "./verdicts.js"

interface Rendered {
  output: Output
  messages: Message[]
}

/** Files that never stop changing must not keep the page from loading. */
const MAX_ROUNDS = 5

const awaitsTailwind = (css: string): boolean =>
  !css.includes("/*! tailwindcss v") && /@tailwind\s|@import\s*["'](?!https?:|data:|\/\/)/.test(css)

async function requirePostcssConfig(context: LoaderContext): Promise<PostcssConfig> {
  const entry = realPath(context.resourcePath)
  const config = await findPostcssConfig(context.rootContext, entry)
  if (config) {
    for (const file of config.files) context.addDependency(file)
    return config
  }
  throw new TailfoldError([
    errorIn(
      entry,
      "Nothing runs Tailwind on this stylesheet.",
      'Add "@tailwindcss/postcss" to the plugins of postcss.config.mjs, or "@tailwindcss/turbopack" to `turbopack.rules` in the config that is passed to withTailfold().',
    ),
  ])
}

function runPostcss(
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

/** Readies Tailwind's output, and gives `take` the classes that go after it. */
function createAdder(
  context: LoaderContext,
  build: Build,
  take: (addition: Addition) => void,
): Plugin {
  const { bundler, prune = true, base = process.cwd(), hasAliases } = context.getOptions()
  return {
    postcssPlugin: "tailfold",
    OnceExit(stylesheet, { result }) {
      if (isDone(stylesheet)) return
      const isEntry = createEntryTest(realPath(context.rootContext), !isProduction(context))
      const unused = prune && !hasAliases ? findUnusedClasses(build, { isEntry }) : undefined
      const printed = isDevelopment(context) ? forEitherVerdict(build, unused) : build
      const addition = printAddition(stylesheet, printed, {
        sourceMap: Boolean(context.sourceMap),
        // Turbopack maps only the start of each rule.
        mapped: bundler === "turbopack" ? false : undefined,
        unused,
        prune: prune && {
          ...scannedIn(result, [base, context.rootContext]),
          remembers: !isProduction(context),
        },
        // Turbopack runs Lightning CSS itself, and once is enough.
        minify: bundler === "turbopack" ? false : undefined,
      })
      take(insertParts(stylesheet, addition))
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

async function render(context: LoaderContext, input: Output, build: Build): Promise<Rendered> {
  if (!build.compiled) return { output: { content: "" }, messages: [] }
  // After Tailwind's loader, nothing is left to run.
  const plugins = awaitsTailwind(input.content)
    ? (await requirePostcssConfig(context)).throughTailwind
    : []
  // After an error, the page keeps what styles there are under the overlay.
  let addition: Addition = { css: "", map: undefined, from: context.resourcePath }
  const adder = createAdder(context, { ...build, diagnostics: [] }, (printed) => {
    addition = printed
  })
  const result = await runPostcss(context, [...plugins, adder], input)
  const { code, map } = joinAddition(result, context.resourcePath, addition)
  return { output: { content: code, map }, messages: result.messages }
}

/** What is left in the entry, if the app's build is split. */
async function splitEntry(context: LoaderContext, build: Build): Promise<Rendered | undefined> {
  if (!isProduction(context) || !wantsSplit(context.rootContext)) return undefined
  const split = await splitFor(context, build)
  if (split?.notice) console.log(`[tailfold] ${split.notice}`)
  if (split) split.notice = undefined
  return split?.entry === undefined ? undefined : { output: { content: split.entry }, messages: [] }
}

function watch(context: LoaderContext, build: Build, entry: string): void {
  const { files, folders } = watchListOf(build, entry)
  for (const file of files) context.addDependency(file)
  for (const folder of folders) context.addContextDependency(folder)
}

/** Errors are emitted and not thrown, since some Turbopack releases drop the watch list of a throw. */
function report(context: LoaderContext, build: Build, more: Diagnostic[]): void {
  const { filter } = context.getOptions()
  const diagnostics = [...build.diagnostics, ...more]
  if (filter) diagnostics.push(...diagnoseFiltered(build, filter))
  const errors = diagnostics.filter(isError)
  if (errors.length > 0) context.emitError(new TailfoldError(errors))
  for (const warning of diagnostics.filter(isWarning))
    context.emitWarning(noteOf(formatDiagnostic(warning)))
}

function passOn(context: LoaderContext, messages: Message[]): void {
  for (const message of messages) {
    if (message.type === "dependency") context.addDependency(message.file)
    else if (message.type === "dir-dependency") context.addContextDependency(message.dir)
    else if (message.type === "warning") context.emitWarning(noteOf(String(message)))
  }
}

/** Gives nothing for a stylesheet that does not get the classes. */
async function addClasses(context: LoaderContext, input: Output): Promise<Output | undefined> {
  const options = context.getOptions()
  const project = projectAt(context.rootContext, options)
  const entry = realPath(context.resourcePath)
  context.addDependency(path.join(project.root, "package.json"))
  if (isAdoptedStylesheet(entry, project)) return { content: "" }
  const verdicts = verdictsOf(context)
  const update = async (): Promise<Build | undefined> => {
    // The pages' sheets are made for the entry of the verdicts.
    if (isProduction(context) && wantsSplit(project.root)) await verdicts.current()
    // The scripts must hear of each run that the stylesheet is made from.
    if (verdicts.entry === entry) {
      verdicts.invalidate()
      const build = await verdicts.current()
      if (verdicts.entry === entry) return build
    }
    return buildFor(entry, { ...project, anchored: isDevelopment(context), css: options.css })
  }
  const layout = noteLayout(project, options)
  if (layout) context.addDependency(layout)
  let build = await update()
  for (let round = 1; build; round++) {
    watch(context, build, entry)
    const rest = verdicts.entry === entry ? await splitEntry(context, build) : undefined
    const { output, messages } = rest ?? (await render(context, input, build))
    // Turbopack starts to watch when the loader ends, and so misses what was saved while it ran.
    const mayMiss = options.bundler === "turbopack" && !isProduction(context)
    const latest: Build | undefined =
      mayMiss && build.compiled && round < MAX_ROUNDS ? await update() : build
    if (latest === build) {
      report(context, build, await verdicts.diagnoseDisagreement(build))
      passOn(context, messages)
      return output
    }
    build = latest
  }
  return undefined
}

/** Adds the compiled classes to a stylesheet, if it is a Tailwind entry. */
export async function compileStylesheet(context: LoaderContext, input: Output): Promise<Output> {
  const output = await addClasses(context, input)
  if (!context.getOptions().runsPostcss) return output ?? input
  const config = await requirePostcssConfig(context)
  const plugins = [...(output ? [] : config.throughTailwind), ...(await config.afterTailwind())]
  if (output && plugins.length === 0) return output
  const { css, map, messages } = await runPostcss(context, plugins, output ?? input)
  passOn(context, messages)
  return { content: css, map: map && withPaths(map.toJSON(), context.resourcePath) }
}
