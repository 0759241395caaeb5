import type { Layer } from "../config/config.js"
import { type Diagnostic, displayPlace, errorAt } from "../errors/diagnostic.js"
import type { Join } from "../flow/joins.js"
import { listOf, stepsOf } from "../flow/pairs.js"
import { obtain } from "../maps.js"
import { type List, STANDINGS } from "../read/list.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { type Demand, demandBetween } from "./conflicts.js"
import { describeList, findOverrides, type Overrides } from "./overrides.js"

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
  const size = steps.reduce((sum, step) => sum + step.length, 0)
  const pairs = steps.reduce((sum, step) => sum + step.length * (size - step.length), 0) / 2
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

/** Each vertex after those that lead to it, as far as cycles allow. */
function sortVertices(edges: Map<Vertex, Edge[]>): Vertex[] {
  const finished: Vertex[] = []
  const seen = new Set<Vertex>()
  for (const start of edges.keys()) {
    const path = seen.has(start) ? [] : [{ vertex: start, at: 0 }]
    seen.add(start)
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const next = edges.get(top.vertex)?.[top.at++]?.to
      if (next === undefined) finished.push(path.pop()?.vertex as Vertex)
      else if (!seen.has(next) && seen.add(next)) path.push({ vertex: next, at: 0 })
    }
  }
  return finished.reverse()
}

/** On a cycle, each pass would raise the ranks again. */
const STRICT_PASSES = 8

function raise(ranks: Map<Vertex, number>, edges: Map<Vertex, Edge[]>): void {
  const sorted = sortVertices(edges)
  for (let [pass, changed] = [0, true]; changed; pass++) {
    changed = false
    for (const vertex of sorted) {
      const rank = ranks.get(vertex) ?? 0
      for (const { to, demand } of edges.get(vertex) ?? []) {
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
  const edges = new Map<Vertex, Edge[]>()
  for (const [name, later] of overrides) {
    const from = obtain(edges, name, () => [])
    for (const [to, override] of later) {
      let known: Demand | undefined
      const demand = (): Demand => {
        known ??= demandBetween(tailwind, layer, override.earlier, override.later)
        return byRankAlone && known !== "nothing" ? "higher rank" : known
      }
      from.push({ to, demand })
    }
  }
  for (const steps of chains) {
    for (const [index, step] of steps.slice(0, -1).entries()) {
      const link = {}
      for (const name of step)
        obtain(edges, name, () => []).push({ to: link, demand: () => "same rank" })
      edges.set(
        link,
        (steps[index + 1] as string[]).map((to) => ({ to, demand: () => "higher rank" })),
      )
    }
  }
  const ranks = new Map<Vertex, number>()
  for (const [name, list] of classes) ranks.set(name, startingRankOf(list))
  raise(ranks, edges)
  return new Map([...classes.keys()].map((name) => [name, ranks.get(name) as number]))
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
    .filter(({ earlier, later }) => demandBetween(tailwind, layer, earlier, later) !== "nothing")
    .map(({ earlier, later, join }) =>
      errorAt(
        join.start,
        `At ${displayPlace(join.place)}, ${describeList(later)} must replace ${describeList(earlier)}, but other places ask for the opposite order, and a library has one order for all its classes.`,
        "Use one order everywhere, or give one list a level.",
      ),
    )
}

export function rankClasses(
  classes: Map<string, List>,
  joins: Join[],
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
      ordered.filter((join) => !chains.has(join)),
    )
    const ranks = rankOnce(classes, overrides, [...chains.values()], options)
    // A chain that lies on a cycle is taken apart into its pairs.
    const broken = [...chains].filter(([, steps]) => !rises(steps, ranks))
    for (const [join] of broken) chains.delete(join)
    if (broken.length > 0) continue
    for (const contradiction of contradictions) diagnostics.push(contradiction)
    if (options.byRankAlone) diagnostics.push(...refuseCycles({ ranks, overrides }, options))
    return { ranks, overrides }
  }
}
