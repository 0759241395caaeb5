import { compareText } from "../maps.js"
import type { DesignSystem } from "./load.js"

// A name can be defined twice, as when `@utility container` adds to Tailwind's own. Tailwind sorts each
// definition's rule by itself, but tells only the place of the first.

type Compiled = ReturnType<DesignSystem["compileAstNodes"]>[number]

interface Definition extends Compiled {
  name: string
}

/** Tailwind's order among utilities with the same variants. */
function compare(a: Definition, b: Definition): number {
  const [first, second] = [a.propertySort.order, b.propertySort.order]
  let at = 0
  while (at < first.length && first[at] === second[at]) at++
  const rankAt = (order: number[]): number => order[at] ?? Number.MAX_SAFE_INTEGER
  return (
    rankAt(first) - rankAt(second) ||
    b.propertySort.count - a.propertySort.count ||
    compareText(a.name, b.name)
  )
}

function definitionsOf(system: DesignSystem, name: string): Definition[] {
  return system
    .parseCandidate(name)
    .flatMap((candidate) => system.compileAstNodes(candidate).map((each) => ({ ...each, name })))
    .sort(compare)
}

function propertiesIn(node: Compiled["node"]): string[] {
  if (node.kind === "declaration") return [node.property]
  return "nodes" in node ? node.nodes.flatMap(propertiesIn) : []
}

/**
 * For each property that only a later definition of a name sets, how many names of its `run` Tailwind
 * prints before it. The run has the names with the same variants, in order.
 */
export function placeLaterRules(
  system: DesignSystem,
  name: string,
  run: string[],
): Map<string, number> | undefined {
  const [first, ...later] = definitionsOf(system, name)
  if (!first || later.length === 0) return undefined
  const places = new Map<string, number>()
  const early = new Set(propertiesIn(first.node))
  for (const definition of later) {
    let [low, high] = [0, run.length]
    while (low < high) {
      const middle = (low + high) >> 1
      const [other = definition] = definitionsOf(system, run[middle] as string)
      if (compare(other, definition) < 0) low = middle + 1
      else high = middle
    }
    for (const property of propertiesIn(definition.node))
      if (!early.has(property)) places.set(property, low)
  }
  return places
}
