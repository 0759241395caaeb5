import type { Layer } from "../config/config.js"
import { type Diagnostic, displayPlace, errorAt } from "../errors/diagnostic.js"
import type { Join } from "../flow/joins.js"
import { listOf, stepsOf } from "../flow/pairs.js"
import { compareText, obtain } from "../maps.js"
import { type List, STANDINGS } from "../read/lists/list.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { type Demand, demandOf } from "./conflicts.js"
import { describeList, type Override, type Overrides } from "./overrides.js"

// A class starts at the rank that its own file gives it, so nothing elsewhere can lower it. Where the
// flow analysis shows that it overrides a class of the same rank, the rule of that class leaves it out.
// It only rises where that is not enough.

const KINDS = ["variants", "cx", "tw"]
const RANKS_APART = 1e9

export const startingRankOf = ({ macro, standing }: List): number =>
  (KINDS.indexOf(macro) * STANDINGS.length + STANDINGS.indexOf(standing)) * RANKS_APART

export interface Ranking {
  /** Of two classes on one element, the higher rank replaces the lower. */
  ranks: Map<string, number>
  /** At equal ranks, these decide. */
  overrides: Overrides
  /** For each class, those of its own rank that override it and conflict with it. */
  overriddenBy: Map<string, string[]>
}

export interface RankOptions {
  tailwind: Tailwind
  layer: Layer
  /** Express every override as a rank, which is all that a library's manifest can hold. */
  byRankAlone: boolean
}

/** A class, or what stands between two steps of a chain. */
type Vertex = string | object

interface Edge {
  to: Vertex
  demand(): Demand
}

const MOST_STEPS = 32
const MOST_PAIRS = 4000

/** Leaving every later class out of every earlier rule would grow with the square of such a join. */
export function isChain({ steps, isCut }: Join): boolean {
  let [size, pairs] = [0, 0]
  for (const { length } of steps) {
    pairs += size * length
    size += length
  }
  return Boolean(isCut) || steps.length > MOST_STEPS || pairs > MOST_PAIRS
}

/** The classes of each step. One counts where it first appears. */
export function namesOf(join: Join, layer: Layer): string[][] {
  const seen = new Set<string>()
  return stepsOf(join, layer)
    .map((step) => step.flatMap((origin) => listOf(origin)?.name ?? []))
    .map((names) => names.filter((name) => !seen.has(name) && seen.add(name)))
    .filter((names) => names.length > 0)
}

/** Each vertex that some `starts` lead to, after those that lead to it, as far as cycles allow. */
function sortVertices(starts: Vertex[], edgesOf: (vertex: Vertex) => Edge[]): Vertex[] {
  const finished: Vertex[] = []
  const seen = new Set<Vertex>()
  for (const start of starts) {
    const path = seen.has(start) ? [] : [{ vertex: start, at: 0 }]
    seen.add(start)
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const next = edgesOf(top.vertex)[top.at++]?.to
      if (next === undefined) finished.push(path.pop()?.vertex as Vertex)
      else if (!seen.has(next) && seen.add(next)) path.push({ vertex: next, at: 0 })
    }
  }
  return finished.reverse()
}

/** On a cycle, each pass would raise the ranks again. */
const STRICT_PASSES = 8

function raise(
  ranks: Map<Vertex, number>,
  sorted: Vertex[],
  edgesOf: (vertex: Vertex) => Edge[],
): void {
  for (let [pass, changed] = [0, true]; changed; pass++) {
    changed = false
    for (const vertex of sorted) {
      const rank = ranks.get(vertex) ?? 0
      for (const { to, demand } of edgesOf(vertex)) {
        const before = ranks.get(to) ?? 0
        const needed = before > rank ? "nothing" : demand()
        const after = rank + Number(needed === "higher rank" && pass < STRICT_PASSES)
        if (needed === "nothing" || after <= before) continue
        ranks.set(to, after)
        changed = true
      }
    }
  }
}

function demandFor(override: Override, { tailwind, layer, byRankAlone }: RankOptions): Demand {
  const demand = demandOf(tailwind, layer, override)
  return byRankAlone && demand !== "nothing" ? "higher rank" : demand
}

/** Whether an override holds while both of its classes have their starting ranks. */
export function isServed(override: Override, options: RankOptions): boolean {
  const lead = startingRankOf(override.later) - startingRankOf(override.earlier)
  const demand = lead > 0 ? "nothing" : demandFor(override, options)
  return demand === "nothing" || (demand === "same rank" && lead === 0)
}

interface Graph {
  classes: ReadonlyMap<string, List>
  overrides: Overrides
  /** The classes of each step of each chain. */
  chains: string[][][]
}

/**
 * The ranks of the classes that lie behind `unserved` ones or behind a chain. On a cycle they depend on the
 * order of the walk, which therefore goes by names, and not by the files or by earlier builds.
 */
export function raiseRanks(
  unserved: Iterable<string>,
  { classes, overrides, chains }: Graph,
  options: RankOptions,
): Map<string, number> {
  const edges = new Map<Vertex, Edge[]>()
  const edgesOf = (vertex: Vertex): Edge[] =>
    obtain(edges, vertex, () =>
      [...(overrides.get(vertex as string) ?? [])]
        .sort(([a], [b]) => compareText(a, b))
        .map(([to, override]) => ({ to, demand: () => demandFor(override, options) })),
    )
  const starts = new Set<Vertex>([...unserved].sort())
  for (const steps of chains.toSorted((a, b) => compareText(a.join(";"), b.join(";")))) {
    for (const [index, step] of steps.slice(0, -1).entries()) {
      const link = {}
      for (const name of step) {
        edgesOf(name).push({ to: link, demand: () => "same rank" })
        starts.add(name)
      }
      starts.add(link)
      edges.set(
        link,
        (steps[index + 1] as string[]).map((to) => ({ to, demand: () => "higher rank" })),
      )
    }
  }
  const sorted = sortVertices([...starts], edgesOf)
  const ranks = new Map<Vertex, number>()
  for (const vertex of sorted) {
    const list = classes.get(vertex as string)
    if (list) ranks.set(vertex, startingRankOf(list))
  }
  raise(ranks, sorted, edgesOf)
  for (const vertex of sorted) if (typeof vertex !== "string") ranks.delete(vertex)
  return ranks as Map<string, number>
}

/** Whether each step of a chain has come to rank above the one before. */
export function rises(steps: string[][], ranks: Map<string, number>): boolean {
  let floor = -1
  for (const step of steps) {
    const own = step.map((name) => ranks.get(name) ?? 0)
    if (own.some((rank) => rank <= floor)) return false
    floor = own.reduce((a, b) => Math.max(a, b))
  }
  return true
}

/** The overrides that no ranks can express, because they form a cycle. */
export function refuseCycles(
  { ranks, overrides }: Ranking,
  { tailwind, layer }: RankOptions,
): Diagnostic[] {
  return [...overrides.values()]
    .flatMap((later) => [...later.values()])
    .filter(
      ({ earlier, later }) =>
        (ranks.get(earlier.name) as number) >= (ranks.get(later.name) as number),
    )
    .filter((override) => demandOf(tailwind, layer, override) !== "nothing")
    .map(({ earlier, later, join }) =>
      errorAt(
        join.start,
        `At ${displayPlace(join.place)}, ${describeList(later)} must replace ${describeList(earlier)}, but other places ask for the opposite order, and a library has one order for all its classes.`,
        "Use one order everywhere, or give one list a level.",
      ),
    )
}
