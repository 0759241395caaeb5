import { type Diagnostic, displayPlace, errorAt, type Place } from "../errors/diagnostic.js"
import { compareText } from "../maps.js"
import { type List, placeOfList } from "../read/list.js"
import type { ResolveImport } from "../scan/resolve.js"
import type { DefinitionFlow } from "./flow.js"
import { Follower } from "./follow.js"
import { inherit, type Responsive } from "./inheritance.js"
import type { Module } from "./module.js"
import type { Modules } from "./modules.js"

/** Groups of classes that meet on one element. Each group replaces the ones before it. */
export interface Constraint {
  groups: string[][]
  place: Place
}

/** Everything that the sources say about the stylesheet. It needs no Tailwind. */
export interface Collection {
  /** The files that bear on the stylesheet by themselves. */
  modules: Module[]
  /** Every list that is written anywhere. */
  lists: List[]
  /** One list for each class: the first by file and offset. */
  classes: Map<string, List>
  constraints: Constraint[]
  responsive: Responsive[]
  diagnostics: Diagnostic[]
}

/** Stands in for `inherit`, where a parent may be in a precompiled library. */
type Inherit = (flow: DefinitionFlow, diagnostics: Diagnostic[]) => Responsive | undefined

function collision(list: List, other: List): Diagnostic {
  return errorAt(
    placeOfList(list),
    `This list and the one at ${displayPlace(placeOfList(other))} differ, but both hash to \`${list.name}\`.`,
    'Set a "hashLength" of 8 or more in the "tailfold" key of package.json, or reorder the utilities of either list.',
  )
}

export function collect(modules: Modules, resolve: ResolveImport, complete?: Inherit): Collection {
  const follower = new Follower(modules, resolve)
  const sorted = modules.sources().sort((a, b) => compareText(a.source.file, b.source.file))
  const collection: Collection = {
    modules: sorted,
    lists: [],
    classes: new Map(),
    constraints: [],
    responsive: [],
    diagnostics: [],
  }
  const { lists, classes, constraints, responsive, diagnostics } = collection

  for (const module of sorted) {
    for (const diagnostic of module.diagnostics) diagnostics.push(diagnostic)
    for (const list of module.lists) {
      lists.push(list)
      const known = classes.get(list.name)
      if (known && known.identity !== list.identity) diagnostics.push(collision(list, known))
      else if (!known && list.name) classes.set(list.name, list)
    }
    for (const flow of module.definitions) {
      const found = complete ? complete(flow, diagnostics) : inherit(flow, follower, diagnostics)
      if (found) responsive.push(found)
    }
    for (const { steps, place } of module.sequences) {
      // A list counts where it first appears, so a parent that two steps share stays below both.
      const seen = new Set<List>()
      const groups: string[][] = []
      for (const step of steps) {
        const fresh = follower
          .listsOf(step)
          .filter((list) => list.name && !seen.has(list) && seen.add(list))
        if (fresh.length > 0) groups.push(fresh.map(({ name }) => name))
      }
      if (groups.length > 1) constraints.push({ groups, place })
    }
  }
  return collection
}
