import type { Place, Source } from "../errors/diagnostic.js"
import type { AliasedCall, Cause } from "../flow/calls.js"
import type { Module } from "../flow/module.js"
import type { Trace } from "../flow/trace.js"
import type { List } from "../read/lists/list.js"

/** The aliased calls that have been found to stay, each with the first cause. */
export class LeftCalls {
  readonly causes = new Map<AliasedCall, Cause>()
  /** Where it is set, a doubt is only noted here, and its call counts as compiled. */
  doubts: Map<AliasedCall, Cause> | undefined
  readonly #modules: Module[]
  readonly #byList = new Map<List, AliasedCall>()
  readonly #byPlace = new Map<Source, Map<number, AliasedCall>>()

  constructor(modules: Module[]) {
    this.#modules = modules
    for (const { source, calls } of modules) {
      if (calls.length === 0) continue
      this.#byPlace.set(source, new Map(calls.map((call) => [call.place.start, call])))
      for (const call of calls)
        for (const list of call.lists) if (list.isAliased) this.#byList.set(list, call)
    }
  }

  /** The call that is written at a place, or that a list belongs to. */
  callOf(at: Place | List | undefined): AliasedCall | undefined {
    if (!at) return undefined
    return "utilities" in at ? this.#byList.get(at) : this.#byPlace.get(at.source)?.get(at.start)
  }

  /** Whether there is an aliased call at a place or around a list, and it is still to be compiled. */
  isCompiled(at: Place | List | undefined): boolean {
    const call = this.callOf(at)
    return call !== undefined && !this.causes.has(call)
  }

  /** Leaves a call, with those that are tied to it. Tells whether there was one to leave. */
  leave(at: Place | List | undefined, cause: Cause): boolean {
    const call = this.callOf(at)
    if (!call || this.causes.has(call)) return false
    const store = (cause.isDoubt && this.doubts) || this.causes
    const tied = new Set([call])
    for (const each of tied) {
      if (!store.has(each)) store.set(each, cause)
      for (const other of each.tiedTo) tied.add(other)
    }
    return true
  }

  /** Leaves the calls whose classes go anywhere but to an element. */
  leaveEscaped({ escaped, lostFiles }: Trace): void {
    for (const [at, cause] of escaped) this.leave("list" in at ? at.list : at, cause)
    for (const { source, calls } of lostFiles.size > 0 ? this.#modules : []) {
      const cause = lostFiles.get(source.file)
      if (cause) for (const { place } of calls) this.leave(place, cause)
    }
  }

  keysIn({ calls }: Module): string[] {
    return [...new Set(calls.filter((call) => this.causes.has(call)).map(({ key }) => key))].sort()
  }
}
