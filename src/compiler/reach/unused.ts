import path from "node:path"
import { type Build, requireCompiled } from "../cascade/build.js"
import { findPackage, type Package } from "../config/package.js"
import { contains, type Place } from "../errors/diagnostic.js"
import { escapeRegExp } from "../escape.js"
import { readPackageJson } from "../files/package-json.js"
import { relativePath, statOf } from "../files/paths.js"
import { type Collection, listsByClass } from "../flow/collect.js"
import type { Module } from "../flow/module.js"
import { isComponentFile } from "../read/markup/component.js"
import { isSourceFile } from "../read/syntax/parse.js"
import { textOf } from "../tailwind/scanner.js"
import { Walk, type WalkOptions } from "./walk.js"

// A production stylesheet leaves out the classes that no import leads to. Every doubt keeps them.

/** Whether a host loads a file without any import, as Next.js does a page. */
export type EntryTest = (file: string) => boolean

/** What a host knows of its own bundles. */
export interface Bundling extends WalkOptions {
  isEntry?: EntryTest
}

const TEST_FOLDER = /[\\/]__(?:tests|mocks)__[\\/]/
const CONFIG = /\.config\.\w+$/

/** A test, a story, types or a tool's config. Away from package.json, a `nav.config.ts` may be the app's. */
export const isForTools = (file: string): boolean =>
  /\.(?:test|spec|stories|d)\.\w+$/.test(file) ||
  (CONFIG.test(file) && statOf(path.join(path.dirname(file), "package.json")) !== undefined)

export const isNeverShipped = (file: string): boolean => isForTools(file) || TEST_FOLDER.test(file)

const SERVER_FILE = /server|ssr|entry|render|worker|handler/i
const SERVER_EXPORT = /^(?:render\w*|handler|handleRequest|fetch)$/
const SERVER_RENDERER = /server|render-to-string|react-dom\/static/
const AUTO_IMPORTER = /^nuxt$|auto-import|^unplugin-\w+-components$|^unimport$/
const LOADS_OWN_FILE = /\b(?:import|URL|Worker)\s*\(\s*["'`][.@~#]|\bfrom\s*["'][.@~#]/

/** Returns a test for the files that a server build, or some script, may start from. */
export function createServerTest({ scan }: Build): (module: Module) => boolean {
  const configs = scan.sources.map(({ file }) => file).filter((file) => CONFIG.test(file))
  const settings = [...scan.settings, ...configs].map(textOf).join("\n")
  const paths = new Set(settings.match(/[\w.-]+(?=["'\s\\])/g)?.map((word) => word.split(".")[0]))
  return ({ source, usage }) => {
    const name = path.basename(source.file)
    const stem = name.split(".")[0] as string
    // Packages are named like components often enough, so the name has to stand in a path.
    const isNamed =
      paths.has(stem) &&
      new RegExp(`(?:\\.|src|app|lib)/(?:[\\w-]+/)*${escapeRegExp(stem)}\\b`).test(settings)
    return (
      isNamed ||
      SERVER_FILE.test(name) ||
      [...(usage?.exports.keys() ?? [])].some((each) => SERVER_EXPORT.test(each)) ||
      (usage?.loads.some((each) => SERVER_RENDERER.test(each) && !each.startsWith(".")) ?? false)
    )
  }
}

/** A file that a host may load and that the scan has left out, such as a route in an excluded folder. */
export function findUnscannedEntry({ scan }: Build, isEntry: EntryTest): string | undefined {
  return scan.skipped.find((file) =>
    statOf(file)?.isDirectory()
      ? isEntry(path.join(file, "index.js"))
      : (isSourceFile(file) || /\.mdx?$/.test(file)) && !isNeverShipped(file) && isEntry(file),
  )
}

/** The modules that may be shipped, and that may have classes or lead to some. */
export function shippedModules({ scan }: Build, collection: Collection): Module[] {
  const read = new Set(collection.modules.map(({ source }) => source.file))
  return scan.sources
    .map(({ file }) => file)
    .filter((file) => !isNeverShipped(file))
    .filter((file) => read.has(file) || LOADS_OWN_FILE.test(textOf(file)))
    .flatMap((file) => collection.find(file) ?? [])
}

/** Such a file is run by someone, even if nothing imports it. */
export const doesSomething = ({ usage }: Module): boolean =>
  usage?.declarations.some(({ hasEffect }) => hasEffect) ?? true

const ownPackageOf = ({ scan }: Build): Package =>
  findPackage(scan.folders.find(({ root }) => root.own)?.file ?? ".")

/** Walks from all that a host, a server or a script may start from. */
export function walkProject(
  build: Build,
  collection: Collection,
  { isEntry = () => false, ...options }: Bundling,
): Walk {
  const walk = new Walk(build, options)
  walk.hasAddedImports = ownPackageOf(build).dependencies.some((name) => AUTO_IMPORTER.test(name))
  walk.doubt = findUnscannedEntry(build, isEntry)
  for (const { file } of build.scan.documents) walk.from(file)
  // Unless files are shaken, all of a loaded one is used already.
  for (const { file } of build.scan.sources)
    if ((options.shakesFiles || !walk.hasLoaded(file)) && isEntry(file)) walk.from(file)
  const modules = shippedModules(build, collection)
  for (const { source } of modules.filter(createServerTest(build))) walk.from(source.file)
  for (const module of modules)
    if (!walk.hasLoaded(module.source.file) && doesSomething(module)) walk.from(module.source.file)
  return walk
}

/** The classes that nothing which can be loaded uses. */
export function findUnusedClasses(build: Build, bundling: Bundling): Set<string> {
  const { collection } = requireCompiled(build)
  if (build.scan.documents.length > 0) return new Set()
  const walk = walkProject(build, collection, bundling)
  // Vite's plugin puts back the classes that it finds in the chunks, but a worker is bundled apart.
  if (walk.doubt || (walk.hasAddedImports && walk.workers.size > 0)) return new Set()
  const unused = new Set(listsByClass(collection).keys())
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
    FRAMEWORK_ENTRY.test(relativePath(folder, file)) && !isNeverShipped(file)
  const walk = walkProject(build, collection, { isEntry, shakesFiles: true })
  const manifest = readPackageJson(folder)
  const isLibrary = "exports" in manifest || "module" in manifest
  const isSure = !walk.doubt && !walk.hasAddedImports && !isLibrary
  return (place) => {
    const module = collection.find(place.source.file)
    if (!module?.usage) return "unknown"
    const around = isComponentFile(place.source.file)
      ? undefined
      : module.usage.declarations.find(({ span }) => span && contains(span, place))
    if (around ? walk.used.has(around) : walk.hasLoaded(module.source.file)) return "reachable"
    return isSure ? "dead" : "unknown"
  }
}
