import path from "node:path"
import { Judge } from "./aliases/judge.js"
import { warnOfMacrosInAliases } from "./aliases/report.js"
import { Stylesheets } from "./aliases/stylesheets.js"
import type { Build } from "./cascade/build.js"
import type { Ranker } from "./cascade/ranker.js"
import { SheetMaker } from "./cascade/sheet-maker.js"
import { type Made, reuse } from "./changes.js"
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
import { LiveTailwind } from "./tailwind/live-tailwind.js"
import type { LoadOptions } from "./tailwind/load.js"
import type { Tailwind } from "./tailwind/tailwind.js"
import { diagnosePlacement } from "./warnings/placement-faults.js"

export interface ProjectOptions
  extends ScopeOptions,
    Omit<ModulesOptions, "library">,
    Pick<LoadOptions, "resolveCss" | "resolveJs"> {
  /** The Tailwind entry. Default: the `css` option in package.json, or else the one that is found. */
  css?: string
  /** Whether the JS is compiled without this pass's verdicts, by what each file shows alone. */
  rewritesAlone?: boolean
}

/** The CSS pass: scan, collect, ask Tailwind, judge, order. Between builds it redoes only what changed. */
export class Project {
  readonly modules: Modules
  readonly #options: ProjectOptions
  readonly #libraries: Libraries
  readonly #tailwind: LiveTailwind
  readonly #stylesheets: Stylesheets
  readonly #makers = new WeakMap<Tailwind, SheetMaker>()
  #scan: Scan = emptyScan()
  /** The names of the sources, with `#settings`. */
  #layout = ""
  /** The stamps of the files that decide where imports lead. */
  #settings = ""
  #entry: { key: string; file: string } | undefined
  #resolve: ResolveImport = createImportResolver()
  #judge = new Judge()
  /** What the last build was made from. */
  #inputs: { collection: Collection; tailwinds?: Tailwind[] } | undefined
  #last: Build | undefined
  #files: Made<string[]> | undefined
  #queue: Promise<unknown> = Promise.resolve()

  constructor(options: ProjectOptions) {
    this.#options = { ...options, root: realPath(options.root) }
    this.modules = new Modules(options)
    this.#libraries = new Libraries(this.#options, this.modules)
    this.#tailwind = new LiveTailwind(options)
    this.#stylesheets = new Stylesheets(options)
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
    const settings = this.#scan.settings.map((file) => file + stampOf(file)).join("\0")
    const layout = [...files, settings].join("\0")
    const moved = layout !== this.#layout
    if (settings !== this.#settings) this.#judge = new Judge()
    if (moved) this.#resolve = createImportResolver()
    if (moved) this.#judge.forgetFiles()
    ;[this.#layout, this.#settings] = [layout, settings]
    this.modules.trace(scope.packages.some(({ aliases }) => aliases))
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

  /** A library's stylesheet has layers of its own. */
  #chooseLayer({ loaded }: Tailwind, diagnostics: Diagnostic[]): Layer {
    const { root, library } = this.#options
    if (library) return "components"
    const { layer, owner, warnings } = chooseLayer(root, loaded.entry)
    diagnostics.push(...warnings)
    if (!this.#scan.settings.includes(owner)) this.#scan.settings.push(owner)
    return layer
  }

  #makerFor(tailwind: Tailwind, layer: Layer): SheetMaker {
    const known = this.#makers.get(tailwind)
    if (known?.ranker.options.layer === layer) return known
    const maker = new SheetMaker({ tailwind, layer, byRankAlone: Boolean(this.#options.library) })
    this.#makers.set(tailwind, maker)
    return maker
  }

  /** It is the same array for as long as the files are the same, which spares a host the look at each. */
  #listFiles(isCompiled: boolean): string[] {
    const { sources, settings, stylesheets } = this.#scan
    const others = [
      ...settings,
      ...this.#tailwind.dependencies.keys(),
      ...(this.#inputs?.tailwinds ? this.#stylesheets.files : []),
      ...this.#libraries.files,
      // Until the entry is known, any stylesheet may become it.
      ...(isCompiled ? [] : stylesheets.map(({ file }) => file)),
    ]
    this.#files = reuse(this.#files, [sources, ...others], () => [
      ...new Set(sources.map(({ file }) => file).concat(others)),
    ])
    return this.#files.result
  }

  async #build(changed: string[] | undefined): Promise<Build> {
    let diagnostics: Diagnostic[] = []
    let compiled: Build["compiled"]
    try {
      const previous = this.#last?.compiled
      const isSame = !this.#refresh(changed) && !this.#libraries.hasChanged() && previous
      const collected =
        (isSame && this.#inputs?.collection) ||
        this.#libraries.collect(this.#resolve, this.#judge.outside)
      diagnostics = [...collected.diagnostics]
      const tailwind = await this.#tailwind.load(this.#findEntry(), !isSame)
      const layer = this.#chooseLayer(tailwind, diagnostics)
      const { folder } = findPackage(this.#options.root)
      const hasAliases = collected.traces.length > 0
      const tailwinds = hasAliases
        ? await this.#stylesheets.update(folder, this.#scan, tailwind)
        : undefined
      const isSameCss = tailwind === previous?.tailwind && tailwinds === this.#inputs?.tailwinds
      // A new folder changes no CSS, but hosts have to watch it.
      if (this.#last) this.#last.scan = this.#scan
      if (this.#last && isSame && isSameCss && layer === previous.sheet.layer) return this.#last
      this.#inputs = { collection: collected, tailwinds }
      const { library, rewritesAlone } = this.#options
      const rewrite = library ? "library" : rewritesAlone ? "alone" : "judged"
      const rankerOf = (each: Tailwind): Ranker => this.#makerFor(each, layer).ranker
      const collection = tailwinds
        ? this.#judge.judge(
            collected,
            { folder, scan: this.#scan, tailwinds, layer, rewrite, rankerOf },
            diagnostics,
          )
        : collected
      const sheet = await this.#libraries.createSheet(
        collection,
        this.#makerFor(tailwind, layer),
        this.#tailwind.dependencies,
        diagnostics,
      )
      if (!library) diagnostics.push(...diagnosePlacement(tailwind, layer, collection.lists))
      const shadowRoot = [this.#options.root, path.dirname(tailwind.loaded.entry)].some(
        (folder) => findPackage(folder).config.shadowRoot,
      )
      compiled = { sheet: shadowRoot ? { ...sheet, shadowRoot } : sheet, collection, tailwind }
      diagnostics.push(...warnOfMacrosInAliases(compiled))
    } catch (error) {
      this.#last = undefined
      diagnostics.push(...diagnosticsOf(error))
    }
    const files = this.#listFiles(Boolean(compiled))
    this.#last = { diagnostics: sortDiagnostics(diagnostics), compiled, scan: this.#scan, files }
    return this.#last
  }
}
