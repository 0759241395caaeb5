import { relativePath } from "../../compiler/files/paths.js"
import type { BundledRoute } from "../../compiler/split/bundle.js"
import { Refusal } from "../../compiler/split/refusal.js"
import { fileOf } from "../shared/ids.js"
import { type Chunk, type ChunkGraph, closure } from "./chunk-graph.js"
import type { Framework } from "./frameworks.js"

export interface ChunkRouting {
  entry: BundledRoute
  routes: (BundledRoute & { chunk: Chunk })[]
}

/** A chunk that brings a sheet. */
interface Start {
  /** The module after which it is named. */
  id: string | undefined
  isPage: boolean
}

/** The chunks whose code each start can show, and those that go with the entry. */
interface Shown {
  byStart: Map<Chunk, Chunk[]>
  withEntry: Chunk[]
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

function findShown(graph: ChunkGraph, starts: Map<Chunk, Start>): Shown {
  if (starts.size === 0) throw new Refusal("the app has no lazy chunk that could bring a sheet")
  const isOwn = (chunk: Chunk): boolean => !starts.has(chunk)
  const shownBy = (from: Chunk[]): Chunk[] =>
    closure(from, (chunk) => [
      ...graph.named(chunk.imports),
      ...graph.named(chunk.dynamicImports).filter(isOwn),
    ])
  const byStart = new Map([...starts.keys()].map((chunk) => [chunk, shownBy([chunk])]))
  const inRoutes = new Set([...byStart.values()].flat())
  const withEntry = shownBy(
    graph.all.filter((chunk) => isOwn(chunk) && (chunk.isEntry || !inRoutes.has(chunk))),
  )
  return { byStart, withEntry }
}

function routingOf(
  root: string,
  starts: Map<Chunk, Start>,
  { byStart, withEntry }: Shown,
  above?: Map<Chunk, Chunk[]>,
): ChunkRouting {
  const names = new Map<Chunk, string>()
  for (const [chunk, { id }] of starts) {
    const name = id ? relativePath(root, fileOf(id)) : chunk.name
    const isTaken = [...names.values()].includes(name)
    names.set(chunk, isTaken ? `${name} (${names.size})` : name)
  }
  const keysOf = (some: Chunk[] = []): string[] => some.map(({ fileName }) => fileName)
  return {
    entry: { name: "", above: [], isPage: false, chunks: keysOf(withEntry) },
    routes: [...starts].map(([chunk, { isPage }]) => ({
      chunk,
      name: names.get(chunk) as string,
      isPage,
      above: (above?.get(chunk) ?? []).map((each) => names.get(each) as string),
      chunks: keysOf(byStart.get(chunk)),
    })),
  }
}

/** In an app of HTML pages, each lazy chunk brings a sheet, and so does each page if there are several. */
export function findLazyRoutes(graph: ChunkGraph, root: string): ChunkRouting {
  const entries = graph.entries()
  // A sheet has to come after the entry, and must not style a page that has no Tailwind.
  const unstyled = closure(
    entries.filter((chunk) => !graph.hasEntry(chunk)),
    (chunk) => graph.named([...chunk.imports, ...chunk.dynamicImports]),
  )
  const pages = entries.length > 1 ? entries.filter((chunk) => graph.hasEntry(chunk)) : []
  const lazy = graph.lazy().filter((chunk) => !chunk.isEntry && !unstyled.includes(chunk))
  const starts = new Map<Chunk, Start>()
  for (const chunk of [...pages, ...lazy])
    starts.set(chunk, { id: chunk.facadeModuleId ?? chunk.moduleIds.at(-1), isPage: true })

  const shown = findShown(graph, starts)
  const startsIn = (some: Chunk[]): Chunk[] =>
    graph.named(some.flatMap((each) => each.dynamicImports)).filter((each) => starts.has(each))
  const loads = new Map([...shown.byStart].map(([chunk, some]) => [chunk, startsIn(some)]))
  const above = dominatorsOf([...pages, ...startsIn(shown.withEntry)], loads)
  const { entry, routes } = routingOf(root, starts, shown, above)
  return { entry: { ...entry, isPage: pages.length === 0 }, routes }
}

/** A server may not say which lazy components it has rendered, so only a framework's routes bring sheets. */
export function findFrameworkRoutes(
  graph: ChunkGraph,
  root: string,
  { routeOf, shell, isPage }: Framework,
): ChunkRouting {
  const always = graph.loadedWith(...(shell?.chunks(graph) ?? []))
  if (shell && !always.some(({ moduleIds }) => moduleIds.includes(graph.stylesheet)))
    throw new Refusal(`${shell.name} does not import the Tailwind entry`)
  const starts = new Map<Chunk, Start>()
  for (const chunk of graph.all) {
    const id = routeOf(chunk, graph)
    if (id && (shell ? !always.includes(chunk) : graph.hasEntry(chunk)))
      starts.set(chunk, { id, isPage: isPage?.(chunk) ?? true })
  }
  return routingOf(root, starts, findShown(graph, starts))
}
