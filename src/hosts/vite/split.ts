import path from "node:path"
import type { Plugin, ResolvedConfig, Rollup } from "vite"
import { findPackage } from "../../compiler/config/package.js"
import { obtain } from "../../compiler/maps.js"
import { describeRefusal, Refusal } from "../../compiler/split/refusal.js"
import { fileOf } from "../shared/ids.js"
import { addPlaceholders } from "./astro-placeholders.js"
import { type Chunk, ChunkGraph, metadataOf } from "./chunk-graph.js"
import { basesOf } from "./config.js"
import { type Framework, frameworkOf } from "./frameworks.js"
import { keepSheetsUnderNuxt } from "./nuxt-sheets.js"
import { findFrameworkRoutes, findLazyRoutes } from "./routes.js"
import type { State } from "./state.js"
import { buildsOnlyPages, replaceStylesheet } from "./unused.js"

/** The id under which Vite transforms a stylesheet that is imported with `?url`. */
const LINKED_ID = /[?&]transform-only\b/

/**
 * The split text of each entry that is imported with `?url`. A server's build names the file by its own hash,
 * so it needs the same text. It follows the browser's in one process, but may load the config again.
 */
const linkedEntries = new Map<string, string>()

/** The sheets of each chunk, by its file name. */
type Sheets = Map<string, string[]>

interface Setup {
  isOn: boolean
  framework?: Framework
}

const setups = new WeakMap<ResolvedConfig, Setup>()

function setupOf({ config, options, isLibrary, isTest }: State): Setup {
  return obtain(setups, config, () => {
    const root = path.resolve(config.root, options.root ?? ".")
    const isOn =
      config.command === "build" && !isLibrary && !isTest && findPackage(root).config.split
    return { isOn, framework: isOn ? frameworkOf(config) : undefined }
  })
}

/** Whether a build is the one whose stylesheet is to be split. */
export function isSplit(state: State, { environment }: Rollup.PluginContext): boolean {
  const { isOn, framework } = setupOf(state)
  return isOn && environment.config.consumer === (framework?.splitsOnServer ? "server" : "client")
}

function report(state: State, text: string): void {
  const { logger, logLevel } = state.config
  const isMuted = setupOf(state).framework?.mutesVite && logLevel === "warn"
  ;(isMuted ? console : logger).info(`\n[tailfold] ${text}`)
}

const idsIn = (chunks: Record<string, Chunk>): string[] =>
  Object.values(chunks).flatMap(({ moduleIds }) => moduleIds)

/** The id of the Tailwind entry, if Vite can load other stylesheets after it. */
function requireStylesheet(
  state: State,
  { environment }: Rollup.PluginContext,
  ids: string[],
): string {
  const { build, plugins } = environment.config
  const [id, other] = [...state.stylesheets.keys()].filter((each) => ids.includes(each))
  const { framework } = setupOf(state)
  if (!id)
    throw new Refusal(
      framework?.whyNoEntry?.(environment.name) ?? "no script imports the Tailwind entry",
    )
  if (other) throw new Refusal("the app loads the Tailwind entry twice, or has two")
  if (/[?&]inline\b/.test(id) || (LINKED_ID.test(id) && !framework?.linksUrl))
    throw new Refusal("the Tailwind entry is imported with `?url` or `?inline`")
  if (!build.cssCodeSplit) throw new Refusal("`build.cssCodeSplit` is off")
  const { output } = build.rollupOptions
  if (Array.isArray(output) || plugins.some(({ name }) => name.startsWith("vite:legacy")))
    throw new Refusal("the build has several outputs")
  return id
}

/** Thins the entry, before Vite writes it, and gives each chunk's sheet. */
async function split(
  state: State,
  context: Rollup.PluginContext,
  chunks: Record<string, Chunk>,
): Promise<Sheets> {
  const { config, options, steps } = state
  const { framework } = setupOf(state)
  if (!framework && !buildsOnlyPages(config))
    throw new Refusal(
      "under Vite, tailfold can only split a single build of HTML pages, or a framework that it knows",
    )
  const id = requireStylesheet(state, context, idsIn(chunks))
  const graph = new ChunkGraph(context, chunks, id)
  framework?.check?.(graph)
  const { entry, routes } = framework
    ? findFrameworkRoutes(graph, config.root, framework)
    : findLazyRoutes(graph, config.root)
  const codeOf = ({ modules }: Chunk): { file: string; code: string }[] =>
    Object.entries(modules).map(([each, { code }]) => ({
      file: path.normalize(fileOf(each)),
      code: code ?? "",
    }))
  const finished = await steps.split(fileOf(id), {
    css: state.stylesheets.get(id) as string,
    bases: basesOf(config),
    chunks: new Map(graph.all.map((chunk) => [chunk.fileName, codeOf(chunk)])),
    entry,
    routes: routes.map(({ chunk, ...route }) => route),
    server: framework?.server,
    // The app may put its own link anywhere.
    mayLead: LINKED_ID.test(id) || framework?.mayLead?.(graph),
    keepsUnused: options.prune === false,
  })
  report(state, finished.summary)
  if (finished.entry === undefined) return new Map()
  await replaceStylesheet(context, id, finished.entry)
  if (LINKED_ID.test(id)) linkedEntries.set(id, finished.entry)
  return new Map(routes.map(({ name, chunk }) => [chunk.fileName, finished.sheets.get(name) ?? []]))
}

/** Gives a server's build the entry that the browser's has, so that both have one address for it. */
async function followBrowserBuild(context: Rollup.PluginContext, ids: string[]): Promise<Sheets> {
  for (const [id, css] of linkedEntries)
    if (ids.includes(id)) await replaceStylesheet(context, id, css)
  return new Map()
}

/** Vite links a page's own stylesheets before those that it shares with other pages, as it does the entry. */
function withSheetsLast(html: string, sheets: string[]): string {
  const LINK = /<link rel="stylesheet"[^>]*>/g
  const isSheet = (link: string): number =>
    Number(sheets.some((file) => link.includes(encodeURI(path.basename(file)))))
  const links = [...(html.match(LINK) ?? [])].sort((a, b) => isSheet(a) - isSheet(b))
  return html.replace(LINK, (link) => links.shift() ?? link)
}

/** Gives each lazy chunk the rules that only it needs, as one of the stylesheets that Vite loads with it. */
export function splitCss(state: State): Plugin[] {
  let sheets: Promise<Sheets> | undefined
  const files = new Map<string, string>()
  return [
    addPlaceholders(() => setupOf(state).framework?.splitsOnServer ?? false),
    {
      name: "tailfold:split",
      sharedDuringBuild: true,
      renderStart() {
        sheets = undefined
        files.clear()
        if (this.environment.config.consumer === "client")
          for (const id of state.entries) linkedEntries.delete(id)
      },
      async renderChunk(_, __, ___, { chunks }) {
        if (!setupOf(state).isOn) return null
        sheets ??= isSplit(state, this)
          ? split(state, this, chunks).catch((error) => {
              report(state, describeRefusal(error))
              return new Map()
            })
          : followBrowserBuild(this, idsIn(chunks))
        await sheets
        return null
      },
    },
    {
      name: "tailfold:sheets",
      sharedDuringBuild: true,
      // After Vite's own step, so that a sheet follows the entry if one chunk has both.
      enforce: "post",
      async renderChunk(_, chunk) {
        const emit = (name: string, source: string): string =>
          obtain(files, source, () =>
            this.getFileName(this.emitFile({ type: "asset", name, source })),
          )
        for (const source of (await sheets)?.get(chunk.fileName) ?? [])
          metadataOf(chunk).importedCss.add(emit(`${path.basename(chunk.name)}.css`, source))
        if (this.environment.config.consumer === "server")
          setupOf(state).framework?.finishServerChunk?.(chunk, {
            emit,
            environment: this.environment.name,
            hasEntry: chunk.moduleIds.some((id) => state.stylesheets.has(id)),
            environments: Object.keys(state.config.environments),
          })
        return null
      },
      transformIndexHtml: {
        order: "post",
        handler: (html) => withSheetsLast(html, [...files.values()]),
      },
    },
    ...keepSheetsUnderNuxt(() =>
      setupOf(state).framework?.dropsSheets ? [...files.values()] : [],
    ),
  ]
}
