import { changedVerdicts, verdictFor } from "../../compiler/aliases/verdicts.js"
import type { Build } from "../../compiler/cascade/build.js"
import { type Diagnostic, displayPath, errorIn, isError } from "../../compiler/errors/diagnostic.js"
import { rethrowIfBug, throwOnErrors } from "../../compiler/errors/tailfold-error.js"
import { realPath } from "../../compiler/files/paths.js"
import { obtain } from "../../compiler/maps.js"
import { ALL_LEFT, type FileVerdict } from "../../compiler/read/aliased/file-verdict.js"
import { buildFor, watchListOf } from "../shared/entry-build.js"
import { stateOf } from "./app-state.js"
import { noteLayout } from "./layout.js"
import {
  isDevelopment,
  isProduction,
  type LoaderContext,
  type LoaderOptions,
  projectAt,
} from "./loader-context.js"
import { findEntry } from "./require-entry.js"

type AppContext = Pick<LoaderContext, "rootContext" | "mode" | "getOptions">

const changedInBuild = (file: string): Diagnostic =>
  errorIn(
    file,
    "The sources changed during the build, so this file's aliased calls no longer fit the stylesheet.",
    "Build again, and generate any sources before the build starts.",
  )

/** The verdicts of one app. Hundreds of files ask for theirs, and one run of the CSS pass answers them all. */
export class Verdicts {
  /** They are told after each run which of the files that have asked now have another verdict. */
  readonly listeners: ((changed: string[]) => void)[] = []
  /** The Tailwind entry of the last run. */
  entry: string | undefined
  /** The build that the verdicts come from. A fault in the stylesheet leaves it as it was. */
  build: Build | undefined
  /** The build that the stylesheet was last made from. */
  served: Build | undefined
  /** What the last run depends on. Folders count to any depth. */
  watched: { files: string[]; folders: string[] } = { files: [], folders: [] }
  readonly #root: string
  readonly #options: LoaderOptions
  readonly #isDev: boolean
  readonly #asked = new Set<string>()
  /** The list of what the roots hold changes only with a scan. */
  #layout: { scan: Build["scan"]; file: string | undefined } | undefined
  #run: Promise<Build | undefined> | undefined

  constructor(context: AppContext) {
    this.#root = context.rootContext
    this.#options = context.getOptions()
    this.#isDev = isDevelopment(context)
  }

  async #update(): Promise<Build | undefined> {
    const { css } = this.#options
    const project = projectAt(this.#root, this.#options)
    const entry = await findEntry(project, css).catch((error) => {
      // The build reports a broken package.json, and watches it.
      rethrowIfBug(error)
      return this.entry
    })
    const build = entry && (await buildFor(entry, { ...project, anchored: this.#isDev, css }))
    this.entry = build ? entry : undefined
    if (!build) return undefined
    const before = this.build ?? build
    this.build = build.compiled ? build : before
    const { files, folders } = watchListOf(build, entry)
    if (this.#layout?.scan !== build.scan)
      this.#layout = { scan: build.scan, file: noteLayout(project, this.#options) }
    this.watched = { files: [files, entry, this.#layout.file ?? []].flat(), folders }
    const changed = changedVerdicts(before, this.build).filter((file) => this.#asked.has(file))
    if (!this.#isDev) throwOnErrors(changed.map(changedInBuild))
    for (const listener of this.listeners) listener(changed)
    return build
  }

  /** Says that files may have changed. */
  invalidate(): void {
    this.#run = undefined
  }

  /** Runs the CSS pass, unless it has been run since the last change. */
  current(): Promise<Build | undefined> {
    this.#run ??= this.#update().catch((error) => {
      if (this.#isDev) this.invalidate()
      throw error
    })
    return this.#run
  }

  /** A build that is newer than the stylesheet of an entry. In dev, the watcher has usually made one for a save. */
  async unservedFor(entry: string): Promise<Build | undefined> {
    const build = this.served && this.entry === entry ? await this.current() : undefined
    return build?.compiled && build !== this.served && this.entry === entry ? build : undefined
  }

  /** A file's verdict, by its real path. A `text` that the pass has not read shows that it is behind. */
  async of(file: string, text?: string): Promise<FileVerdict> {
    const run = this.current()
    const read = (await run)?.compiled?.collection.find(file)?.source.text
    if (text !== undefined && read?.trim() !== text.trim() && this.#run === run) this.invalidate()
    await this.current()
    this.#asked.add(file)
    return this.build ? verdictFor(this.build, file) : ALL_LEFT
  }

  /** An error if the stylesheet of another entry is not made for the calls that the scripts leave. */
  async diagnoseDisagreement(other: Build): Promise<Diagnostic[]> {
    const entry = other.compiled?.tailwind.loaded.entry
    if (!other.compiled?.collection.verdicts.size || entry === this.entry) return []
    if (this.#isDev) this.invalidate()
    const build = await this.current()
    if (!build || entry === this.entry) return []
    const differs = (file: string): boolean =>
      String(verdictFor(build, file).left) !== String(verdictFor(other, file).left)
    if (!changedVerdicts(build, other).some(differs)) return []
    const error = errorIn(
      entry,
      `The scripts are compiled for ${displayPath(this.entry ?? "")}, which leaves other aliased calls as written than this entry does.`,
      'Name the app\'s main entry in package.json, as in "tailfold": { "css": "app/globals.css" }.',
    )
    return [error, ...build.diagnostics.filter(isError)]
  }
}

export function verdictsOf(context: AppContext): Verdicts {
  const key = JSON.stringify([context.getOptions().css, isDevelopment(context)])
  return obtain(stateOf(context.rootContext).verdicts, key, () => new Verdicts(context))
}

/** A loader's verdict where nothing tells it of a change. Its result depends on the whole project, which is slow. */
export async function verdictWithoutWatcher(context: LoaderContext): Promise<FileVerdict> {
  const verdicts = verdictsOf(context)
  if (!isProduction(context)) verdicts.invalidate()
  const verdict = await verdicts.of(realPath(context.resourcePath))
  for (const file of verdicts.watched.files) context.addDependency(file)
  for (const folder of verdicts.watched.folders) context.addContextDependency(folder)
  return verdict
}
