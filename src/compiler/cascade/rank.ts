import { type Diagnostic, displayPlace, errorAt, type Place } from "../errors/diagnostic.js"
import type { Collection, Constraint } from "../flow/collect.js"
import { obtain } from "../maps.js"
import { type List, placeOfList } from "../read/list.js"

/** For each class, the classes that replace it, and where that is asked for. */
type Graph = Map<string, Map<string, Place>>

/** Odd bands are for classes that building on something has moved between these. */
const BANDS = { variants: 0, cx: 2, tw: 4 }
const BAND_WIDTH = 1e9

function link(
  graph: Graph,
  { groups, place }: Constraint,
  reach: number,
  accept: (a: string, b: string) => boolean,
): void {
  for (const [index, group] of groups.entries()) {
    for (const a of group)
      for (let later = index + 1; later < groups.length && later <= index + reach; later++)
        for (const b of groups[later] as string[])
          if (a !== b && accept(a, b)) obtain(graph, a, () => new Map()).set(b, place)
  }
}

/** A topological order. Classes on a cycle, or behind one, are left out. */
function sort(names: Iterable<string>, graph: Graph): string[] {
  const waiting = new Map<string, number>()
  for (const next of graph.values())
    for (const name of next.keys()) waiting.set(name, (waiting.get(name) ?? 0) + 1)
  const sorted = [...names].filter((name) => !waiting.has(name))
  for (const name of sorted) {
    for (const next of graph.get(name)?.keys() ?? []) {
      const count = (waiting.get(next) as number) - 1
      waiting.set(next, count)
      if (count === 0) sorted.push(next)
    }
  }
  return sorted
}

/** Reports one cycle among the classes that could not be sorted. */
function describeCycle(stuck: Set<string>, graph: Graph, classes: Map<string, List>): Diagnostic[] {
  const before = new Map<string, string>()
  for (const name of stuck) for (const next of graph.get(name)?.keys() ?? []) before.set(next, name)
  const walk = new Set<string>()
  let name = [...stuck][0] as string
  for (; !walk.has(name); name = before.get(name) as string) walk.add(name)
  const cycle = [...walk].slice([...walk].indexOf(name))
  const show = (each: string): string => {
    const list = classes.get(each) as List
    const text = list.utilities.join(" ")
    return `\`${text.length > 40 ? `${text.slice(0, 40)}…` : text}\` (${displayPlace(placeOfList(list))})`
  }
  const edges = cycle
    .map((winner) => ({ winner, loser: before.get(winner) as string }))
    .map((edge) => ({ ...edge, place: graph.get(edge.loser)?.get(edge.winner) as Place }))
  return edges.map(({ winner, loser, place }, index) => {
    const others = edges
      .filter((_, other) => other !== index)
      .map((edge) => displayPlace(edge.place))
    return errorAt(
      place,
      `Here ${show(winner)} must replace ${show(loser)}, but ${others.join(" and ")} asks for the opposite order, and one stylesheet cannot have both.`,
      "Use one order everywhere, or give one list a level. Equal lists may share a class: to part two, reorder the utilities of one.",
    )
  })
}

/**
 * Ranks the classes: of two on one element, the higher rank replaces the lower. The order is
 * `variants`, `cx`, `tw`, except where something builds on a class of a higher kind. The two then
 * move to just below the rest of that kind, which keeps them in order with every other class.
 */
export function rankClasses(
  { classes, constraints }: Pick<Collection, "classes" | "constraints">,
  clashes: (a: string[], b: string[]) => boolean,
  diagnostics: Diagnostic[],
): Map<string, number> {
  const listOf = (name: string): List => classes.get(name) as List
  let graph: Graph = new Map()
  for (const constraint of constraints) link(graph, constraint, 1, () => true)
  let sorted = sort(classes.keys(), graph)

  if (sorted.length < classes.size) {
    // A cycle only matters between classes that clash, so link just those and try again.
    const free = new Set(sorted)
    const matters = (a: string, b: string): boolean =>
      free.has(a) ||
      (listOf(a).level === listOf(b).level && clashes(listOf(a).utilities, listOf(b).utilities))
    graph = new Map()
    for (const constraint of constraints) link(graph, constraint, Number.POSITIVE_INFINITY, matters)
    sorted = sort(classes.keys(), graph)
    const placed = new Set(sorted)
    const stuck = new Set([...classes.keys()].filter((name) => !placed.has(name)))
    if (stuck.size > 0) diagnostics.push(...describeCycle(stuck, graph, classes))
  }

  const after = (name: string): Iterable<string> => graph.get(name)?.keys() ?? []
  const bands = new Map<string, number>()
  classes.forEach(({ macro }, name) => void bands.set(name, BANDS[macro]))
  const bandOf = (name: string): number => bands.get(name) as number
  const replaced = sorted.filter((name) => graph.has(name))
  for (const name of replaced)
    for (const next of after(name)) bands.set(next, Math.max(bandOf(next), bandOf(name)))
  for (const name of sorted.toReversed()) {
    const band = bandOf(name)
    let moves = band > BANDS[listOf(name).macro]
    for (const next of after(name)) moves ||= bandOf(next) < band
    if (moves) bands.set(name, band - 1)
  }
  const ranks = new Map<string, number>()
  bands.forEach((band, name) => void ranks.set(name, band * BAND_WIDTH))
  for (const name of replaced) {
    for (const next of after(name))
      ranks.set(next, Math.max(ranks.get(next) as number, (ranks.get(name) as number) + 1))
  }
  return ranks
}
