import { Changes } from "../changes.js"
import type { Diagnostic } from "../errors/diagnostic.js"
import type { Collection } from "../flow/collect.js"
import { addCount, obtain } from "../maps.js"
import type { List } from "../read/lists/list.js"
import { diagnoseLists } from "../tailwind/diagnose.js"
import type { Utility } from "../tailwind/utility.js"
import type { StandIn } from "./class-tests.js"
import { type CompiledClass, compiledClass, isSameClass, withAnchors } from "./compiled-class.js"
import { ListIndex } from "./list-index.js"
import type { Ranking, RankOptions } from "./rank.js"
import { Ranker } from "./ranker.js"
import { responsiveCopies } from "./responsive.js"
import type { Sheet } from "./sheet.js"
import { utilitiesInEffect } from "./winners.js"

/** Makes a sheet of each collection of one project. Its work goes by what differs from the last. */
export class SheetMaker {
  readonly ranker: Ranker
  readonly #lists = new Changes<List>()
  /** The lists that were checked together with a faulty one. */
  #suspects: List[] = []
  readonly #byAnchor = new ListIndex("anchor")
  /** The classes that had anchors or gave way to a name. */
  #special: string[] = []
  readonly #byName = new Map<string, CompiledClass>()
  readonly #classes = new Changes<CompiledClass>()
  /** In how many classes each utility takes effect. */
  readonly #uses = new Map<Utility, number>()

  constructor(options: RankOptions) {
    this.ranker = new Ranker(options)
  }

  /** Problems go to `diagnostics`. The sheet then holds whatever could still be compiled. */
  make(collection: Collection, diagnostics: Diagnostic[], adopted: StandIn[] = []): Sheet {
    const { tailwind, layer } = this.ranker.options
    const changes = this.#lists.since(collection.lists)
    for (const fault of this.#learn(collection.lists, changes.added)) diagnostics.push(fault)
    const ranking = this.ranker.rank(collection)
    for (const fault of this.ranker.diagnose()) diagnostics.push(fault)
    this.#byAnchor.update(changes)
    const anchors = this.#anchorsOf(collection.anchored)
    const classes = this.#classesOf(collection, ranking, anchors)
    for (const copy of responsiveCopies(tailwind, collection.responsive, ranking, diagnostics))
      classes.push(withAnchors(copy, anchors.get(copy.list.name)))
    const support = tailwind.support.select(this.#utilitiesIn(classes))
    return { tailwind, layer, classes, support, ranking, libraries: [], adopted }
  }

  #learn(lists: List[], added: List[]): Diagnostic[] {
    const { tailwind } = this.ranker.options
    let unchecked = added
    if (this.#suspects.length > 0) {
      const wanted = new Set(this.#suspects.concat(unchecked))
      unchecked = lists.filter((list) => wanted.has(list))
    }
    const names = new Set<string>()
    for (const list of unchecked) for (const name of list.utilities) names.add(name)
    tailwind.learn(names)
    const faults = diagnoseLists(tailwind, unchecked)
    this.#suspects = faults.length > 0 ? unchecked : []
    return faults
  }

  /** The anchors of the lists that each class stands for. */
  #anchorsOf(anchored: List[]): Map<string, string[]> {
    const byName = new Map<string, string[]>()
    for (const { name, anchor } of anchored) {
      // An anchor that two lists hash to would mix their styles, so it gets no rules.
      if (anchor && !this.#byAnchor.collisions.has(anchor))
        obtain(byName, name, () => []).push(anchor)
    }
    return byName
  }

  #classesOf(
    { yields }: Collection,
    ranking: Ranking,
    anchors: Map<string, string[]>,
  ): CompiledClass[] {
    const before = this.#special
    this.#special = [...anchors.keys(), ...yields.keys()]
    for (const names of [this.ranker.takeChanged(), before, this.#special]) {
      for (const name of names) {
        const [list, known] = [this.ranker.classes.get(name), this.#byName.get(name)]
        const compiled =
          list && withAnchors(compiledClass(list, ranking, yields.get(name)), anchors.get(name))
        if (!compiled) this.#byName.delete(name)
        else if (known?.list !== list || !isSameClass(known, compiled))
          this.#byName.set(name, compiled)
      }
    }
    return [...this.#byName.values()]
  }

  #utilitiesIn(classes: CompiledClass[]): Iterable<Utility> {
    const { tailwind, layer } = this.ranker.options
    const count = ({ list }: CompiledClass, step: number): void => {
      for (const each of utilitiesInEffect(tailwind, layer, list)) addCount(this.#uses, each, step)
    }
    const { removed, added } = this.#classes.since(classes)
    for (const compiled of added) count(compiled, 1)
    for (const compiled of removed) count(compiled, -1)
    return this.#uses.keys()
  }
}
