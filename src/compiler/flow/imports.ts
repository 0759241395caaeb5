import type { ResolveImport } from "../scan/resolve.js"
import { type Expression, UNDEFINED, UNKNOWN } from "./expression.js"
import type { Module } from "./module.js"
import { COMPUTED_KEY } from "./unknown.js"
import { anyOf, type Value } from "./value.js"

/** Gives the module of a file that an import leads to, if it is one that can be read. */
export type FindModule = (file: string) => Module | undefined

/** Follows imports from file to file, and remembers which files that took. */
export class Imports {
  /** Each file that was asked for, with what was found. */
  readonly consulted = new Map<string, Module | undefined>()
  readonly #resolved: [importer: string, specifier: string, file: string | undefined][] = []
  #find: FindModule
  #resolve: ResolveImport

  constructor(find: FindModule, resolve: ResolveImport) {
    this.#find = find
    this.#resolve = resolve
  }

  /** Whether every import that was followed still leads to the same summary. It then goes on with these two. */
  holdsFor(find: FindModule, resolve: ResolveImport): boolean {
    const leadsElsewhere = ([importer, specifier, file]: [string, string, unknown]): boolean =>
      resolve(importer, specifier) !== file
    if (resolve !== this.#resolve && this.#resolved.some(leadsElsewhere)) return false
    this.#find = find
    this.#resolve = resolve
    for (const [file, was] of this.consulted) {
      const now = find(file)
      if (now?.sites !== was?.sites) return false
      // The old version of the file is not kept alive.
      if (now !== was) this.consulted.set(file, now)
    }
    return true
  }

  #moduleAt(importer: string, specifier: string): Module | undefined {
    const file = this.#resolve(importer, specifier)
    this.#resolved.push([importer, specifier, file])
    if (file === undefined) return undefined
    if (!this.consulted.has(file)) this.consulted.set(file, this.#find(file))
    return this.consulted.get(file)
  }

  /** A module and those that its `export *` lead to, as far as they are asked for. Cycles end. */
  *#withReexported(start: Module): Generator<Module> {
    const reached = new Set([start])
    for (const module of reached) {
      yield module
      for (const specifier of module.reexports)
        reached.add(this.#moduleAt(module.source.file, specifier) ?? start)
    }
  }

  #exportOf(start: Module, name: string): Expression | undefined {
    if (name === "default") return start.exports.get(name)
    for (const { exports } of this.#withReexported(start))
      if (exports.has(name)) return exports.get(name)
    return undefined
  }

  /** A name that no file declares comes from the package in an `export *`, if there is just one. */
  #exportOfPackage(start: Module, name: string): Expression {
    if (name === COMPUTED_KEY) return UNDEFINED
    const [only, another] = [...this.#withReexported(start)].flatMap(({ source, reexports }) =>
      reexports
        .filter((specifier) => !this.#moduleAt(source.file, specifier))
        .map(
          (specifier): Expression => ({ kind: "import", importer: source.file, specifier, name }),
        ),
    )
    return only && !another && name !== "default" ? only : UNKNOWN
  }

  valueOf(
    { importer, specifier, name }: Expression & { kind: "import" },
    evaluate: (exported: Expression) => Value,
  ): Value {
    const module = this.#moduleAt(importer, specifier)
    if (!module) {
      const file = this.#resolve(importer, specifier)
      return { kind: "external", specifier, path: name === "*" ? [] : [name], importer, file }
    }
    const get = (key: string): Value =>
      evaluate(this.#exportOf(module, key) ?? this.#exportOfPackage(module, key))
    if (name !== "*") return get(name)
    const keys = (): string[] =>
      [...this.#withReexported(module)].flatMap(({ exports }) => [...exports.keys()])
    return {
      kind: "object",
      keys,
      get: (key) => (key === undefined ? anyOf(keys().map(get)) : get(key)),
    }
  }
}
