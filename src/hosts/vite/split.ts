import path from "node:path"
import type { Plugin, Rollup } from "vite"
import { findPackage } from "../../compiler/config/package.js"
import { obtain } from "../../compiler/maps.js"
import { describeRefusal, Refusal } from "../../compiler/split/refusal.js"
import { fileOf } from "../shared/ids.js"
import { basesOf } from "./config.js"
import { type Chunk, findRoutes, SVELTEKIT } from "./routes.js"
import type { State } from "./state.js"
import { buildsOnlyPages, replaceStylesheet } from "./unused.js"

function wantsSplit({ config, options, isLibrary, isTest }: State): boolean {
  const root = path.resolve(config.root, options.root ?? ".")
  return config.command === "build" && !isLibrary && !isTest && findPackage(root).config.split
}

/** Whether a build is the one whose stylesheet is to be split. */
export const isSplit = (state: State, { environment }: Rollup.PluginContext): boolean =>
  environment.config.consumer === "client" && wantsSplit(state)

const usesSvelteKit = ({ config }: State): boolean =>
  config.plugins.some(({ name }) => SVELTEKIT.plugin.test(name))

function metadataOf({ viteMetadata }: Chunk): NonNullable<Chunk["viteMetadata"]> {
  if (viteMetadata) return viteMetadata
  throw new Error(
    "tailfold does not know this release of Vite: a chunk has no list of stylesheets.",
  )
}

/** The id of the Tailwind entry, if Vite can load other stylesheets after it. */
function requireStylesheet(
  { stylesheets }: State,
  { environment }: Rollup.PluginContext,
  ids: string[],
): string {
  const { build, plugins } = environment.config
  const [id, other] = [...stylesheets.keys()].filter((each) => ids.includes(each))
  if (!id) throw new Refusal("no script imports the Tailwind entry")
  if (other) throw new Refusal("the app loads the Tailwind entry twice, or has two")
  if (/[?&](?:inline|transform-only)\b/.test(id))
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
): Promise<Map<string, string[]>> {
  const { config, options, steps } = state
  const isSvelteKit = usesSvelteKit(state)
  if (!isSvelteKit && !buildsOnlyPages(config))
    throw new Refusal(
      "under Vite, tailfold can only split a single build of HTML pages or of SvelteKit",
    )
  const id = requireStylesheet(
    state,
    context,
    Object.values(chunks).flatMap(({ moduleIds }) => moduleIds),
  )
  const { entry, routes } = findRoutes(chunks, id, config.root, isSvelteKit)
  const codeOf = ({ modules }: Chunk): { file: string; code: string }[] =>
    Object.entries(modules).map(([each, { code }]) => ({ file: fileOf(each), code: code ?? "" }))
  const finished = await steps.split(fileOf(id), {
    css: state.stylesheets.get(id) as string,
    bases: basesOf(config),
    chunks: new Map(Object.values(chunks).map((chunk) => [chunk.fileName, codeOf(chunk)])),
    entry,
    routes: routes.map(({ chunk, ...route }) => route),
    rendered: isSvelteKit ? SVELTEKIT.component : undefined,
    keepsUnused: options.prune === false,
  })
  config.logger.info(`\n[tailfold] ${finished.summary}`)
  if (finished.entry !== undefined) await replaceStylesheet(context, id, finished.entry)
  return new Map(routes.map(({ name, chunk }) => [chunk.fileName, finished.sheets.get(name) ?? []]))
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
  let sheets: Promise<Map<string, string[]>> | undefined
  const files = new Map<string, string>()
  return [
    {
      name: "tailfold:split",
      sharedDuringBuild: true,
      renderStart() {
        sheets = undefined
        files.clear()
      },
      async renderChunk(_, __, ___, { chunks }) {
        if (!sheets && !isSplit(state, this)) return null
        sheets ??= split(state, this, chunks).catch((error) => {
          state.config.logger.info(`\n[tailfold] ${describeRefusal(error)}`)
          return new Map()
        })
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
        // SvelteKit links a page's stylesheets only if the server's build of that page has some asset too.
        const isRendered =
          this.environment.config.consumer === "server" &&
          SVELTEKIT.component.test(chunk.facadeModuleId ?? "")
        if (isRendered && usesSvelteKit(state) && wantsSplit(state))
          metadataOf(chunk).importedAssets.add(
            emit("tailfold.txt", "This page has a sheet of its own.\n"),
          )
        return null
      },
      transformIndexHtml: {
        order: "post",
        handler: (html) => withSheetsLast(html, [...files.values()]),
      },
    },
  ]
}
