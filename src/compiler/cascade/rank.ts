import type { Layer } from "../config/config.js"
import { type Diagnostic, displayPlace, errorAt } from "../errors/diagnostic.js"
import type { Collection } from "../flow/collect.js"
import type { Join } from "../flow/joins.js"
import { listOf, stepsOf } from "../flow/pairs.js"
import { haveSameItems, obtain } from "../maps.js"
import { type List, STANDINGS } from "../read/lists/list.js"
import { perLayer } from "../tailwind/derived.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Demand } from "./conflicts.js"
import {
  demandOf,
  describeList,
  findOverrides,
  type Override,
  type Overrides,
} from "./overrides.js"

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
function isChain({ steps, isCut }: Join): boolean {
  let [size, pairs] = [0, 0]
  for (const { length } of steps) {
    pairs += size * length
    size += length
  }
  return Boolean(isCut) || steps.length > MOST_STEPS || pairs > MOST_PAIRS
}

/** The classes of each step. One counts where it first appears. */
function namesOf(join: Join, layer: Layer): string[][] {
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
  starts: Vertex[],
  edgesOf: (vertex: Vertex) => Edge[],
): void {
  const sorted = sortVertices(starts, edgesOf)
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

function rankOnce(
  classes: Map<string, List>,
  overrides: Overrides,
  chains: string[][][],
  options: RankOptions,
): Map<string, number> {
  const { tailwind, layer, byRankAlone } = options
  const demandFor = (override: Override): Demand => {
    const demand = demandOf(tailwind, layer, override)
    return byRankAlone && demand !== "nothing" ? "higher rank" : demand
  }
  const edges = new Map<Vertex, Edge[]>()
  const edgesOf = (vertex: Vertex): Edge[] =>
    obtain(edges, vertex, () =>
      Array.from(overrides.get(vertex as string) ?? [], ([to, override]) => ({
        to,
        demand: () => demandFor(override),
      })),
    )
  const ranks = new Map<Vertex, number>()
  for (const [name, list] of classes) ranks.set(name, startingRankOf(list))
  const starts = new Set<Vertex>()
  // Few classes ever rise, and all of those lie behind an override that the starting ranks do not serve.
  for (const [name, later] of overrides) {
    const rank = ranks.get(name) ?? 0
    for (const [to, override] of later) {
      const lead = (ranks.get(to) ?? 0) - rank
      const demand = lead > 0 ? "nothing" : demandFor(override)
      if (demand === "higher rank" || (demand === "same rank" && lead < 0)) starts.add(name)
    }
  }
  for (const steps of chains) {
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
  raise(ranks, [...starts], edgesOf)
  for (const vertex of edges.keys()) if (!classes.has(vertex as string)) ranks.delete(vertex)
  return ranks as Map<string, number>
}

function findOverriders(
  ranks: Map<string, number>,
  overrides: Overrides,
  { tailwind, layer }: RankOptions,
): Ranking["overriddenBy"] {
  const overriddenBy: Ranking["overriddenBy"] = new Map()
  for (const [name, later] of overrides) {
    const rank = ranks.get(name) ?? 0
    for (const [to, override] of later)
      if (ranks.get(to) === rank && demandOf(tailwind, layer, override) !== "nothing")
        obtain(overriddenBy, name, () => []).push(to)
  }
  return overriddenBy
}

function rises(steps: string[][], ranks: Map<string, number>): boolean {
  let floor = -1
  for (const step of steps) {
    const own = step.map((name) => ranks.get(name) ?? 0)
    if (own.some((rank) => rank <= floor)) return false
    floor = own.reduce((a, b) => Math.max(a, b))
  }
  return true
}

/** The overrides that no ranks can express, because they form a cycle. */
function refuseCycles(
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

function rank(
  { classes, joins }: Collection,
  options: RankOptions,
  diagnostics: Diagnostic[],
): Ranking {
  const { tailwind, layer } = options
  const ordered = joins.filter(({ isOrdered }) => isOrdered)
  const chains = new Map(ordered.filter(isChain).map((join) => [join, namesOf(join, layer)]))
  for (;;) {
    const { overrides, contradictions } = findOverrides(
      tailwind,
      layer,
      chains.size > 0 ? ordered.filter((join) => !chains.has(join)) : ordered,
    )
    const ranks = rankOnce(classes, overrides, [...chains.values()], options)
    // A chain that lies on a cycle is taken apart into its pairs.
    const broken = [...chains].filter(([, steps]) => !rises(steps, ranks))
    for (const [join] of broken) chains.delete(join)
    if (broken.length > 0) continue
    for (const contradiction of contradictions) diagnostics.push(contradiction)
    const ranking = { ranks, overrides, overriddenBy: findOverriders(ranks, overrides, options) }
    if (options.byRankAlone) diagnostics.push(...refuseCycles(ranking, options))
    return ranking
  }
}

/** The verdicts on aliased calls are drawn from the same ranking that the sheet then needs. */
const lastRanked = perLayer((): { last?: Remembered } => ({}))

interface Remembered {
  inputs: unknown[]
  ranking: Ranking
  diagnostics: Diagnostic[]
}

export function rankClasses(
  collection: Collection,
  options: RankOptions,
  diagnostics: Diagnostic[],
): Ranking {
  const memory = lastRanked(options.tailwind, options.layer)
  const inputs = [collection.lists, collection.joins, options.byRankAlone]
  if (!memory.last || !haveSameItems(memory.last.inputs, inputs)) {
    const found: Diagnostic[] = []
    memory.last = { inputs, ranking: rank(collection, options, found), diagnostics: found }
  }
  for (const each of memory.last.diagnostics) diagnostics.push(each)
  return memory.last.ranking
}
