import path from "node:path"
import { type Build, requireCompiled } from "../cascade/build.js"
import { isInstalled } from "../files/paths.js"
import type { Collection } from "../flow/collect.js"
import type { Module } from "../flow/module.js"
import { obtain } from "../maps.js"
import { specifiersIn } from "../read/aliased/class-libraries.js"
import { isComponentFile } from "../read/markup/component.js"
import type { Declaration, Imported } from "../read/usage/usage.js"
import { ImportTargets } from "../scan/import-targets.js"
import type { ResolveImport } from "../scan/resolve.js"
import { textOf } from "../tailwind/scanner.js"

export interface WalkOptions {
  /** Whether unused exports are left out of a file. Without that, all of a loaded file counts as used. */
  shakesFiles?: boolean
  /** Whether to go on where the imports can only be told roughly, as those of an MDX file can. */
  estimates?: boolean
}

/** A project makes a new resolver whenever files come or go, or its settings change. */
const targetsByResolver = new WeakMap<ResolveImport, ImportTargets>()

/** Walks from some files to every declaration that they can use. */
export class Walk {
  readonly used = new Set<Declaration>()
  /** The first file that does something which cannot be followed. */
  doubt: string | undefined
  /** Whether a plugin makes up modules or imports. Only the bundle shows where those lead. */
  hasAddedImports = false
  /** The files that are started as workers, and so bundled apart. */
  readonly workers = new Set<string>()
  readonly #build: Build
  readonly #collection: Collection
  readonly #targets: ImportTargets
  readonly #options: WalkOptions
  /** Each file with the exports that are wanted of it. */
  readonly #loaded = new Map<string, Set<string>>()
  readonly #skimmed = new Set<string>()
  /** What is yet to be followed: a declaration with its file, or an export that is wanted of a file. */
  readonly #steps: [file: string, wanted: Declaration | string | undefined][] = []

  constructor(build: Build, options: WalkOptions) {
    this.#build = build
    this.#options = options
    this.#collection = (build.compiled ?? requireCompiled(build)).collection
    const { resolve } = this.#collection
    this.#targets = obtain(targetsByResolver, resolve, () => new ImportTargets(build.scan, resolve))
  }

  #use(file: string, declaration: Declaration): void {
    if (this.used.has(declaration)) return
    this.used.add(declaration)
    this.#steps.push([file, declaration])
  }

  #follow(file: string, { uses, imports, loadsUnknown }: Declaration): void {
    for (const each of uses) this.#use(file, each)
    for (const imported of imports) this.#import(file, imported)
    for (const start of loadsUnknown) this.#importAny(file, start)
  }

  #import(importer: string, { specifier, name, isAddress }: Imported): void {
    const files = isAddress
      ? this.#targets.ofAddress(importer, specifier)
      : this.#targets.of(importer, specifier)
    if (!files && !this.#skim(this.#collection.resolve(importer, specifier)))
      this.doubt ??= importer
    if (specifier.startsWith("virtual:")) this.hasAddedImports = true
    if (isAddress ? files?.length : /[?&](?:shared)?worker\b/.test(specifier))
      for (const file of files?.length ? files : [importer]) this.workers.add(file)
    for (const file of files ?? []) this.#steps.push([file, name])
  }

  /** Takes every file that a specifier with a known start can stand for. */
  #importAny(importer: string, start: string): void {
    const folder = start.slice(0, start.lastIndexOf("/") + 1)
    const below = folder.startsWith(".")
      ? path.resolve(path.dirname(importer), folder)
      : // Where an alias such as `@` leads is not known here, so any folder of that name counts.
        path.normalize(folder.replace(/^[^/]*/, "")).slice(0, -1)
    if (!this.#options.estimates || !folder) this.doubt ??= importer
    else
      for (const { file } of [...this.#build.scan.sources, ...this.#build.scan.documents])
        if (file.includes(below + path.sep)) this.#steps.push([file, "*"])
  }

  /** Follows whatever looks like an import in a file of the project that is not parsed. Tells if it could. */
  #skim(file: string | undefined): boolean {
    if (!this.#options.estimates || !file || isInstalled(file)) return false
    if (this.#skimmed.has(file)) return true
    this.#skimmed.add(file)
    // What leads nowhere is prose, or code that is only shown.
    for (const specifier of specifiersIn(textOf(file)))
      if (this.#collection.resolve(file, specifier.replace(/\?.*/, "")))
        this.#import(file, { specifier, name: "*" })
    return true
  }

  #want(file: string, name: string | undefined): void {
    const module = this.#collection.find(file)
    if (!module?.usage) {
      if (!this.#skim(file)) this.doubt ??= file
      return
    }
    const { usage, reexports } = module
    if (!this.#loaded.has(file)) {
      this.#loaded.set(file, new Set())
      for (const each of usage.declarations) if (each.hasEffect) this.#use(file, each)
      for (const specifier of usage.loads) this.#import(file, { specifier })
      const hasMarkup = isComponentFile(file)
      if (hasMarkup || !this.#options.shakesFiles)
        for (const each of usage.declarations) this.#use(file, each)
      // Markup that could not be read uses names too, and so do Vue's directives.
      if (hasMarkup)
        for (const specifier of usage.loads) this.#import(file, { specifier, name: "*" })
    }
    const wanted = this.#loaded.get(file) as Set<string>
    if (name === undefined || wanted.has(name)) return
    wanted.add(name)
    for (const declaration of name === "*" ? usage.exports.values() : [usage.exports.get(name)])
      if (declaration) this.#use(file, declaration)
    if (name === "*" || !usage.exports.has(name))
      for (const specifier of reexports) this.#import(file, { specifier, name })
  }

  from(...files: string[]): this {
    for (const file of files) this.#want(file, "*")
    return this.#finish()
  }

  fromDeclarations(module: Module, declarations: Declaration[]): this {
    for (const declaration of declarations) this.#use(module.source.file, declaration)
    return this.#finish()
  }

  #finish(): this {
    for (let step = this.#steps.pop(); step; step = this.#steps.pop()) {
      const [file, wanted] = step
      if (typeof wanted === "object") this.#follow(file, wanted)
      else this.#want(file, wanted)
    }
    return this
  }

  hasLoaded(file: string): boolean {
    return this.#loaded.has(file)
  }
}
