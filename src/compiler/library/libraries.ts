import { arrange, type Sheet } from "../cascade/sheet.js"
import type { SheetMaker } from "../cascade/sheet-maker.js"
import { findPackage } from "../config/package.js"
import { type Diagnostic, displayPath, errorAt, errorIn, warningIn } from "../errors/diagnostic.js"
import { diagnosticsOf } from "../errors/tailfold-error.js"
import { realPath, stampOf } from "../files/paths.js"
import { type Collection, Collector } from "../flow/collect.js"
import type { Modules } from "../flow/modules.js"
import type { Outside } from "../flow/receivers.js"
import { obtain } from "../maps.js"
import type { ResolveImport } from "../scan/resolve.js"
import { type ScopeOptions, scopeOf } from "../scan/scope.js"
import { addSupport } from "../tailwind/support.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { Adoption } from "./adopt.js"
import { type Adopted, findAdopted } from "./adopted.js"
import { type Dialect, loadDialect, type Resolvers } from "./dialect.js"
import { type Heir, Inheritance } from "./inheritance.js"
import { type Installed, readInstalled } from "./installed.js"
import { STYLESHEET } from "./manifest.js"

/** A library holds no CSS for other packages, so its `libraries` are only for its demos. */
function adoptedBy(options: ScopeOptions): Adopted {
  const adopts = !options.library && findPackage(options.root).config.libraries.length > 0
  return findAdopted(adopts ? scopeOf(options).packages : [])
}

/** Whether a file is the stylesheet of an adopted library. A host should treat that as empty. */
export function isAdoptedStylesheet(file: string, options: ScopeOptions): boolean {
  if (!file.endsWith(STYLESHEET)) return false
  return adoptedBy(options).libraries.some(({ stylesheet }) => stylesheet === realPath(file))
}

function refuseHeir({ responsive, place }: Heir, adopted: Installed[]): Diagnostic[] {
  const orphan = responsive.choices.find(
    ({ list }) => !adopted.some(({ lists }) => lists.has(list.name)),
  )
  if (!orphan) return []
  const { name } = readInstalled(orphan.list.source.file).manifest
  return [
    errorAt(
      place,
      `This definition has breakpoints that its parent from ${name} lacks, and that library's stylesheet has no CSS for its options at them.`,
      `Give the parent the same \`responsive\`, or leave it out here. An app can also adopt ${name}, and any library that the parent comes from, under "libraries" in the "tailfold" key of package.json.`,
    ),
  ]
}

/** What precompiled libraries add to a project's CSS pass: parents to extend, and adopted classes. */
export class Libraries {
  readonly #options: ScopeOptions & Resolvers
  readonly #modules: Modules
  readonly #collector: Collector
  readonly #dialects = new WeakMap<Tailwind, WeakMap<Installed, Promise<Dialect>>>()
  #stamps = new Map<string, string>()
  #adopted: Adopted = findAdopted([])
  #heirs: Heir[] = []

  constructor(options: ScopeOptions & Resolvers, modules: Modules) {
    this.#modules = modules
    this.#collector = new Collector(modules)
    this.#options = options
  }

  /** The files that the last collection depends on, beside the sources. */
  get files(): string[] {
    return [...this.#stamps.keys()]
  }

  hasChanged(): boolean {
    if ([...this.#stamps].some(([file, stamp]) => stampOf(file) !== stamp)) return true
    // A missing manifest may turn up anywhere in its package.
    const { diagnostics, files } = this.#adopted
    return diagnostics.length > 0 && adoptedBy(this.#options).files.join() !== files.join()
  }

  collect(resolve: ResolveImport, outside: Outside): Collection {
    const inheritance = new Inheritance(this.#modules, resolve)
    const collection = this.#collector.collect(resolve, inheritance.inherit, outside)
    this.#adopted = adoptedBy(this.#options)
    this.#heirs = inheritance.heirs
    const files = [...this.#adopted.files, ...inheritance.files]
    this.#stamps = new Map(files.map((file) => [file, stampOf(file)]))
    collection.diagnostics.push(
      ...this.#adopted.diagnostics,
      ...this.#heirs.flatMap((heir) => refuseHeir(heir, this.#adopted.libraries)),
    )
    return collection
  }

  /** The sheet for the last collection. `imported` are the files that the Tailwind entry reads. */
  async createSheet(
    collection: Collection,
    maker: SheetMaker,
    imported: ReadonlyMap<string, unknown>,
    diagnostics: Diagnostic[],
  ): Promise<Sheet> {
    const { resolveCss, resolveJs } = this.#options
    const { tailwind } = maker.ranker.options
    const dialects = obtain(this.#dialects, tailwind, () => new WeakMap())
    const heirs = this.#heirs.map(({ responsive }) => responsive)
    const adoptions: Adoption[] = []
    for (const library of this.#adopted.libraries) {
      if (imported.has(library.stylesheet)) {
        diagnostics.push(
          errorIn(
            tailwind.loaded.entry,
            `${library.manifest.name} is adopted, but this entry also imports ${displayPath(library.stylesheet)}, whose rules ignore the app's theme and variants.`,
            'Remove the `@import`, or take the library out of "libraries".',
          ),
        )
      }
      try {
        const dialect = await obtain(dialects, library, () =>
          loadDialect(tailwind, library, { resolveCss, resolveJs }),
        )
        adoptions.push(new Adoption(library, dialect, heirs, diagnostics))
      } catch (error) {
        diagnostics.push(...diagnosticsOf(error))
      }
    }
    const holders = adoptions.flatMap((adoption) => adoption.holders)
    const sheet = maker.make(collection, diagnostics, holders)
    for (const adoption of adoptions) {
      const { library, support } = adoption.compile(tailwind, arrange(sheet).tests)
      sheet.libraries.push(library)
      sheet.support = addSupport(sheet.support, { ...support, theme: [] })
    }
    return sheet
  }
}

/** For a host that cannot empty a stylesheet: the adopted libraries whose code imports their own. */
export function warnOfImportedStylesheets(options: ScopeOptions): Diagnostic[] {
  return adoptedBy(options)
    .libraries.filter(({ manifest }) => manifest.importsStylesheet)
    .map(({ manifest, stylesheet }) =>
      warningIn(
        stylesheet,
        `${manifest.name} is adopted, but its code imports this stylesheet, whose rules ignore the app's theme and variants.`,
        "Have the bundler treat this file as empty, or build with one of tailfold's plugins, which do so.",
      ),
    )
}
