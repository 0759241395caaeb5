import type { Place } from "../errors/diagnostic.js"
import type { AliasedCall, Cause } from "../flow/calls.js"
import type { Module } from "../flow/module.js"
import type { Trace } from "../flow/trace.js"
import type { List } from "../read/lists/list.js"
import type { CallIndex } from "./call-index.js"

/** The aliased calls that have been found to stay, each with the first cause. */
export class LeftCalls {
  readonly causes = new Map<AliasedCall, Cause>()
  /** Where it is set, a doubt is only noted here, and its call counts as compiled. */
  doubts: Map<AliasedCall, Cause> | undefined
  readonly #calls: CallIndex

  constructor(calls: CallIndex) {
    this.#calls = calls
  }

  /** Whether there is an aliased call at a place or around a list, and it is still to be compiled. */
  isCompiled(at: Place | List | undefined): boolean {
    const call = this.#calls.callOf(at)
    return call !== undefined && !this.causes.has(call)
  }

  /** Leaves a call, with those that are tied to it. Tells whether there was one to leave. */
  leave(at: Place | List | undefined, cause: Cause): boolean {
    const call = this.#calls.callOf(at)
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
    for (const [file, cause] of lostFiles)
      for (const { place } of this.#calls.modules.get(file)?.calls ?? []) this.leave(place, cause)
  }

  keysIn({ calls }: Module): string[] {
    const keys = calls.filter((call) => this.causes.has(call)).map(({ key }) => key)
    return keys.length > 1 ? [...new Set(keys)].sort() : keys
  }
}
