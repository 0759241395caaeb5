import path from "node:path"
import { type Build, requireCompiled } from "../cascade/build.js"
import { findPackage, type Package } from "../config/package.js"
import { contains, type Place } from "../errors/diagnostic.js"
import { readManifest } from "../files/manifest.js"
import { relativePath, statOf } from "../files/paths.js"
import type { Collection } from "../flow/collect.js"
import type { Module } from "../flow/module.js"
import { obtain } from "../maps.js"
import { isComponentFile } from "../read/component.js"
import { isSourceFile } from "../read/parse.js"
import type { Declaration, Imported } from "../read/usage.js"
import { ImportTargets } from "../scan/import-targets.js"
import type { ResolveImport } from "../scan/resolve.js"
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
const AUTO_IMPORTER = /^nuxt$|auto-import|^unplugin-\w+-components$|^unimport$/
const LOADS_OWN_FILE = /\b(?:import|URL|Worker)\s*\(\s*["'`][.@~#]|\bfrom\s*["'][.@~#]/

/** A project makes a new resolver whenever files come or go, or its settings change. */
const targetsByResolver = new WeakMap<ResolveImport, ImportTargets>()

/** Walks from some files to every declaration that they can use. */
class Walk {
  readonly used = new Set<Declaration>()
  /** False once the sources do something that cannot be followed. */
  isSure = true
  /** Whether a plugin makes up modules or imports. Only the bundle shows where those lead. */
  hasAddedImports = false
  startsWorker = false
  readonly #find: Collection["find"]
  readonly #targets: ImportTargets
  readonly #shakesFiles: boolean
  readonly #loaded = new Set<Module>()
  readonly #wanted = new Set<string>()
  readonly #steps: (() => void)[] = []

  constructor({ scan }: Build, { find, resolve }: Collection, shakesFiles: boolean) {
    this.#shakesFiles = shakesFiles
    this.#find = find
    this.#targets = obtain(targetsByResolver, resolve, () => new ImportTargets(scan, resolve))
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

  #import({ source }: Module, { specifier, name, isAddress }: Imported): void {
    const files = isAddress
      ? this.#targets.ofAddress(source.file, specifier)
      : this.#targets.of(source.file, specifier)
    if (!files) this.isSure = false
    if (specifier.startsWith("virtual:")) this.hasAddedImports = true
    if (isAddress ? files?.length : /[?&](?:shared)?worker\b/.test(specifier))
      this.startsWorker = true
    for (const file of files ?? []) this.#steps.push(() => this.#want(this.#find(file), name))
  }

  #want(module: Module | undefined, name: string | undefined): void {
    if (!module?.usage) {
      this.isSure = false
      return
    }
    const { usage, source, reexports } = module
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

  from(entry: Module | undefined): void {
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

/** Whether a host may load a file that the scan has left out, such as a route in an excluded folder. */
function hasUnscannedEntry({ scan }: Build, isEntry: EntryTest): boolean {
  return scan.skipped.some((file) =>
    statOf(file)?.isDirectory()
      ? isEntry(path.join(file, "index.js"))
      : (isSourceFile(file) || /\.mdx?$/.test(file)) && !NEVER_SHIPPED.test(file) && isEntry(file),
  )
}

const ownPackageOf = ({ scan }: Build): Package =>
  findPackage(scan.folders.find(({ root }) => root.own)?.file ?? ".")

function walkProject(
  build: Build,
  collection: Collection,
  { isEntry = () => false, shakesFiles = false }: Bundling,
): Walk {
  const walk = new Walk(build, collection, shakesFiles)
  walk.hasAddedImports = ownPackageOf(build).dependencies.some((name) => AUTO_IMPORTER.test(name))
  const files = build.scan.sources.map(({ file }) => file)
  if (build.scan.documents.length > 0 || hasUnscannedEntry(build, isEntry)) walk.isSure = false
  for (const file of files) if (isEntry(file)) walk.from(collection.find(file))
  const read = new Set(collection.modules.map(({ source }) => source.file))
  const modules = files
    .filter((file) => !NEVER_SHIPPED.test(file) && !/\.config\.\w+$/.test(file))
    .filter((file) => read.has(file) || LOADS_OWN_FILE.test(textOf(file)))
    .flatMap((file) => collection.find(file) ?? [])
  for (const module of modules.filter(createServerTest(build))) walk.from(module)
  // A file that does something and that nothing imports is run by someone.
  for (const module of modules)
    if (
      !walk.hasLoaded(module) &&
      (module.usage?.declarations.some(({ hasEffect }) => hasEffect) ?? true)
    )
      walk.from(module)
  return walk
}

/** The classes that nothing which can be loaded uses. */
export function findUnusedClasses(build: Build, bundling: Bundling): Set<string> {
  const { collection } = requireCompiled(build)
  if (build.scan.documents.length > 0) return new Set()
  const walk = walkProject(build, collection, bundling)
  // Vite's plugin puts back the classes that it finds in the chunks, but a worker is bundled apart.
  if (!walk.isSure || (walk.hasAddedImports && walk.startsWorker)) return new Set()
  const unused = new Set(collection.classes.keys())
  for (const { lists } of walk.used) for (const { name } of lists) unused.delete(name)
  return unused
}

/** Whether code can run in the app. It is "unknown" if no import leads to it, but one may be missed. */
export type Reach = "reachable" | "dead" | "unknown"

/** Where the common frameworks look for routes and other entries. */
const FRAMEWORK_ENTRY =
  /^(?:src\/)?(?:[^/]+|(?:pages|routes|layouts)\/.+|app\/(?:routes\/.+|(?:(?!_)[^/]+\/)*[^/]+))$/

/**
 * Returns a test for places in the sources, which needs no host. A bundler that leaves out unused
 * exports ships nothing of a "dead" place. Tests and stories are dead too.
 */
export function createReachTest(build: Build): (place: Place) => Reach {
  const collection = build.compiled?.collection
  if (!collection) return () => "unknown"
  const { folder } = ownPackageOf(build)
  const isEntry: EntryTest = (file) =>
    FRAMEWORK_ENTRY.test(relativePath(folder, file)) &&
    !NEVER_SHIPPED.test(file) &&
    !/\.config\.\w+$/.test(file)
  const walk = walkProject(build, collection, { isEntry, shakesFiles: true })
  const manifest = readManifest(folder)
  const isLibrary = "exports" in manifest || "module" in manifest
  const isSure = walk.isSure && !walk.hasAddedImports && !isLibrary
  return (place) => {
    const module = collection.find(place.source.file)
    if (!module?.usage) return "unknown"
    const around = isComponentFile(place.source.file)
      ? undefined
      : module.usage.declarations.find(({ span }) => span && contains(span, place))
    if (around ? walk.used.has(around) : walk.hasLoaded(module)) return "reachable"
    return isSure ? "dead" : "unknown"
  }
}
