import path from "node:path"
import { escapeRegExp } from "../escape.js"
import { stampOf } from "../files/paths.js"
import type { AliasTarget, Config } from "./config.js"
import { mapSpecifier, type PathMapping, readPathMappings } from "./path-mappings.js"

/** A module that the `aliases` option names. */
interface AliasedModule {
  /** Its bare specifier and its absolute paths, without an extension or `/index`. */
  spellings: string[]
  exports: Map<string, AliasTarget>
}

/** An import that a tool adds to each file which uses its name. */
export interface AutoImport {
  local: string
  /** A path is absolute, and may lack its extension. */
  specifier: string
  /** The name of the export. */
  name: string
}

/** A file with one of these may add plain classes to a compiled component's, and need some lowered. */
const SLOT_WORDS = ["asChild", "as-child", "render="]

/** The module from which a Nuxt app can import by hand all that is auto-imported. */
export const AUTO_IMPORTS = "#imports"

const isRelative = (specifier: string): boolean => /^\.\.?(?:\/|$)/.test(specifier)

const stemOf = (file: string): string =>
  file.replace(/\.[cm]?[jt]sx?$/, "").replace(/[\\/](?:index)?$/, "")

/** The `aliases` option of one package, with all that it takes to match an import against it. */
export class Aliases {
  /** Matches the text of each file that may use an alias. Turbopack's engine can run it too. */
  readonly pattern: string
  readonly autoImports: AutoImport[]
  readonly #autoTargets = new Map<string, AliasTarget>()
  readonly #test: RegExp
  readonly #modules: AliasedModule[]
  readonly #mappings: PathMapping[]
  readonly #stamps: Map<string, string>

  constructor({ aliases, autoImports }: Config, folder: string, json: Record<string, unknown>) {
    const { mappings, stamps } = readPathMappings(folder, json)
    this.#mappings = mappings
    this.#stamps = stamps
    this.#modules = Object.entries(aliases).map(([key, exports]) => ({
      spellings: [
        ...this.#spellingsOf(key, folder),
        ...(key.includes("/") ? [stemOf(path.resolve(folder, key))] : []),
      ],
      exports: new Map(Object.entries(exports)),
    }))
    this.autoImports = Object.entries(autoImports).map(([local, key]) => ({
      local,
      specifier: isRelative(key) ? path.resolve(folder, key) : key,
      name: aliases[key]?.[local] ? local : "default",
    }))
    for (const { local, name } of this.autoImports)
      this.#autoTargets.set(local, aliases[autoImports[local] as string]?.[name] as AliasTarget)
    const words = new Set([
      ...this.#modules.flatMap((module) => this.#wordsFor(module)),
      ...Object.keys(autoImports),
      ...SLOT_WORDS,
    ])
    this.pattern = `(?:^|[^\\w])(?:${[...words].map(escapeRegExp).join("|")})[^\\w]`
    this.#test = new RegExp(this.pattern)
  }

  #spellingsOf(specifier: string, folder: string): string[] {
    if (isRelative(specifier)) return [stemOf(path.resolve(folder, specifier))]
    return [specifier, ...mapSpecifier(this.#mappings, specifier)].map(stemOf)
  }

  /** An import spells out the name of an export, or for a default export the end of the path. */
  #wordsFor({ spellings, exports }: AliasedModule): string[] {
    const names = [...exports.keys()].filter((name) => name !== "default")
    if (!exports.has("default")) return names
    const shortcuts = this.#mappings
      .filter(({ targets }) => targets.some((target) => spellings.includes(stemOf(target))))
      .map(({ pattern }) => pattern)
    // The module itself may spell neither, and is rewritten if it calls one of these.
    const factories = ["extendTailwindMerge", "createTV"]
    return [...names, ...factories, ...shortcuts, ...spellings.map((each) => path.basename(each))]
  }

  /** The config files besides package.json that matching depends on. */
  get files(): string[] {
    return [...this.#stamps].flatMap(([file, stamp]) => (stamp ? [file] : []))
  }

  /** Stands for those files, as they were read. */
  get stamp(): string {
    return [...this.#stamps].join()
  }

  isCurrent(): boolean {
    return [...this.#stamps].every(([file, stamp]) => stampOf(file) === stamp)
  }

  /** A cheap test that spares parsing: a file that fails it uses no alias. */
  mayBeUsedIn(text: string): boolean {
    return this.#test.test(text)
  }

  /** The aliased exports of the module that a file imports. */
  exportsOf(importer: string, specifier: string): Map<string, AliasTarget> {
    if (specifier === AUTO_IMPORTS && this.#autoTargets.size > 0) return this.#autoTargets
    const given = this.#spellingsOf(specifier, path.dirname(importer))
    const matches = this.#modules.filter(({ spellings }) =>
      spellings.some((each) => given.includes(each)),
    )
    return new Map(matches.flatMap(({ exports }) => [...exports]))
  }

  /** Whether a file is itself one of the aliased modules. */
  isAliased(file: string): boolean {
    return this.#modules.some(({ spellings }) => spellings.includes(stemOf(file)))
  }

  /** Whether a specifier leads into the project's own files, and not into an installed package. */
  isOwn(specifier: string): boolean {
    const named = this.#mappings.filter(({ pattern }) => pattern !== "*")
    return (
      isRelative(specifier) ||
      path.isAbsolute(specifier) ||
      mapSpecifier(named, specifier).length > 0
    )
  }
}
