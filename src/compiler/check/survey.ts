import type { Aliases } from "../config/aliases.js"
import type { Source } from "../errors/diagnostic.js"
import { rethrowIfBug } from "../errors/tailfold-error.js"
import { isInstalled } from "../files/paths.js"
import { readSource } from "../flow/module.js"
import { obtain } from "../maps.js"
import { type PackageKind, Packages } from "../outside/packages.js"
import { declareAutoImports } from "../read/aliased/auto-imports.js"
import { isClassLibrary, mentionsHelper, specifiersIn } from "../read/aliased/class-libraries.js"
import { aliasesOfFile } from "../read/find/pre-filter.js"
import { parseSource } from "../read/syntax/parse.js"
import { indexTree, type Tree } from "../read/syntax/tree.js"
import type { ResolveImport } from "../scan/resolve.js"
import type { Scan } from "../scan/scan.js"
import { textOf } from "../tailwind/scanner.js"

/** A source that may call a class function or import a merger. */
export interface SurveyedFile {
  source: Source
  tree: Tree
  aliases: Aliases | undefined
  /** Whether it is one of the modules that `aliases` names. */
  isAliased: boolean
  importsClassLibrary: boolean
}

/** A second look at the sources, for what a build has no need to know. */
export class Survey {
  readonly packages = new Packages()
  readonly resolve: ResolveImport
  readonly #files: Set<string>
  readonly #loadsMerger = new Map<PackageKind, boolean>()

  constructor({ sources }: Scan, resolve: ResolveImport) {
    this.resolve = resolve
    this.#files = new Set(sources.map(({ file }) => file))
  }

  /** The merger that an import brings from a package whose sources are not scanned. */
  mergerOf(importer: string, specifier: string): string | undefined {
    const file = this.resolve(importer, specifier)
    if (file !== undefined && this.#files.has(file)) return undefined
    const kind = this.packages.kindOf(importer, specifier)
    // tailfold knows tailwind-merge's rules, but none of that is in a bundle.
    if (kind.name === "tailfold") return undefined
    const loads = (): boolean => this.packages.loadsMerger(importer, specifier)
    return kind.merger && obtain(this.#loadsMerger, kind, loads) ? kind.merger : undefined
  }

  /** The merger that a file of the project imports. */
  mergerIn(file: string | undefined): string | undefined {
    if (file === undefined) return undefined
    return specifiersIn(textOf(file))
      .map((each) => this.mergerOf(file, each))
      .find(Boolean)
  }

  #read(file: string): SurveyedFile | undefined {
    const source = { file, text: readSource(file)?.text ?? "" }
    const specifiers = specifiersIn(source.text)
    const importsClassLibrary = specifiers.some(isClassLibrary)
    const mayMatter =
      importsClassLibrary ||
      mentionsHelper(source.text) ||
      specifiers.some((each) => this.mergerOf(file, each))
    const aliases = mayMatter ? aliasesOfFile(file) : undefined
    if (!mayMatter || (isInstalled(file) && !aliases)) return undefined
    const tree = indexTree(parseSource(source))
    if (aliases) declareAutoImports(tree, aliases)
    const isAliased = aliases?.isAliased(file) ?? false
    return { source, tree, aliases, isAliased, importsClassLibrary }
  }

  /** One at a time, since a project's trees do not fit in memory. */
  *files(): Generator<SurveyedFile> {
    for (const file of this.#files) {
      let surveyed: SurveyedFile | undefined
      try {
        surveyed = this.#read(file)
      } catch (error) {
        // A file that does not parse is the host's to report.
        if (!(error instanceof RangeError)) rethrowIfBug(error)
      }
      if (surveyed) yield surveyed
    }
  }
}
