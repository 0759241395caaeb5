import type { ResolvedConfig } from "vite"
import type { Server } from "../../compiler/split/bundle.js"
import { Refusal } from "../../compiler/split/refusal.js"
import { fileOf } from "../shared/ids.js"
import { ASTRO_PAGE, PLACEHOLDER } from "./astro-placeholders.js"
import { type Chunk, type ChunkGraph, metadataOf } from "./chunk-graph.js"

/** A framework whose server names the stylesheets of each route in the HTML, and whose router loads them. */
export interface Framework {
  plugin: RegExp
  server: Server
  /** Whether the browser gets the stylesheets of the server's build. */
  splitsOnServer?: boolean
  /** Whether its apps link the entry by hand, with the address that `?url` gives. */
  linksUrl?: boolean
  /** Whether it turns Vite's messages down to warnings, to print its own. */
  mutesVite?: boolean
  /** Whether it drops the stylesheets of a chunk whose `<style>` it inlines. */
  dropsSheets?: boolean
  /** The route's module, if the framework links a chunk's stylesheets wherever it shows that route. */
  routeOf(chunk: Chunk, graph: ChunkGraph): string | undefined
  /** What every page loads, and so has to import the entry. Without it, each page imports the entry. */
  shell?: { name: string; chunks(graph: ChunkGraph): Chunk[] }
  /** Whether a chunk counts as a page. Most do. */
  isPage?(chunk: Chunk): boolean
  /** Whether a sheet may come before the entry. */
  mayLead?(graph: ChunkGraph): boolean
  /** Refuses the set-ups in which a page would not get the right stylesheets. */
  check?(graph: ChunkGraph): void
  /** Why a build may lack the entry, if not because nothing imports it. */
  whyNoEntry?(environment: string): string
  /** Adds what the framework needs in a chunk of the server's build to link the right stylesheets. */
  finishServerChunk?(chunk: Chunk, build: ServerBuild): void
}

interface ServerBuild {
  /** Adds an asset, and gives its file name. */
  emit(name: string, source: string): string
  environment: string
  environments: string[]
  /** Whether the chunk holds the Tailwind entry. */
  hasEntry: boolean
}

const idIn = (chunks: Chunk[], pattern: RegExp): string | undefined =>
  chunks.flatMap(({ moduleIds }) => moduleIds).find((id) => pattern.test(id))

const facadeIf = ({ facadeModuleId: id }: Chunk, pattern: RegExp): string | undefined =>
  id && pattern.test(id) ? id : undefined

/** The modules that SvelteKit makes for the browser, one for each page, layout and error page. */
const SVELTEKIT_NODE = /\/generated\/(?:[\w-]+\/)+nodes\/\d+\.js$/
const SVELTEKIT_COMPONENT = /[\\/]\+(?:page|layout|error)(?:@[^\\/]*)?\.(?![jt]s$)\w+$/

const SVELTEKIT: Framework = {
  plugin: /^vite-plugin-sveltekit/,
  server: { rendered: SVELTEKIT_COMPONENT },
  routeOf: (chunk, graph) =>
    facadeIf(chunk, SVELTEKIT_NODE) && idIn(graph.loadedWith(chunk), SVELTEKIT_COMPONENT),
  shell: {
    name: "src/routes/+layout.svelte",
    chunks: (graph) =>
      graph.all.filter(
        (chunk) =>
          facadeIf(chunk, SVELTEKIT_NODE) &&
          idIn(graph.loadedWith(chunk), /\/routes\/\+layout\.svelte$/),
      ),
  },
  // It links a page's stylesheets only if the server's build of that page has some asset too.
  finishServerChunk(chunk, { emit }) {
    if (!facadeIf(chunk, SVELTEKIT_COMPONENT)) return
    const file = emit("tailfold.txt", "This page has a sheet of its own.\n")
    metadataOf(chunk).importedAssets.add(file)
  },
}

const NUXT: Framework = {
  plugin: /^nuxt:/,
  server: {},
  mutesVite: true,
  dropsSheets: true,
  // The server looks up each component that it has rendered in the manifest.
  routeOf: (chunk) => facadeIf(chunk, /^(?!.*\/node_modules\/).*\/(?:pages|layouts)\/.+\.vue$/),
  shell: { name: "the `css` option of nuxt.config", chunks: (graph) => graph.entries() },
  isPage: (chunk) => Boolean(facadeIf(chunk, /\/pages\//)),
  whyNoEntry: () =>
    "Nuxt does not link the Tailwind entry. Name it in the `css` option of nuxt.config, and do not set `features.inlineStyles` to true",
  check(graph) {
    if (graph.importersOf(graph.stylesheet).some((id) => id.includes(".vue")))
      throw new Refusal(
        "Nuxt inlines a stylesheet that a component imports. Name the Tailwind entry in the `css` option of nuxt.config instead",
      )
    if (graph.codeOf(/\/app\/components\/nuxt-island\.js$/))
      throw new Refusal("it is not known which pages show Nuxt's server components")
  },
}

const REACT_ROUTER: Framework = {
  plugin: /^react-router$/,
  server: { dropsCode: true, unloadsSheets: true },
  linksUrl: true,
  routeOf: (chunk) => facadeIf(chunk, /\?__react-router-build-client-route$/),
  shell: {
    name: "the root route",
    chunks(graph) {
      const depthOf = (chunk: Chunk): number => fileOf(chunk.facadeModuleId ?? "").split("/").length
      const roots = graph.all
        .filter((chunk) => facadeIf(chunk, /\/root\.\w+\?__react-router-build-client-route$/))
        .sort((a, b) => depthOf(a) - depthOf(b))
      const clients = graph.all.filter((chunk) => facadeIf(chunk, /\/entry\.client\.\w+$/))
      return [...roots.slice(0, 1), ...clients]
    },
  },
  isPage: ({ exports }) => exports.includes("default"),
  // A stylesheet that a lazy chunk also imports is linked a second time.
  mayLead: (graph) => graph.lazy().some((chunk) => graph.hasEntry(chunk)),
}

const TANSTACK_START: Framework = {
  plugin: /^tanstack-start-core:/,
  server: { dropsCode: true },
  linksUrl: true,
  routeOf: (chunk) => idIn([chunk], /[?&]tsr-split=/),
  shell: { name: "the root route", chunks: (graph) => graph.entries() },
  isPage: (chunk) => Boolean(idIn([chunk], /[?&]tsr-split=.*\bcomponent\b/)),
  check(graph) {
    // Vite does not load a stylesheet that the page has, so the router must not take it away later.
    if (!graph.codeOf(/\/@tanstack\/react-router\/.*\/Asset\.js$/).includes("precedence"))
      throw new Refusal(
        "this release of TanStack's router takes stylesheets off the page that the next route may need. Use the latest for React",
      )
  },
}

const ASTRO: Framework = {
  plugin: /^astro:/,
  server: { rendered: ASTRO_PAGE, dropsCode: true, unloadsSheets: true },
  splitsOnServer: true,
  routeOf: (chunk, graph) =>
    chunk.moduleIds.find((id) => {
      const [importer = ""] = graph.importersOf(id)
      const isAstro5 = importer.includes("@astro-page:")
      return isAstro5 || (importer.includes("virtual:astro:page:") && idIn([chunk], PLACEHOLDER))
    }),
  whyNoEntry: (environment) =>
    `no page of Astro's \`${environment}\` build imports the Tailwind entry`,
  // Pages that are rendered on demand have a build and a split of their own. Astro would take its
  // entry for that of the prerendered pages, unless the chunk has a second stylesheet.
  finishServerChunk(chunk, { emit, environment, environments, hasEntry }) {
    if (hasEntry && environment === "ssr" && environments.includes("prerender"))
      metadataOf(chunk).importedCss.add(emit("tailfold.css", "/* On demand */"))
  },
  // It sorts a page's stylesheets by the place of their imports, and the page's own come first.
  mayLead: () => true,
  check(graph) {
    if (graph.importersOf(graph.stylesheet).some((id) => /\.(?:[jt]sx|vue|svelte)$/.test(id)))
      throw new Refusal(
        "an island may load the Tailwind entry a second time. Import it from an .astro file instead",
      )
  },
}

const FRAMEWORKS = [SVELTEKIT, NUXT, REACT_ROUTER, TANSTACK_START, ASTRO]

/** None for React Server Components, whose plugin links stylesheets in its own way. */
export function frameworkOf({ plugins }: ResolvedConfig): Framework | undefined {
  const has = (pattern: RegExp): boolean => plugins.some(({ name }) => pattern.test(name))
  return has(/^rsc(?::|$)/) ? undefined : FRAMEWORKS.find(({ plugin }) => has(plugin))
}
