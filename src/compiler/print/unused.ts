import { isBuiltin } from "node:module"
import path from "node:path"
import { type Build, requireCompiled } from "../cascade/build.js"
import { findInstalled } from "../config/package.js"
import { isInside } from "../files/paths.js"
import type { Module } from "../flow/module.js"
import { isComponentFile } from "../read/component.js"
import type { Declaration, Imported } from "../read/usage.js"
import { textOf } from "../tailwind/scanner.js"

// A production stylesheet leaves out the classes that no import leads to. Every doubt keeps them.

/** Whether a host loads a file without any import, as Next.js does a page. */
export type EntryTest = (file: string) => boolean

/** What a host knows of its own bundles. */
export interface Bundling {
  isEntry?: EntryTest
  /** Whether unused exports are left out of a file. Without that, all of a loaded file counts as used. */
  shakesFiles?: boolean
}

const NEVER_SHIPPED = /\.(?:test|spec|stories|d)\.\w+$|[\\/]__(?:tests|mocks)__[\\/]/
const SERVER_FILE = /server|ssr|entry|render|worker|handler/i
const SERVER_EXPORT = /^(?:render\w*|handler|handleRequest|fetch)$/
const SERVER_RENDERER = /server|render-to-string|react-dom\/static/

/** Walks from some files to every declaration that they can use. */
class Walk {
  readonly used = new Set<Declaration>()
  /** False once the sources do something that cannot be followed. */
  isSure = true
  readonly #build: Build
  readonly #shakesFiles: boolean
  readonly #loaded = new Set<Module>()
  readonly #wanted = new Set<string>()
  readonly #steps: (() => void)[] = []

  constructor(build: Build, shakesFiles: boolean) {
    this.#shakesFiles = shakesFiles
    this.#build = build
  }

  #moduleAt({ source }: Module, specifier: string): Module | undefined {
    const { find, resolve } = requireCompiled(this.#build).collection
    const bare = specifier.replace(/\?.*/, "")
    const file = resolve(source.file, bare)
    if (file !== undefined) return find(file)
    const name = /^(?:@[^/]+\/)?[^./@~#][^/]*/.exec(bare)?.[0]
    const isElsewhere =
      isBuiltin(bare) ||
      /^(?:server|client)-only$|^(?:virtual|https?):/.test(bare) ||
      /\.(?:css|scss|svg|png|jpe?g|webp)$/.test(bare)
    // It may be an alias that only the bundler knows.
    if (!isElsewhere && !(name && findInstalled(name, path.dirname(source.file))))
      this.isSure = false
    return undefined
  }

  #use(module: Module, declaration: Declaration): void {
    if (this.used.has(declaration)) return
    this.used.add(declaration)
    if (declaration.loadsUnknown) this.isSure = false
    this.#steps.push(() => {
      for (const each of declaration.uses) this.#use(module, each)
      for (const imported of declaration.imports) this.#import(module, imported)
    })
  }

  #import(importer: Module, { specifier, name }: Imported): void {
    const module = this.#moduleAt(importer, specifier)
    if (module) this.#steps.push(() => this.#want(module, name))
  }

  #want(module: Module, name: string | undefined): void {
    const { usage, source, reexports } = module
    if (!usage) {
      this.isSure = false
      return
    }
    if (!this.#loaded.has(module)) {
      this.#loaded.add(module)
      for (const each of usage.declarations) if (each.hasEffect) this.#use(module, each)
      for (const specifier of usage.loads) this.#import(module, { specifier })
      const hasMarkup = isComponentFile(source.file)
      if (hasMarkup || !this.#shakesFiles)
        for (const each of usage.declarations) this.#use(module, each)
      // Markup that could not be read uses names too, and so do Vue's directives.
      if (hasMarkup)
        for (const specifier of usage.loads) this.#import(module, { specifier, name: "*" })
    }
    const key = `${name}\0${source.file}`
    if (name === undefined || this.#wanted.has(key)) return
    this.#wanted.add(key)
    for (const [each, declaration] of usage.exports)
      if (name === "*" || name === each) this.#use(module, declaration)
    if (name === "*" || !usage.exports.has(name))
      for (const specifier of reexports) this.#import(module, { specifier, name })
  }

  from(entry: Module): void {
    this.#want(entry, "*")
    for (let step = this.#steps.pop(); step; step = this.#steps.pop()) step()
  }

  hasLoaded(module: Module): boolean {
    return this.#loaded.has(module)
  }
}

/** Returns a test for the files that a server build, or some script, may start from. */
function createServerTest({ scan }: Build): (module: Module) => boolean {
  const configs = scan.sources.map(({ file }) => file).filter((file) => /\.config\.\w+$/.test(file))
  const settings = [...scan.settings, ...configs].map(textOf).join("\n")
  const paths = new Set(settings.match(/[\w.-]+(?=["'\s\\])/g)?.map((word) => word.split(".")[0]))
  return ({ source, usage }) => {
    const name = path.basename(source.file)
    const stem = name.split(".")[0] as string
    // Packages are named like components often enough, so the name has to stand in a path.
    const isNamed =
      paths.has(stem) &&
      new RegExp(`(?:\\.|src|app|lib)/(?:[\\w-]+/)*${stem.replace(/\W/g, "\\$&")}\\b`).test(
        settings,
      )
    return (
      isNamed ||
      SERVER_FILE.test(name) ||
      [...(usage?.exports.keys() ?? [])].some((each) => SERVER_EXPORT.test(each)) ||
      (usage?.loads.some((each) => SERVER_RENDERER.test(each) && !each.startsWith(".")) ?? false)
    )
  }
}

/** The classes that nothing which can be loaded uses. */
export function findUnusedClasses(
  build: Build,
  { isEntry, shakesFiles = false }: Bundling,
): Set<string> {
  const { collection } = requireCompiled(build)
  if (build.scan.hasDocuments) return new Set()
  const isConfig = (file: string): boolean => /\.config\.\w+$/.test(file)
  const modules = collection.modules.filter(
    ({ source }) => !NEVER_SHIPPED.test(source.file) && !isConfig(source.file),
  )
  const walk = new Walk(build, shakesFiles)
  for (const { file } of build.scan.sources) {
    const module = isEntry?.(file) ? collection.find(file) : undefined
    if (module) walk.from(module)
  }
  const mayServe = createServerTest(build)
  const own = build.scan.folders.find(({ root }) => root.own)?.file ?? ""
  for (const module of modules) {
    // Another package may have exports for conditions that are not resolved here.
    const isEntryLike =
      !isInside(own, module.source.file) &&
      /\.(?:browser|client|node|web)\./.test(module.source.file)
    if (isEntryLike || mayServe(module)) walk.from(module)
  }
  // A file that does something and that nothing imports is run by someone.
  for (const module of modules)
    if (
      !walk.hasLoaded(module) &&
      (module.usage?.declarations.some(({ hasEffect }) => hasEffect) ?? true)
    )
      walk.from(module)
  if (!walk.isSure) return new Set()
  const unused = new Set(collection.classes.keys())
  for (const { lists } of walk.used) for (const { name } of lists) unused.delete(name)
  return unused
}
