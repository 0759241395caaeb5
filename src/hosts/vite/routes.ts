import type { Rollup } from "vite"
import { relativePath } from "../../compiler/files/paths.js"
import type { BundledRoute } from "../../compiler/split/bundle.js"
import { Refusal } from "../../compiler/split/refusal.js"
import { fileOf } from "../shared/ids.js"

export type Chunk = Rollup.RenderedChunk

/** Its server names the stylesheets of each page and layout in the HTML, and its router waits for them. */
export const SVELTEKIT = {
  plugin: /^vite-plugin-sveltekit/,
  /** The modules that it makes for the browser, one for each page, layout and error page. */
  node: /\/generated\/(?:[\w-]+\/)+nodes\/\d+\.js$/,
  component: /[\\/]\+(?:page|layout|error)(?:@[^\\/]*)?\.(?![jt]s$)\w+$/,
  root: /\/routes\/\+layout\.svelte$/,
}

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
  isSvelteKit: boolean,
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
  const fileIn = (chunk: Chunk, pattern: RegExp): string | undefined =>
    loadedWith(chunk)
      .flatMap(({ moduleIds }) => moduleIds)
      .find((id) => pattern.test(id))
  if (isSvelteKit) {
    const routes = all.filter(
      (chunk) =>
        SVELTEKIT.node.test(chunk.facadeModuleId ?? "") && fileIn(chunk, SVELTEKIT.component),
    )
    const isRoot = (chunk: Chunk): boolean => Boolean(fileIn(chunk, SVELTEKIT.root))
    if (!routes.some((chunk) => isRoot(chunk) && hasEntry(chunk)))
      throw new Refusal("src/routes/+layout.svelte does not import the Tailwind entry")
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
  const above = isSvelteKit ? undefined : dominatorsOf([...pages, ...startsIn(withEntry)], loads)

  const names = new Map<Chunk, string>()
  for (const chunk of starts) {
    const file = isSvelteKit
      ? fileIn(chunk, SVELTEKIT.component)
      : (chunk.facadeModuleId ?? chunk.moduleIds.at(-1))
    const name = file ? relativePath(root, fileOf(file)) : chunk.name
    const isTaken = [...names.values()].includes(name)
    names.set(chunk, isTaken ? `${name} (${names.size})` : name)
  }
  const keysOf = (some: Chunk[] = []): string[] => some.map(({ fileName }) => fileName)
  return {
    entry: {
      name: "",
      above: [],
      isPage: !isSvelteKit && pages.length === 0,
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
