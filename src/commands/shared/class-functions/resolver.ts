import type { Node } from "@babel/types"
import type { Script } from "../../../compiler/edit/script.js"
import type { Place } from "../../../compiler/errors/diagnostic.js"
import {
  type ClassFunction,
  classFunctionOf,
  PACKAGES,
  packageOf,
} from "../../../compiler/read/aliased/class-libraries.js"
import { specifierOf } from "../../../compiler/read/find/imports.js"
import { MACRO_SPECIFIER } from "../../../compiler/read/find/specifier.js"
import { placeOf } from "../../../compiler/read/reader.js"
import { exportsOf } from "../../../compiler/read/syntax/exports.js"
import { type Binding, bindingOf } from "../../../compiler/read/syntax/scope.js"
import {
  type Call,
  isCall,
  isFunction,
  isMember,
  literalKey,
  unwrap,
} from "../../../compiler/read/syntax/tree.js"
import type { Workspace } from "../workspace.js"
import { keyOfPlace } from "../workspace.js"
import { mergeUnder, recogniseHelper } from "./helper.js"
import { itemsAt, objectAt, valueAt } from "./objects.js"
import { additionsOf, type Declared, type TvAdditions } from "./tv-additions.js"

/** A call of `cva`, `tv`, `compose` or `variants`. */
export interface DefinitionCall {
  kind: "definition"
  place: Place
  library: ClassFunction
  /** One that is not in the project is `undefined`. */
  parents: (DefinitionCall | undefined)[]
  /** What it and its parents declare, once they are converted. */
  declared: Declared
  additions: TvAdditions
}

/** What a name stands for. It holds no syntax tree, since a project's trees do not fit in memory. */
export type Meaning =
  /** `route` has the keys of the imports, helpers and exports that it came through, nearest first. */
  | { kind: "library"; library: ClassFunction; route: string[] }
  | { kind: "namespace"; member(name: string): Meaning | undefined }
  | DefinitionCall

interface Exported {
  names: Map<string, () => Meaning | undefined>
  stars: string[]
}

const isLibrary = (specifier: string): boolean =>
  specifier === MACRO_SPECIFIER || PACKAGES.includes(packageOf(specifier))

const meaningOfLibrary = (library: ClassFunction | undefined): Meaning | undefined =>
  library && { kind: "library", library, route: [] }

function through(place: Place, meaning: Meaning | undefined): Meaning | undefined {
  if (meaning?.kind !== "library" || meaning.library.isMacro) return meaning
  return { ...meaning, route: [keyOfPlace(place), ...meaning.route] }
}

const memberOf = (meaning: Meaning | undefined, key: string | undefined): Meaning | undefined =>
  meaning?.kind === "namespace" && key !== undefined ? meaning.member(key) : undefined

const constantly =
  (meaning: Meaning | undefined): (() => Meaning | undefined) =>
  () =>
    meaning

function namespaceOfCva(settings: Partial<ClassFunction>): Meaning {
  const member = (name: string): Meaning | undefined =>
    meaningOfLibrary({ ...classFunctionOf("cva", name), ...settings })
  return { kind: "namespace", member }
}

/** Finds the names that stand for a class-name library's function or for a definition. */
export class FunctionResolver {
  readonly #files: Pick<Workspace, "peek" | "resolve">
  readonly #exports = new Map<string, Exported>()
  readonly #active = new Set<unknown>()

  constructor(files: Pick<Workspace, "peek" | "resolve">) {
    this.#files = files
  }

  /** Names can be defined in terms of each other. */
  #unlessCircular(key: unknown, find: () => Meaning | undefined): Meaning | undefined {
    if (this.#active.has(key)) return undefined
    this.#active.add(key)
    try {
      return find()
    } finally {
      this.#active.delete(key)
    }
  }

  #reexport(place: Place, from: string, name: string): () => Meaning | undefined {
    return () => through(place, this.#imported(place.source.file, from, name))
  }

  #exportsOf(file: string): Exported {
    const known = this.#exports.get(file)
    if (known) return known
    const script = this.#files.peek(file)
    const found = script && exportsOf(script.tree)
    const exported: Exported = { names: new Map(), stars: found?.stars ?? [] }
    this.#exports.set(file, exported)
    if (!script || !found) return exported
    for (const [name, target] of found.names) {
      const place = placeOf(script, target.specifier ?? script.tree.program)
      if ("from" in target)
        exported.names.set(name, this.#reexport(place, target.from, target.name))
      else {
        const meaning = this.meaningOf(script, target.local)
        exported.names.set(name, constantly(target.specifier ? through(place, meaning) : meaning))
      }
    }
    return exported
  }

  exported(file: string, name: string): Meaning | undefined {
    const { names, stars } = this.#exportsOf(file)
    return this.#unlessCircular(`${name} ${file}`, () => {
      if (names.has(name) || name === "default") return names.get(name)?.()
      return stars
        .map((star) => this.#imported(file, star, name))
        .find((each) => each && (each.kind !== "library" || each.library.role !== "other"))
    })
  }

  #imported(importer: string, specifier: string, name: string): Meaning | undefined {
    if (name === "*")
      return { kind: "namespace", member: (key) => this.#imported(importer, specifier, key) }
    if (isLibrary(specifier)) return meaningOfLibrary(classFunctionOf(specifier, name))
    const file = this.#files.resolve(importer, specifier)
    return file === undefined ? undefined : this.exported(file, name)
  }

  #declared(script: Script, binding: Binding): Meaning | undefined {
    if (binding.kind === "import")
      return this.#imported(script.source.file, binding.specifier, binding.imported)
    if (binding.kind === "function") return this.meaningOf(script, binding.node)
    if (binding.kind !== "variable" || !binding.init) return undefined
    const meaning = binding.path.reduce(
      (outer, step) => memberOf(outer, "key" in step ? step.key : undefined),
      this.meaningOf(script, binding.init),
    )
    // `require("clsx")` is the function itself.
    const whole = memberOf(meaning, "default")
    return whole?.kind === "library" && whole.library.role === "join" ? whole : meaning
  }

  #configured(
    script: Script,
    library: ClassFunction,
    config: Node | undefined,
  ): Meaning | undefined {
    if (library.isTv) {
      const merge = mergeUnder(script, config, library.merge)
      return meaningOfLibrary({ ...library, role: "define", merge })
    }
    if (library.name !== "defineConfig")
      return meaningOfLibrary({ ...library, role: "join", merge: "custom" })
    const hooks = valueAt(script, config, "hooks")
    const hook =
      valueAt(script, config, "cx") ??
      valueAt(script, hooks, "onComplete") ??
      objectAt(hooks)?.properties[0]
    const known = hook && this.libraryAt(script, hook)
    const refusal = "Its `defineConfig` passes the classes through a function of your own."
    return namespaceOfCva(
      known?.role === "join" ? { merge: known.merge } : { merge: "custom", refusal },
    )
  }

  #definition(script: Script, call: Call, given: ClassFunction): DefinitionCall {
    const [config, options] = call.arguments
    const library = given.isTv
      ? { ...given, merge: mergeUnder(script, options, given.merge) }
      : given
    const named =
      library.role === "compose"
        ? call.arguments
        : ["extend", "composes"].flatMap((key) => itemsAt(script, valueAt(script, config, key)))
    const parents = named
      .map((node) => this.meaningOf(script, node))
      .map((parent) => (parent?.kind === "definition" ? parent : undefined))
    const inherited = parents.flatMap((parent) => parent?.declared ?? [])
    const names = additionsOf(script, config, inherited, Boolean(library.isTv))
    return { kind: "definition", place: placeOf(script, call), library, parents, ...names }
  }

  meaningOf(script: Script, expression: Node): Meaning | undefined {
    const node = unwrap(expression)
    if (node.type === "Identifier") {
      const binding = bindingOf(script.tree, node)
      if (!binding) return undefined
      const meaning = this.#unlessCircular(binding, () => this.#declared(script, binding))
      return through(placeOf(script, binding.id), meaning)
    }
    if (isMember(node))
      return memberOf(this.meaningOf(script, node.object), literalKey(node.property, node.computed))
    if (isFunction(node))
      return meaningOfLibrary(
        recogniseHelper(script, node, (callee) => this.libraryAt(script, callee)),
      )
    if (!isCall(node)) return undefined
    const specifier = specifierOf(node)
    if (specifier !== undefined) return this.#imported(script.source.file, specifier, "*")
    const library = this.libraryAt(script, node.callee)
    if (library?.role === "factory") return this.#configured(script, library, node.arguments[0])
    const defines = library?.role === "define" || library?.role === "compose"
    return defines ? this.#definition(script, node, library) : undefined
  }

  libraryAt(script: Script, node: Node): ClassFunction | undefined {
    const meaning = this.meaningOf(script, node)
    return meaning?.kind === "library" ? meaning.library : undefined
  }
}
