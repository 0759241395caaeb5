import path from "node:path"
import { type Build, requireCompiled } from "../../compiler/cascade/build.js"
import { displayPath, isError } from "../../compiler/errors/diagnostic.js"
import { isSass, realPath } from "../../compiler/files/paths.js"
import { obtain } from "../../compiler/maps.js"
import { buildStylesheet } from "../../compiler/print/standalone.js"
import { finishSplit } from "../../compiler/split/finish.js"
import { requireOwnLayer } from "../../compiler/split/other-stylesheets.js"
import { Owners } from "../../compiler/split/owners.js"
import { describeRefusal, Refusal } from "../../compiler/split/refusal.js"
import { watchListOf } from "../shared/entry-build.js"
import { type LoaderContext, type Output, projectAt } from "./loader-context.js"
import { findPostcssConfig } from "./postcss-config.js"
import { findRoutes } from "./routes.js"
import { keyOfRoute } from "./sheet-file.js"
import { verdictsOf } from "./verdicts.js"

// A page may be compiled before the entry, and in another process, and both must come from the same rules.
// So the stylesheet is made here from the sources, in place of what Tailwind's plugin would give.

export interface NextSplit {
  /** The entry's text. Missing if the stylesheet stays one file. */
  entry?: string
  /** The text of each layout's and page's sheet, by `keyOfRoute`. */
  sheets: Map<string, string>
  /** What the build says. Whoever prints it removes it. */
  notice?: string
  /** The files that plain utilities were taken from. */
  scanned: string[]
}

/** They change no selector, and Next.js still runs them on each sheet. */
const HARMLESS_PLUGIN = /^(?:tailfold|@tailwindcss\/postcss|autoprefixer|postcss-import)$/

/** Where Tailwind's plugin or loader starts to look for utilities. */
async function findBase(context: LoaderContext, entry: string): Promise<string> {
  const config = await findPostcssConfig(context.rootContext, entry)
  const plugins = config ? [...config.throughTailwind, ...(await config.afterTailwind())] : []
  for (const plugin of plugins) {
    const { postcssPlugin = "" } = plugin as { postcssPlugin?: string }
    if (!HARMLESS_PLUGIN.test(postcssPlugin))
      throw new Refusal(
        `${displayPath(config?.files[0] ?? "")} has a plugin that may change which rule wins${postcssPlugin && `, \`${postcssPlugin}\``}`,
      )
  }
  return path.resolve(context.getOptions().base ?? config?.base ?? ".")
}

async function split(context: LoaderContext, build: Build): Promise<NextSplit> {
  const options = context.getOptions()
  const root = realPath(context.rootContext)
  const { entry } = requireCompiled(build).tailwind.loaded
  if (isSass(entry)) throw new Refusal("the Tailwind entry is written in Sass")
  requireOwnLayer(build)
  const bases = [await findBase(context, entry)]
  const { ignore } = projectAt(root, options)
  const { stylesheet, scanned } = await buildStylesheet(build, bases, ignore, { sourceMap: false })
  const owners = new Owners(build, { files: scanned })
  const routing = findRoutes(
    build,
    owners,
    root,
    options.prune === false || Boolean(options.hasAliases),
  )
  const doubt = routing.doubts.get(routing.entry)
  if (doubt)
    throw new Refusal(`it is not known what ${displayPath(doubt)} loads, and every page may run it`)
  if (routing.routes.length === 0)
    throw new Refusal("no page stands below the layout that imports it")
  const finished = finishSplit(String(stylesheet), build, owners, routing)
  const doubts = [...routing.doubts].map(
    ([{ name }, file]) =>
      `\n  ${name} gets every rule, because it is not known what ${displayPath(file)} loads.`,
  )
  const sheets = new Map(
    [...finished.sheets].flatMap(([name, texts]) =>
      texts.length > 0 ? [[keyOfRoute(name), texts.join("")]] : [],
    ),
  )
  // Only Tailwind minds the case of the name, and it must not take the stylesheet up again.
  const rest = finished.minifiedEntry.replace(/(?<=^|[;}]|\*\/)(\s*)@import\b/g, "$1@IMPORT")
  return { entry: rest, sheets, notice: finished.summary + doubts.join(""), scanned }
}

const splits = new WeakMap<Build, Promise<NextSplit>>()

/** Nothing for a build with errors, which the entry's loader reports. */
export async function splitFor(
  context: LoaderContext,
  build: Build,
): Promise<NextSplit | undefined> {
  if (!build.compiled || build.diagnostics.some(isError)) return undefined
  const result = await obtain(splits, build, () =>
    split(context, build).catch((error) => ({
      sheets: new Map(),
      scanned: [],
      notice: describeRefusal(error),
    })),
  )
  const { files, folders } = watchListOf(build, "")
  for (const file of new Set([...files, ...result.scanned])) context.addDependency(file)
  for (const folder of folders) context.addContextDependency(folder)
  return result
}

/** The `content` is the key of a route. */
export async function sheetOf(
  context: LoaderContext,
  { content }: Output,
): Promise<{ css?: string }> {
  const build = await verdictsOf(context).current()
  return { css: (build && (await splitFor(context, build)))?.sheets.get(content) }
}
