import path from "node:path"
import { judge } from "./aliases/judge.js"
import { warnOfAliasedLosses } from "./cascade/alias-warnings.js"
import type { Build } from "./cascade/build.js"
import { diagnosePlacement } from "./cascade/placement-faults.js"
import type { Layer } from "./config/config.js"
import { chooseLayer } from "./config/layer.js"
import { configuredEntry, findPackage } from "./config/package.js"
import type { Diagnostic } from "./errors/diagnostic.js"
import { diagnosticsOf, sortDiagnostics } from "./errors/tailfold-error.js"
import { realPath, stampOf } from "./files/paths.js"
import type { Collection } from "./flow/collect.js"
import { Modules, type ModulesOptions } from "./flow/modules.js"
import { Libraries } from "./library/libraries.js"
import { createImportResolver, type ResolveImport } from "./scan/resolve.js"
import { emptyScan, type Scan, scan } from "./scan/scan.js"
import { type ScopeOptions, scopeOf } from "./scan/scope.js"
import { addUnsaved } from "./scan/unsaved.js"
import { findEntry } from "./tailwind/entry.js"
import { requireTailwind } from "./tailwind/installation.js"
import type { LoadOptions } from "./tailwind/load.js"
import { Tailwind } from "./tailwind/tailwind.js"

export interface ProjectOptions
  extends ScopeOptions,
    Omit<ModulesOptions, "library">,
    Pick<LoadOptions, "resolveCss" | "resolveJs"> {
  /** The Tailwind entry. Default: the `css` option in package.json, or else the one that is found. */
  css?: string
  /** Whether the JS is compiled without this pass's verdicts, by what each file shows alone. */
  rewritesAlone?: boolean
}

/** Tailwind remembers every name that it was asked about. Past this many stale ones, it is reloaded. */
const STALE_NAMES = 2000

/** The CSS pass: scan, collect, ask Tailwind, order. Between builds it redoes only what changed. */
export class Project {
  readonly modules: Modules
  readonly #options: ProjectOptions
  readonly #libraries: Libraries
  readonly #dependencies = new Map<string, string>()
  #scan: Scan = emptyScan()
  #layout = ""
  #entry: { key: string; file: string } | undefined
  #resolve: ResolveImport = createImportResolver()
  #tailwind: Tailwind | undefined
  #namesAtLoad: number | undefined
  #last: Build | undefined
  #queue: Promise<unknown> = Promise.resolve()

  constructor(options: ProjectOptions) {
    this.#options = { ...options, root: realPath(options.root) }
    this.modules = new Modules(options)
    this.#libraries = new Libraries(this.#options)
  }

  /**
   * Never rejects for a fault in the user's files. A watcher that knows which files have `changed`
   * can name them, which spares the scan.
   */
  build(changed?: string[]): Promise<Build> {
    const result = this.#queue.then(() => this.#build(changed))
    this.#queue = result.catch(() => {})
    return result
  }

  /** Brings the sources up to date, and tells whether anything was different. */
  #refresh(changed: string[] | undefined): boolean {
    if (this.#last?.compiled && changed?.every((file) => this.modules.has(file) && stampOf(file)))
      return this.modules.refresh(changed)
    const scope = scopeOf(this.#options)
    this.#scan = scan(scope)
    if (this.modules.unsaved) addUnsaved(this.#scan, scope, this.modules.unsaved.file)
    this.#scan.settings = [
      ...new Set([...this.#scan.settings, ...scope.packages.map(({ source }) => source.file)]),
    ]
    const files = new Set(this.#scan.sources.map(({ file }) => file))
    const layout = [...files, ...this.#scan.settings.map((file) => file + stampOf(file))].join("\0")
    const moved = layout !== this.#layout
    if (moved) [this.#layout, this.#resolve] = [layout, createImportResolver()]
    return [moved, this.modules.retain(files), this.modules.refresh(files)].includes(true)
  }

  #findEntry(): string {
    const { root, css, onlyRoot } = this.#options
    const chosen = css || configuredEntry(root)
    if (chosen) return realPath(chosen)
    const key = this.#scan.stylesheets.map(({ file }) => file + stampOf(file)).join("\0")
    if (this.#entry?.key === key) return this.#entry.file
    requireTailwind(root)
    const among = ({ stylesheets }: Scan, own: boolean): string[] =>
      stylesheets.filter((found) => found.root.own === own).map(({ file }) => file)
    const restOfPackage = (): string[] =>
      onlyRoot ? among(scan(scopeOf({ ...this.#options, onlyRoot: false })), true) : []
    const file = findEntry(findPackage(root).folder, [
      () => among(this.#scan, true),
      restOfPackage,
      () => among(this.#scan, false),
    ])
    this.#entry = { key, file }
    return file
  }

  async #loadTailwind(): Promise<Tailwind> {
    const entry = this.#findEntry()
    const known = this.#tailwind
    // Counted only now, since a host teaches Tailwind the plain utilities after the first build.
    this.#namesAtLoad ??= known?.size ?? 0
    const isFresh = [...this.#dependencies].every(([file, stamp]) => stampOf(file) === stamp)
    if (known?.loaded.entry === entry && isFresh && known.size <= this.#namesAtLoad + STALE_NAMES)
      return known
    this.#tailwind = undefined
    this.#namesAtLoad = undefined
    const { resolveCss, resolveJs } = this.#options
    this.#tailwind = await Tailwind.load(entry, {
      resolveCss,
      resolveJs,
      dependencies: this.#dependencies,
    })
    return this.#tailwind
  }

  /** A library's stylesheet has layers of its own. */
  #chooseLayer({ loaded }: Tailwind, diagnostics: Diagnostic[]): Layer {
    const { root, library } = this.#options
    if (library) return "components"
    const { layer, owner, warnings } = chooseLayer(root, loaded.entry)
    diagnostics.push(...warnings)
    if (!this.#scan.settings.includes(owner)) this.#scan.settings.push(owner)
    return layer
  }

  async #build(changed: string[] | undefined): Promise<Build> {
    let diagnostics: Diagnostic[] = []
    let compiled: Build["compiled"]
    let collection: Collection | undefined
    try {
      const previous = this.#last?.compiled
      const isSame = !this.#refresh(changed) && !this.#libraries.hasChanged() && previous
      collection = isSame
        ? previous.collection
        : judge(this.#libraries.collect(this.modules, this.#resolve))
      diagnostics = [...collection.diagnostics]
      const tailwind = await this.#loadTailwind()
      const layer = this.#chooseLayer(tailwind, diagnostics)
      if (this.#last && isSame && tailwind === previous.tailwind && layer === previous.sheet.layer)
        return this.#last
      const sheet = await this.#libraries.createSheet(
        collection,
        tailwind,
        layer,
        this.#dependencies,
        diagnostics,
      )
      if (!this.#options.library)
        diagnostics.push(...diagnosePlacement(tailwind, layer, collection.lists))
      const shadowRoot = [this.#options.root, path.dirname(tailwind.loaded.entry)].some(
        (folder) => findPackage(folder).config.shadowRoot,
      )
      compiled = { sheet: shadowRoot ? { ...sheet, shadowRoot } : sheet, collection, tailwind }
      diagnostics.push(...warnOfAliasedLosses(compiled))
    } catch (error) {
      this.#last = undefined
      diagnostics.push(...diagnosticsOf(error))
    }
    const { sources, settings, stylesheets } = this.#scan
    // Until the entry is known, any stylesheet may become it.
    const found = compiled ? sources : [...sources, ...stylesheets]
    const files = [
      ...new Set([
        ...found.map(({ file }) => file),
        ...settings,
        ...this.#dependencies.keys(),
        ...this.#libraries.files,
      ]),
    ]
    this.#last = { diagnostics: sortDiagnostics(diagnostics), compiled, scan: this.#scan, files }
    return this.#last
  }
}
