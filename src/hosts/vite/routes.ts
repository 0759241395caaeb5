import type { Rollup } from "vite"
import { relativePath } from "../../compiler/files/paths.js"
import type { BundledRoute } from "../../compiler/split/bundle.js"
import { Refusal } from "../../compiler/split/refusal.js"
import { fileOf } from "../shared/ids.js"

export type Chunk = Rollup.RenderedChunk

/** A framework whose server names the stylesheets of each route's chunk in its HTML. */
export interface Framework {
  plugin: RegExp
  /** The modules from which it makes the chunks of its routes. */
  route: RegExp
  /** The file that is around every page. */
  root: RegExp
}

export const FRAMEWORKS: Framework[] = [
  {
    plugin: /^vite-plugin-sveltekit/,
    route: /\/generated\/(?:[\w-]+\/)+nodes\/\d+\.js$/,
    root: /\/routes\/\+layout\.svelte$/,
  },
  {
    plugin: /^react-router$/,
    route: /\?__react-router-build-client-route$/,
    root: /\/root\.[jt]sx?$/,
  },
]

export interface ChunkRouting {
  entry: BundledRoute
  routes: (BundledRoute & { chunk: Chunk })[]
}

/** Some chunks, and all that `next` leads to from them. */
function closure(starts: Chunk[], next: (chunk: Chunk) => Chunk[]): Chunk[] {
  const found = new Set(starts)
  for (const chunk of found) for (const each of next(chunk)) found.add(each)
  return [...found]
}

/** For each start, those through which every way from the `roots` to it goes. */
function dominatorsOf(roots: Chunk[], loads: Map<Chunk, Chunk[]>): Map<Chunk, Chunk[]> {
  const above = new Map<Chunk, Chunk[]>(roots.map((root) => [root, []]))
  const open = [...roots]
  for (let parent = open.pop(); parent; parent = open.pop()) {
    const way = [...(above.get(parent) ?? []), parent]
    for (const child of loads.get(parent) ?? []) {
      const known = above.get(child)
      const common = known?.filter((each) => way.includes(each)) ?? way
      if (known?.length === common.length) continue
      above.set(child, common)
      open.push(child)
    }
  }
  return above
}

/** Finds the chunks that can bring a sheet. `stylesheet` is the id of the Tailwind entry. */
export function findRoutes(
  chunks: Record<string, Chunk>,
  stylesheet: string,
  root: string,
  framework: Framework | undefined,
): ChunkRouting {
  const all = Object.values(chunks)
  const named = (names: string[]): Chunk[] => names.flatMap((name) => chunks[name] ?? [])
  const loadedWith = (chunk: Chunk): Chunk[] => closure([chunk], ({ imports }) => named(imports))
  const hasEntry = (chunk: Chunk): boolean =>
    loadedWith(chunk).some(({ moduleIds }) => moduleIds.includes(stylesheet))
  const entries = all.filter(({ isEntry }) => isEntry)
  const lazy = new Set(all.flatMap(({ dynamicImports }) => named(dynamicImports)))

  // A sheet has to come after the entry, and must not style a page that has no Tailwind.
  let starts: Chunk[]
  let pages: Chunk[] = []
  if (framework) {
    const routes = all.filter(({ facadeModuleId }) => framework.route.test(facadeModuleId ?? ""))
    const isRoot = (chunk: Chunk): boolean =>
      loadedWith(chunk).some(({ moduleIds }) => moduleIds.some((id) => framework.root.test(id)))
    if (!routes.some((chunk) => isRoot(chunk) && hasEntry(chunk)))
      throw new Refusal("the layout that is around every page does not import the Tailwind entry")
    // A server does not say which lazy components it has rendered, so they go with their route.
    starts = routes.filter((chunk) => !isRoot(chunk))
  } else {
    const unstyled = closure(
      entries.filter((chunk) => !hasEntry(chunk)),
      (chunk) => named([...chunk.imports, ...chunk.dynamicImports]),
    )
    pages = entries.length > 1 ? entries.filter(hasEntry) : []
    starts = [...pages, ...[...lazy].filter((chunk) => !chunk.isEntry && !unstyled.includes(chunk))]
  }
  if (starts.length === 0) throw new Refusal("the app has no lazy chunk that could bring a sheet")

  const isOwn = (chunk: Chunk): boolean => !starts.includes(chunk)
  const shownBy = (from: Chunk[]): Chunk[] =>
    closure(from, (chunk) => [
      ...named(chunk.imports),
      ...named(chunk.dynamicImports).filter(isOwn),
    ])
  const shown = new Map(starts.map((chunk) => [chunk, shownBy([chunk])]))
  const startsIn = (some: Chunk[]): Chunk[] =>
    some.flatMap(({ dynamicImports }) => named(dynamicImports)).filter((chunk) => !isOwn(chunk))
  const inRoutes = new Set([...shown.values()].flat())
  const withEntry = shownBy(
    all.filter((chunk) => isOwn(chunk) && (chunk.isEntry || !inRoutes.has(chunk))),
  )
  const loads = new Map([...shown].map(([chunk, some]) => [chunk, startsIn(some)]))
  const above = framework ? undefined : dominatorsOf([...pages, ...startsIn(withEntry)], loads)

  const names = new Map<Chunk, string>()
  for (const chunk of starts) {
    const files = [chunk.facadeModuleId ?? [], chunk.moduleIds.toReversed()].flat().map(fileOf)
    const file = files.find((each) => !/\/generated\//.test(each))
    const name = file ? relativePath(root, file) : chunk.name
    const isTaken = [...names.values()].includes(name)
    names.set(chunk, isTaken ? `${name} (${names.size})` : name)
  }
  const keysOf = (some: Chunk[] = []): string[] => some.map(({ fileName }) => fileName)
  return {
    entry: {
      name: "",
      above: [],
      isPage: !framework && pages.length === 0,
      chunks: keysOf(withEntry),
    },
    routes: starts.map((chunk) => ({
      chunk,
      name: names.get(chunk) as string,
      isPage: true,
      above: (above?.get(chunk) ?? []).map((each) => names.get(each) as string),
      chunks: keysOf(shown.get(chunk)),
    })),
  }
}
