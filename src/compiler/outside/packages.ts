import { isBuiltin } from "node:module"
import path from "node:path"
import { findInstalled } from "../config/package.js"
import { type PackageJson, readPackageJson } from "../files/package-json.js"
import { statOf } from "../files/paths.js"
import { obtain, once } from "../maps.js"
import { packageOf } from "../read/aliased/class-libraries.js"
import { isSourceFile } from "../read/syntax/parse.js"
import { createImportResolver } from "../scan/resolve.js"
import { type PackageCode, readPackageCode } from "./package-code.js"

/** What a package does with classes. The last three are worked out when they are first read. */
export interface PackageKind {
  readonly name: string
  /** False for a virtual module, a built-in one, and a package that is missing. */
  readonly isInstalled: boolean
  /** The merger that it is, depends on or has a copy of. A copy is named "tailwind-merge". */
  readonly merger?: string
  /** Whether it runs Tailwind's compiler at run time, to turn classes into styles. */
  readonly inlines: boolean
  /** Whether its own code supplies Tailwind utilities. */
  readonly hasUtilities: boolean
}

const MERGER = /^(?:tailwind-merge|tailwind-variants|tw-merge|cn|cnfast)$/
const DEFINER = /^(?:class-variance-authority|cva)$/
const COMPILER =
  /^(?:tailwindcss|@tailwindcss\/(?:node|postcss)|twrnc|(?:@[^/]+\/)?tw-to-css|@unocss\/core)$/
/** The rest of Tailwind's subpaths, such as `plugin` and `colors`, compile nothing. */
const COMPILER_PART = /^tailwindcss\/(?:lib|src)\/(?:index|processTailwindFeatures|lib\/)/
const FRAMEWORK =
  /^(?:react|react-dom|react-native|preact|solid-js|vue|svelte|next|nuxt|astro|vite|@sveltejs\/kit)$/

/** How many files of an entry are searched: a sample, unless its package.json gives cause for more. */
const MOST_FILES = { usually: 16, withCause: 1500 }

const npmScopeOf = (name = ""): string => /^@[^/]+/.exec(name)?.[0] ?? name

/** Each dependency's name in imports, and its real one, which differs after `"npm:other@1"`. */
function dependencyNames(...lists: PackageJson["dependencies"][]): [string, string][] {
  return lists
    .flatMap((list) => Object.entries(list ?? {}))
    .map(([name, range]) => [name, /^npm:(@?[^@]+)/.exec(String(range))?.[1] ?? name])
}

/** Tells what installed packages do with classes. It remembers, so make a new one after an install. */
export class Packages {
  readonly #resolve = createImportResolver({
    conditionNames: ["svelte", "module", "import", "node", "browser", "require"],
    mainFields: ["svelte", "module", "main"],
  })
  readonly #byImport = new Map<string, PackageKind>()
  readonly #byEntry = new Map<string, PackageKind>()
  readonly #packageJsons = new Map<string, PackageJson>()
  readonly #styles = new Map<string, string[]>()
  readonly #folders = new Map<string, string>()
  readonly #searchStarts = new Map<string, string>()
  readonly #dependencies = new Map<string, string[]>()

  kindOf(importer: string, specifier: string): PackageKind {
    const from = path.dirname(importer)
    return obtain(this.#byImport, `${from}\0${specifier}`, () => {
      const name = packageOf(specifier)
      const isName = /^(?:@[^/]+\/)?\w[^:]*$/.test(name) && !isBuiltin(specifier)
      const folder = isName ? this.#folderOf(name, from) : ""
      if (!folder) return { name, isInstalled: false, inlines: false, hasUtilities: false }
      return obtain(this.#byEntry, `${folder}\0${specifier}`, () =>
        this.#describe(importer, specifier, folder),
      )
    })
  }

  /** Whether an import leads to the code of a merger. A package may need one for its other entries only. */
  loadsMerger(importer: string, specifier: string, seen = new Set<string>()): boolean {
    const { name, merger } = this.kindOf(importer, specifier)
    const entry = merger && this.#resolve(importer, specifier.replace(/\?.*/, ""))
    if (!entry || MERGER.test(name)) return Boolean(merger)
    if (seen.has(entry)) return false
    seen.add(entry)
    const folder = this.#folderOf(name, path.dirname(importer))
    const { holdsMerger, imports } = readPackageCode(
      entry,
      folder,
      this.#resolve,
      MOST_FILES.withCause,
    )
    return holdsMerger || [...imports].some(([each, file]) => this.loadsMerger(file, each, seen))
  }

  /** The files that may hold CSS which an import brings along. Only packages that are built with Tailwind are searched. */
  stylesOf(importer: string, specifier: string): string[] {
    const { name, isInstalled } = this.kindOf(importer, specifier)
    const folder =
      isInstalled && !FRAMEWORK.test(name) && this.#folderOf(name, path.dirname(importer))
    const entry = folder && this.#isBuiltWithTailwind(folder) && this.#resolve(importer, specifier)
    if (!folder || !entry || name === "tailfold" || COMPILER.test(name)) return []
    return obtain(this.#styles, entry, () => {
      const code = readPackageCode(entry, folder, this.#resolve, MOST_FILES.withCause)
      return code.holdsCompiler ? [] : [...code.styles]
    })
  }

  #packageJsonOf(folder: string): PackageJson {
    return obtain(this.#packageJsons, folder, () => readPackageJson(folder))
  }

  #folderOf(name: string, from: string): string {
    const start = this.#searchStartOf(from)
    return obtain(this.#folders, `${start}\0${name}`, () => findInstalled(name, start) ?? "")
  }

  /** The nearest folder with a node_modules. All folders that share it find the same packages. */
  #searchStartOf(folder: string): string {
    return obtain(this.#searchStarts, folder, () => {
      const parent = path.dirname(folder)
      const isStart =
        process.versions.pnp || parent === folder || statOf(path.join(folder, "node_modules"))
      return isStart ? folder : this.#searchStartOf(parent)
    })
  }

  /** The real names of what a package needs, and of what the components among those need. */
  #dependenciesOf(start: string): string[] {
    return obtain(this.#dependencies, start, () => {
      const scope = npmScopeOf(this.#packageJsonOf(start).name)
      const found = new Set<string>()
      const folders = new Set([start])
      for (const folder of folders) {
        const { name, dependencies, peerDependencies } = this.#packageJsonOf(folder)
        const names = dependencyNames(dependencies, peerDependencies)
        const renders = names.some(([, real]) => FRAMEWORK.test(real))
        const isRelated = renders || npmScopeOf(name) === scope
        for (const [imported, real] of names) {
          if (found.has(real)) continue
          // What a helper such as a date library needs in turn never sees a class.
          const goesOn = isRelated && !FRAMEWORK.test(real)
          const below = goesOn || !dependencies?.[imported] ? this.#folderOf(imported, folder) : ""
          if (below || dependencies?.[imported]) found.add(real)
          if (below && goesOn) folders.add(below)
        }
      }
      return [...found]
    })
  }

  /** A package that is built with one of these may have it in its bundle. */
  #isBuiltWithTailwind(folder: string): boolean {
    const { name = "", devDependencies } = this.#packageJsonOf(folder)
    const names = [...this.#dependenciesOf(folder), ...Object.keys(devDependencies ?? {})]
    return (
      /tailwind/.test(name) ||
      names.some((each) => MERGER.test(each) || /(?:^|\/)tailwind(?:css)?$|tw-to-css$/.test(each))
    )
  }

  #describe(importer: string, specifier: string, folder: string): PackageKind {
    const name = packageOf(specifier)
    const json = this.#packageJsonOf(folder)
    const real = json.name ?? name
    const entry = this.#resolve(importer, specifier.replace(/\?.*/, ""))
    const onlyJoins = MERGER.test(real) && specifier.endsWith("/lite")
    if (FRAMEWORK.test(real) || onlyJoins || (entry && !isSourceFile(entry)))
      return { name, isInstalled: true, inlines: false, hasUtilities: false }

    const code = once((): PackageCode | undefined => {
      const most = MOST_FILES[this.#isBuiltWithTailwind(folder) ? "withCause" : "usually"]
      return entry ? readPackageCode(entry, folder, this.#resolve, most) : undefined
    })
    const find = (pattern: RegExp): string | undefined =>
      [real, ...this.#dependenciesOf(folder)].find((each) => pattern.test(each)) ??
      [...(code()?.imports.keys() ?? [])].map(packageOf).find((each) => pattern.test(each))
    const merger = once(() => find(MERGER) ?? (code()?.holdsMerger ? "tailwind-merge" : undefined))
    let inlines: boolean | undefined
    const findInlines = (): boolean => {
      // Packages may import each other.
      inlines = false
      const needsTailwind = dependencyNames(json.dependencies).some(([, each]) =>
        COMPILER.test(each),
      )
      const usesPart = [...(code()?.imports.keys() ?? [])].some((each) =>
        each.startsWith("tailwindcss/"),
      )
      inlines = (needsTailwind && !merger() && !usesPart) || this.#runsCompiler(code(), folder)
      return inlines
    }
    const hasUtilities = once(
      () =>
        Boolean(merger() ?? find(DEFINER) ?? code()?.holdsUtilities) ||
        "tailwindcss" in { ...json.dependencies, ...json.peerDependencies },
    )
    return {
      name,
      isInstalled: true,
      get merger(): string | undefined {
        return merger()
      },
      get inlines(): boolean {
        return inlines ?? findInlines()
      },
      get hasUtilities(): boolean {
        return hasUtilities()
      },
    }
  }

  /** A UI kit, which has a merger, may depend on Tailwind only for its stylesheet or its plugin. */
  #runsCompiler(code: PackageCode | undefined, folder: string): boolean {
    if (!code) return false
    if (code.holdsCompiler) return true
    const followsImports = this.#isBuiltWithTailwind(folder)
    return [...code.imports].some(
      ([specifier, file]) =>
        COMPILER.test(specifier) ||
        COMPILER_PART.test(specifier) ||
        (followsImports &&
          packageOf(specifier) !== "tailwindcss" &&
          this.kindOf(file, specifier).inlines),
    )
  }
}
