import { Changes } from "../changes.js"
import { type Diagnostic, displayPlace, errorAt } from "../errors/diagnostic.js"
import type { Collection } from "../flow/collect.js"
import type { Join } from "../flow/joins.js"
import { compareText } from "../maps.js"
import { type List, placeOfList } from "../read/lists/list.js"
import { demandOf } from "./conflicts.js"
import { JoinChanges } from "./join-changes.js"
import { ListIndex } from "./list-index.js"
import { OverrideGraph } from "./override-graph.js"
import { describeContradiction } from "./overrides.js"
import {
  isChain,
  isServed,
  namesOf,
  type Ranking,
  type RankOptions,
  raiseRanks,
  refuseCycles,
  rises,
  startingRankOf,
} from "./rank.js"

function describeCollision(list: List, other: List): Diagnostic {
  return errorAt(
    placeOfList(list),
    `This list and the one at ${displayPlace(placeOfList(other))} differ, but both hash to \`${list.name}\`.`,
    'Set a "hashLength" of 8 or more in the "tailfold" key of package.json, or reorder the utilities of either list.',
  )
}

/** Keeps the ranks of a project's classes up to date. Its work goes by what differs from the last collection. */
export class Ranker {
  readonly options: RankOptions
  readonly #lists = new Changes<List>()
  readonly #classes = new ListIndex("name")
  readonly #joins = new JoinChanges()
  readonly #graph: OverrideGraph
  readonly #ranking: Ranking
  readonly #chains = new Set<Join>()
  /** The chains that lie on a cycle, and were therefore taken apart into their pairs. */
  #broken: Join[] = []
  /** The classes with an override that the starting ranks do not serve. Only what lies behind them can rise. */
  readonly #starts = new Set<string>()
  /** The ranks of all that lies behind those, or behind a chain. */
  #raised = new Map<string, number>()
  /** Missing until someone asks for them. */
  #changed: Set<string> | undefined

  constructor(options: RankOptions) {
    this.options = options
    this.#graph = new OverrideGraph(options.tailwind, options.layer)
    this.#ranking = { ranks: new Map(), overrides: this.#graph.overrides, overriddenBy: new Map() }
  }

  /** One list for each class. */
  get classes(): ReadonlyMap<string, List> {
    return this.#classes.first
  }

  /** It is one object for good, which each call updates. */
  rank(collection: Pick<Collection, "lists" | "joins">): Ranking {
    const lists = this.#lists.since(collection.lists)
    const changed = this.#classes.update(lists)
    const { removed, added } = this.#joins.since(collection.joins, lists)
    const [before, hadChains] = [this.#raised, this.#chains.size > 0]
    for (const join of removed) this.#chains.delete(join)
    for (const join of added) if (join.isOrdered && isChain(join)) this.#chains.add(join)
    const paired = added.filter((join) => join.isOrdered && !this.#chains.has(join))
    const mayRise = this.#updateGraph(removed.concat(this.#broken), paired, changed)
    if (mayRise || hadChains || this.#chains.size > 0) this.#raise(changed)
    if (this.#raised !== before) this.#addMoved(before, changed)
    for (const name of changed) this.#setRank(name)
    for (const name of changed) this.#setOverriders(name)
    if (this.#changed) for (const name of changed) this.#changed.add(name)
    return this.#ranking
  }

  /** Adds the classes with other overriders to `changed`, and tells whether that can bear on a rank. */
  #updateGraph(removed: Join[], added: Join[], changed: Set<string>): boolean {
    let mayRise = false
    for (const name of this.#graph.update(removed, added)) {
      const overrides = [...(this.#graph.overrides.get(name)?.values() ?? [])]
      if (overrides.every((each) => isServed(each, this.options))) this.#starts.delete(name)
      else this.#starts.add(name)
      mayRise ||= this.#starts.has(name) || this.#raised.has(name)
      changed.add(name)
    }
    return mayRise
  }

  #raise(changed: Set<string>): void {
    const chains = new Map(
      [...this.#chains].map((join) => [join, namesOf(join, this.options.layer)]),
    )
    for (this.#broken = []; ; ) {
      const graph = {
        classes: this.classes,
        overrides: this.#graph.overrides,
        chains: [...chains.values()],
      }
      this.#raised = raiseRanks(this.#starts, graph, this.options)
      const broken = [...chains].flatMap(([join, steps]) =>
        rises(steps, this.#raised) ? [] : join,
      )
      if (broken.length === 0) return
      for (const join of broken) chains.delete(join)
      this.#broken.push(...broken)
      this.#updateGraph([], broken, changed)
    }
  }

  /** Adds the classes that have risen or sunk to `changed`, and those that they override. */
  #addMoved(before: Map<string, number>, changed: Set<string>): void {
    const moved = new Set<string>()
    for (const names of [before.keys(), this.#raised.keys()]) {
      for (const name of names) {
        const [was, is] = [this.#ranking.ranks.get(name), this.#rankOf(name)]
        // The overrides of a class that has come or gone have changed too.
        if (was !== undefined && is !== undefined && was !== is) moved.add(name)
      }
    }
    if (moved.size === 0) return
    for (const name of moved) changed.add(name)
    for (const [name, overriders] of this.#graph.overrides)
      for (const later of overriders.keys()) if (moved.has(later)) changed.add(name)
  }

  #rankOf(name: string): number | undefined {
    const list = this.classes.get(name)
    return list && (this.#raised.get(name) ?? startingRankOf(list))
  }

  #setRank(name: string): void {
    const rank = this.#rankOf(name)
    if (rank === undefined) this.#ranking.ranks.delete(name)
    else this.#ranking.ranks.set(name, rank)
  }

  #setOverriders(name: string): void {
    const [{ tailwind, layer }, { ranks, overrides, overriddenBy }] = [this.options, this.#ranking]
    const names: string[] = []
    for (const [later, override] of overrides.get(name) ?? [])
      if (ranks.get(later) === ranks.get(name) && demandOf(tailwind, layer, override) !== "nothing")
        names.push(later)
    if (names.length > 0) overriddenBy.set(name, names.sort())
    else overriddenBy.delete(name)
  }

  /** The classes that may have come, gone, or changed in list or rank since the last call. */
  takeChanged(): Iterable<string> {
    const changed = this.#changed ?? this.classes.keys()
    this.#changed = new Set()
    return changed
  }

  /** The faults of the last ranking. They are put into words anew, since a save moves the places that they name. */
  diagnose(): Diagnostic[] {
    return [
      ...[...this.#classes.collisions.values()].flatMap(([first, ...others]) =>
        others
          .filter(({ identity }) => identity !== first?.identity)
          .map((list) => describeCollision(list, first as List)),
      ),
      ...Array.from(this.#graph.contradictions.values(), describeContradiction),
      ...(this.options.byRankAlone ? refuseCycles(this.#ranking, this.options) : []),
    ].sort((a, b) => compareText(a.message, b.message))
  }
}
