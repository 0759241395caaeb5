import { Changes, updateSorted } from "../changes.js"
import type { Place, Source } from "../errors/diagnostic.js"
import type { AliasedCall } from "../flow/calls.js"
import type { Module } from "../flow/module.js"
import { compareFiles } from "../flow/modules.js"
import { addCount } from "../maps.js"
import type { List } from "../read/lists/list.js"

const aliasedListsOf = ({ calls }: Module): List[] =>
  [...new Set(calls.flatMap(({ lists }) => lists))].filter(({ isAliased }) => isAliased)

/** The aliased calls of some modules, and their lists. An update costs what has changed. */
export class CallIndex {
  readonly modules = new Map<string, Module>()
  /** In the order of their files. An update changes the array. */
  lists: List[] = []
  /** How often the lists have each utility. */
  readonly names = new Map<string, number>()
  readonly #changes = new Changes<Module>()
  readonly #byList = new Map<List, AliasedCall>()
  readonly #byPlace = new Map<Source, Map<number, AliasedCall>>()

  update(modules: Module[]): this {
    const { removed, added } = this.#changes.since(modules)
    const [gone, fresh] = [removed.flatMap(aliasedListsOf), added.flatMap(aliasedListsOf)]
    this.lists = updateSorted(this.lists, gone, fresh, compareFiles)
    for (const { utilities } of fresh) for (const name of utilities) addCount(this.names, name, 1)
    for (const { utilities } of gone) for (const name of utilities) addCount(this.names, name, -1)
    for (const list of gone) this.#byList.delete(list)
    for (const { source } of removed) {
      this.modules.delete(source.file)
      this.#byPlace.delete(source)
    }
    for (const module of added) {
      const { source, calls } = module
      this.modules.set(source.file, module)
      if (calls.length === 0) continue
      this.#byPlace.set(source, new Map(calls.map((call) => [call.place.start, call])))
      for (const call of calls)
        for (const list of call.lists) if (list.isAliased) this.#byList.set(list, call)
    }
    return this
  }

  /** The call that is written at a place, or that a list belongs to. */
  callOf(at: Place | List | undefined): AliasedCall | undefined {
    if (!at) return undefined
    return "utilities" in at ? this.#byList.get(at) : this.#byPlace.get(at.source)?.get(at.start)
  }
}
