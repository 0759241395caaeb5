import { obtain } from "../maps.js"
import type { List } from "../read/list.js"
import type { ResolveImport } from "../scan/resolve.js"
import { type DefinitionFlow, type Flow, NOTHING } from "./flow.js"
import type { Module } from "./module.js"
import type { Modules } from "./modules.js"

/** Follows flows from file to file, for one build. Cycles of imports end. */
export class Follower {
  readonly #modules: Pick<Modules, "follow">
  readonly #resolve: ResolveImport
  readonly #exports = new Map<Module, Map<string, Flow>>()
  readonly #steps = new Map<Flow, Flow[]>()

  constructor(modules: Pick<Modules, "follow">, resolve: ResolveImport) {
    this.#modules = modules
    this.#resolve = resolve
  }

  #moduleAt(importer: string, specifier: string): Module | undefined {
    const file = this.#resolve(importer, specifier)
    return file === undefined ? undefined : this.#modules.follow(file)
  }

  #exportsOf(module: Module): Map<string, Flow> {
    if (module.reexports.length === 0) return module.exports
    return obtain(this.#exports, module, () => {
      const exports = new Map(module.exports)
      const reached = new Set([module])
      for (const each of reached) {
        for (const [name, flow] of each.exports)
          if (name !== "default" && !exports.has(name)) exports.set(name, flow)
        for (const specifier of each.reexports)
          reached.add(this.#moduleAt(each.source.file, specifier) ?? module)
      }
      return exports
    })
  }

  #membersOf(container: Flow, key: string | undefined): Flow[] {
    if (container.kind === "object")
      return key === undefined
        ? [...container.entries.values()]
        : [container.entries.get(key) ?? NOTHING]
    if (container.kind !== "definition") return []
    return [key === undefined ? container : { kind: "slot", of: container, slot: key }]
  }

  /** One step towards what a flow stands for. Nothing if it is not an indirection. */
  #step(flow: Flow): Flow[] | undefined {
    if (flow.kind === "any") return flow.of
    if (flow.kind !== "import" && flow.kind !== "member") return undefined
    const known = this.#steps.get(flow)
    if (known) return known
    this.#steps.set(flow, [])
    let next: Flow[]
    if (flow.kind === "member") {
      next = this.#targetsOf(flow.of, true).flatMap((container) =>
        this.#membersOf(container, flow.key),
      )
    } else {
      const module = this.#moduleAt(flow.importer, flow.specifier)
      const entries = module && this.#exportsOf(module)
      next = entries
        ? [flow.name === "*" ? { kind: "object", entries } : (entries.get(flow.name) ?? NOTHING)]
        : []
    }
    this.#steps.set(flow, next)
    return next
  }

  /** What a flow stands for. With `calls`, a function stands for what it returns. */
  #targetsOf(flow: Flow, calls: boolean): Flow[] {
    const targets: Flow[] = []
    const reached = new Set([flow])
    for (const each of reached) {
      const next = calls && each.kind === "function" ? each.of : this.#step(each)
      if (next) for (const flow of next) reached.add(flow)
      else targets.push(each)
    }
    return targets
  }

  /** The definition that an `extend` names, if the import can be followed. */
  definitionOf(flow: Flow): DefinitionFlow | undefined {
    const [target, other] = this.#targetsOf(flow, false)
    return target?.kind === "definition" && !other ? target : undefined
  }

  /** Whether a flow stands for a list or a collection, which no definition can extend. */
  isData(flow: Flow): boolean {
    const targets = this.#targetsOf(flow, false)
    // `require()` gives a namespace, even where the module is the definition itself.
    const isNamespace = flow.kind === "import" && flow.name === "*"
    return !isNamespace && targets.some(({ kind }) => kind === "object" || kind === "list")
  }

  /** A definition and those of its ancestors that can be followed. */
  familyOf(start: DefinitionFlow): DefinitionFlow[] {
    const family = new Set([start])
    for (const member of family)
      for (const parent of member.parents) family.add(this.definitionOf(parent) ?? start)
    return [...family]
  }

  /** Whether every ancestor of a definition can be followed. */
  isComplete(flow: DefinitionFlow): boolean {
    return this.familyOf(flow).every(({ parents }) =>
      parents.every((parent) => this.definitionOf(parent)),
    )
  }

  /** Every list that a flow can put on an element. */
  listsOf(start: Flow): List[] {
    if (start.kind === "list") return [start.list]
    const lists: List[] = []
    const reached = new Set<Flow>([start])
    for (const flow of reached) {
      let next = this.#step(flow) ?? []
      if (flow.kind === "list") lists.push(flow.list)
      else if (flow.kind === "function") next = flow.of
      else if (flow.kind === "definition") {
        for (const step of flow.definition.steps) for (const { list } of step) lists.push(list)
        next = [...flow.parents, flow.inner]
      } else if (flow.kind === "slot") {
        const choices = this.familyOf(flow.of).flatMap(({ definition }) => definition.steps.flat())
        for (const { list, slot } of choices) if (slot === flow.slot) lists.push(list)
      }
      for (const each of next) reached.add(each)
    }
    return lists
  }
}
