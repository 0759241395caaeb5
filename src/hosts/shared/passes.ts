import path from "node:path"
import { verdictFor } from "../../compiler/aliases/verdicts.js"
import type { Build } from "../../compiler/cascade/build.js"
import { formatDiagnostic, isWarning } from "../../compiler/errors/diagnostic.js"
import { diagnosticsOf, unlessInvalid } from "../../compiler/errors/tailfold-error.js"
import { realPath } from "../../compiler/files/paths.js"
import { isAdoptedStylesheet } from "../../compiler/library/libraries.js"
import { type Packed, packLibrary } from "../../compiler/library/pack.js"
import { obtain } from "../../compiler/maps.js"
import { Project, type ProjectOptions } from "../../compiler/project.js"
import type { Scanned } from "../../compiler/reach/mentions.js"
import { type FileVerdict, verdictKey } from "../../compiler/read/aliased/file-verdict.js"
import type { TransformResult } from "../../compiler/rewrite/transform.js"
import { Rewrites } from "../../compiler/rewrites.js"
import { covers, type Scope, scopeOf } from "../../compiler/scan/scope.js"
import { buildOfEntry, getsClasses, likelierEntry, mainEntry } from "./entry-build.js"
import { fileOf, SOURCE_ID, STYLESHEET_ID } from "./ids.js"
import { forVerdictsOf } from "./other-entry.js"
import { RunningPlugin } from "./running.js"
import { acceptRewrite } from "./scan-check.js"

/** One run of the CSS pass, and the files that have changed since. Without that list, any may have. */
interface PassRun {
  project: Project
  result?: Promise<Build>
  changed?: Set<string>
  /** Those that the last result depends on. */
  files?: string[]
}

const SETTINGS = /(?:package|[jt]sconfig[^\\/]*)\.json$/
/** Other files that may look for a class of an aliased call, or use a component that has one. */
const MAY_USE_CLASSES = /\.(?:p?css|postcss|s[ac]ss|less|styl|html?|mdx|svx)$/

export interface PassesOptions extends ProjectOptions {
  /** Where the app's files import their helpers from. Default: each file declares its own. */
  helperModule?: string
}

/** Both passes, as a bundler's plugin needs them. The CSS pass runs only after it is told of a change. */
export class Passes {
  readonly running: RunningPlugin
  readonly #options: ProjectOptions
  #rewrites: Rewrites
  /** By Tailwind entry. The run under "" finds its own, and serves for as long as that is the host's. */
  readonly #runs = new Map<string, PassRun>()
  #deciding: Promise<Build> | undefined
  #knownScope: Scope | undefined
  readonly #dependencies = new Set<string>()
  #warnings = new Set<string>()
  #hasFailed = false
  /** A package below the root, or an included one, may have aliases of its own. */
  #hasDecided = false

  constructor({ css, helperModule, ...options }: PassesOptions) {
    const root = realPath(options.root)
    this.#rewrites = new Rewrites(options.library, options.anchored, helperModule)
    this.#options = {
      onRead: (reading) => this.#rewrites.prepare(reading),
      onlyRoot: options.library,
      ...options,
      root,
      css: css && realPath(path.resolve(root, css)),
    }
    this.running = new RunningPlugin(root, (entry) => this.build(entry))
  }

  /** For a host that learns its options only once a build starts. */
  importHelpersFrom(helperModule: string | undefined): void {
    this.#rewrites = new Rewrites(this.#options.library, this.#options.anchored, helperModule)
  }

  get root(): string {
    return this.#options.root
  }

  get ignore(): string[] | undefined {
    return this.#options.ignore
  }

  get #scope(): Scope {
    this.#knownScope ??= scopeOf(this.#options)
    return this.#knownScope
  }

  /** Whether any scanned package has aliases. Without them, no module waits for the CSS pass. */
  get hasAliases(): boolean {
    // The build reports a broken package.json.
    return (
      unlessInvalid(
        () => this.#hasDecided || this.#scope.packages.some(({ aliases }) => aliases),
      ) ?? false
    )
  }

  /** The build whose verdicts the JS follows. */
  decide(): Promise<Build> {
    this.#hasDecided = true
    this.#deciding ??= this.#buildWith("").then(async (found) => {
      const entry = await likelierEntry(found, this.#options)
      return entry ? this.#buildWith(entry) : found
    })
    return this.#deciding
  }

  /** Which of a file's aliased calls stay as they are written. */
  async verdictOf(file: string): Promise<FileVerdict> {
    return verdictFor(await this.decide(), realPath(file))
  }

  /** Whether a cached module must be compiled again. `key` is that of its verdict, if it was given one. */
  async isOutdated(file: string, key: string | undefined): Promise<boolean> {
    if (key !== undefined) return key !== verdictKey(await this.verdictOf(file))
    if (!this.hasAliases) return false
    return (await this.decide()).compiled?.collection.verdicts.has(realPath(file)) ?? false
  }

  /** Compiles a module's macros, and throws if its classes would have no CSS. */
  compile(code: string, file: string, verdict: FileVerdict | undefined): TransformResult | null {
    const result = this.#rewrites.take(code, file, verdict)
    return result && acceptRewrite(code, file, this.#options, this.#scope) ? result : null
  }

  /** Whether a stylesheet is one that gets the classes. */
  isEntry(stylesheet: string): Promise<boolean> {
    return getsClasses(realPath(stylesheet), this.#options)
  }

  /** The files of those among some modules that get the classes, with the main entry first. */
  async entriesAmong(ids: string[]): Promise<string[]> {
    const files = [...new Set(ids.filter((id) => STYLESHEET_ID.test(id)).map(fileOf))]
    const answers = await Promise.all(files.map((file) => this.isEntry(file)))
    const main = mainEntry(this.root)
    return files
      .filter((_, index) => answers[index])
      .sort((a, b) => Number(realPath(b) === main) - Number(realPath(a) === main))
  }

  /** Whether every source is still as the CSS pass has read it. */
  isCurrent(): boolean {
    return [...this.#runs.values()].every(
      ({ project, result }) => !result || project.modules.isCurrent(),
    )
  }

  /** Makes the next build look at every file again. */
  invalidateAll(): void {
    this.#knownScope = this.#deciding = undefined
    for (const run of this.#runs.values()) [run.result, run.changed] = [undefined, undefined]
  }

  /** Whether a change to a file, or its coming or going, can bear on the CSS. */
  dependsOn(changed: string): boolean {
    const file = realPath(changed)
    if (this.#dependencies.has(file) || this.#dependencies.has(changed)) return true
    // Any stylesheet may be the one that a failed build was missing.
    if (this.#hasFailed && STYLESHEET_ID.test(file)) return true
    const isRead =
      SOURCE_ID.test(file) || SETTINGS.test(file) || (MAY_USE_CLASSES.test(file) && this.hasAliases)
    if (!isRead) return false
    try {
      return covers(this.#scope, file) || covers(this.#scope, path.resolve(changed))
    } catch (error) {
      return diagnosticsOf(error).length > 0
    }
  }

  /** Makes the next build read one file again. */
  invalidate(file: string): void {
    if (path.basename(file) === "package.json") this.#knownScope = undefined
    this.#deciding = undefined
    for (const run of this.#runs.values()) {
      run.result = undefined
      run.changed?.add(realPath(file))
    }
  }

  #resultOf(run: PassRun): Promise<Build> {
    if (run.result) return run.result
    const changed = run.changed && [...run.changed]
    run.changed = new Set()
    run.result = run.project.build(changed).then((build) => {
      if (build.files !== run.files) for (const file of build.files) this.#dependencies.add(file)
      run.files = build.files
      this.#hasFailed = !build.compiled
      return build
    })
    return run.result
  }

  /** The CSS pass for an entry, or for the one that is found. */
  async build(stylesheet?: string): Promise<Build> {
    if (!stylesheet) return this.#buildWith("")
    const file = realPath(stylesheet)
    const build = await buildOfEntry(file, this.#options, (entry) => this.#buildWith(entry))
    return this.hasAliases ? forVerdictsOf(await this.decide(), build, file) : build
  }

  async #buildWith(entry: string): Promise<Build> {
    const mayShare = entry && !this.#runs.has(entry) && (this.#runs.has("") || this.hasAliases)
    if (mayShare) {
      const build = await this.#buildWith("")
      if (build.compiled?.tailwind.loaded.entry === entry) return build
      if (!this.hasAliases) this.#runs.delete("")
    }
    const css = entry || this.#options.css
    const create = (): PassRun => ({ project: new Project({ ...this.#options, css }) })
    return this.#resultOf(obtain(this.#runs, entry, create))
  }

  /** The CSS pass of a library, with its stylesheet and its manifest. Throws the build's errors. */
  async pack(): Promise<{ build: Build; packed: Packed }> {
    const build = await this.build()
    return {
      build,
      packed: packLibrary((this.#runs.get("") as PassRun).project.modules, build, this.root),
    }
  }

  /** Whether a stylesheet is that of a library which the app adopts. */
  isAdopted(stylesheet: string): boolean {
    return isAdoptedStylesheet(stylesheet, this.#options)
  }

  /** Starts the CSS pass, so that it runs while the bundler is busy with other things. */
  async start(): Promise<void> {
    const entries = this.#runs.size > 0 ? [...this.#runs.keys()] : [""]
    // Whoever needs the result is given its errors.
    await Promise.allSettled(entries.map((entry) => this.build(entry)))
  }

  /** A build's warnings, without those that the last call returned. */
  newWarnings({ diagnostics }: Build): string[] {
    const known = this.#warnings
    this.#warnings = new Set(diagnostics.filter(isWarning).map(formatDiagnostic))
    return [...this.#warnings].filter((warning) => !known.has(warning))
  }
}

/** Where Tailwind's PostCSS plugin and its loaders look for classes, unless they are told otherwise. */
export function scannedBy({ root }: Passes): Scanned {
  return { bases: [root, process.cwd()] }
}
