import { isBuiltin } from "node:module"
import path from "node:path"
import { findInstalled } from "../config/package.js"
import { isUsedPrecompiled } from "../config/precompiled.js"
import { readPackageJson } from "../files/package-json.js"
import { isInside, isInstalled } from "../files/paths.js"
import { obtain } from "../maps.js"
import { packageOf } from "../read/aliased/class-libraries.js"
import { isSourceFile } from "../read/syntax/parse.js"
import { createImportResolver, type ResolveImport } from "./resolve.js"
import type { Scan } from "./scan.js"

/** Files that cannot import code. */
const ASSET =
  /\.(?:p?css|s[ac]ss|less|styl|json[c5]?|ya?ml|toml|txt|csv|svg|png|jpe?g|gif|webp|avif|ico|bmp|woff2?|[ot]tf|mp[34]|webm|ogg|wav|pdf|wasm|glsl|gql|graphql)$/i
const PROVIDED = /^(?:server|client)-only$|^(?:virtual|https?|data):|^\$(?:app|env)\//
const MAIN_FIELDS = ["browser", "svelte", "module", "main"]

/** The part of a path that an import need not spell: `.tsx`, and `.web.tsx` under some configs. */
const ENDING = /(?:\.(?:browser|client|server|node|web))?\.\w+$/

/** The conditions on the way to each target of `exports` or `imports`. */
function conditionSetsIn(map: unknown, above: string[] = []): string[][] {
  if (typeof map !== "object" || map === null) return above.length > 0 ? [above] : []
  return Object.entries(map).flatMap(([key, value]) =>
    conditionSetsIn(value, /^[.#\d]/.test(key) ? above : [...above, key]),
  )
}

/** Every scanned file that an import can load, whatever the conditions and extensions of the bundler. */
export class ImportTargets {
  readonly #sources: Set<string>
  readonly #byStem = new Map<string, string[]>()
  /** The names of the scanned packages. */
  readonly #packages = new Set<string>()
  readonly #roots: string[]
  readonly #resolve: ResolveImport
  /** One resolver for each other way to read the scanned package.json files. */
  readonly #others = new Map<string, ResolveImport>()
  readonly #hasBrowserMap: boolean
  /** By the specifier. The files of a folder share the folder's. */
  readonly #answers = new Map<string, Map<string, string[] | null>>()
  readonly #harmless = new Set<string>()

  constructor({ sources, settings, folders }: Scan, resolve: ResolveImport) {
    this.#resolve = resolve
    this.#sources = new Set(sources.map(({ file }) => file))
    this.#roots = [...new Set(folders.map(({ root }) => root.folder))]
    for (const file of this.#sources)
      obtain(this.#byStem, file.replace(ENDING, ""), () => []).push(file)
    const manifests = settings
      .filter((file) => path.basename(file) === "package.json")
      .map((file) => readPackageJson(path.dirname(file)))
    const add = (options: Parameters<typeof createImportResolver>[0]): unknown =>
      obtain(this.#others, JSON.stringify(options), () => createImportResolver(options))
    for (const manifest of manifests) {
      if (manifest.name) this.#packages.add(manifest.name)
      for (const conditionNames of conditionSetsIn([manifest.exports, manifest.imports]))
        add({ conditionNames })
      for (const field of MAIN_FIELDS) if (field in manifest) add({ mainFields: [field] })
    }
    this.#hasBrowserMap = manifests.some(({ browser }) => typeof browser === "object")
    if (this.#hasBrowserMap) add({ aliasFields: [["browser"]] })
  }

  /** Nothing if the import leads to code that is not scanned, and that may import scanned files. */
  of(importer: string, specifier: string): string[] | undefined {
    const answers = obtain(this.#answers, importer, () =>
      obtain(this.#answers, path.dirname(importer), () => new Map()),
    )
    return obtain(answers, specifier, () => this.#find(importer, specifier) ?? null) ?? undefined
  }

  /** The same for the address in `new URL(…, import.meta.url)`, which may also be a folder or a web page. */
  ofAddress(importer: string, address: string): string[] | undefined {
    const specifier = [`./${address}`, address].find((each) =>
      isSourceFile(this.#resolve(importer, each.replace(/\?.*/, "")) ?? ""),
    )
    return specifier && !/(?:^|\/)\.{0,2}$/.test(address) ? this.of(importer, specifier) : []
  }

  #find(importer: string, specifier: string): string[] | undefined {
    const bare = specifier.replace(/\?.*/, "")
    const name = packageOf(bare)
    const mayVary = this.#hasBrowserMap || bare.startsWith("#") || this.#packages.has(name)
    const resolvers = [this.#resolve, ...(mayVary ? this.#others.values() : [])]
    const files = resolvers.flatMap((resolve) => resolve(importer, bare) ?? [])
    const scanned = files.filter((file) => this.#sources.has(file))
    const others = files.filter((file) => !this.#sources.has(file) && !ASSET.test(file))
    const isSure =
      (files.length > 0 && others.length === 0) ||
      (files.length === 0 && (isBuiltin(bare) || PROVIDED.test(bare) || ASSET.test(bare))) ||
      /[?&]raw\b/.test(specifier) ||
      this.#staysInPackage(name, importer, others)
    if (!isSure) return undefined
    return [...new Set(scanned.flatMap((file) => this.#byStem.get(file.replace(ENDING, "")) ?? []))]
  }

  /** Whether these files are those of a package that imports nothing of the project. */
  #staysInPackage(name: string, importer: string, files: string[]): boolean {
    if (name === "tailfold") return true
    const folder = /^[^.#~/]/.test(name) ? findInstalled(name, path.dirname(importer)) : undefined
    if (!folder || !files.every((file) => isInside(folder, file))) return false
    return (isInstalled(folder) || isUsedPrecompiled(folder)) && !this.#dependsOnScanned(folder)
  }

  #dependsOnScanned(start: string): boolean {
    if (this.#roots.includes(start)) return true
    if (this.#roots.length === 1) return false
    // A workspace package can only be a peer, which each package on the way to it names too.
    const goesDeep = this.#roots.some(isInstalled)
    const folders = new Set([start])
    for (const folder of folders) {
      if (this.#harmless.has(folder)) continue
      const { dependencies, peerDependencies, optionalDependencies } = readPackageJson(folder)
      const names = Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies })
      if (names.some((name) => this.#packages.has(name))) return true
      for (const name of goesDeep ? names : []) folders.add(findInstalled(name, folder) ?? start)
    }
    for (const folder of folders) this.#harmless.add(folder)
    return false
  }
}
