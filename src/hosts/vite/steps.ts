import { type Build, requireCompiled } from "../../compiler/cascade/build.js"
import {
  displayPath,
  displayPlace,
  formatDiagnostic,
  isError,
} from "../../compiler/errors/diagnostic.js"
import { listsByClass } from "../../compiler/flow/collect.js"
import { obtain } from "../../compiler/maps.js"
import { type Addition, textsOf } from "../../compiler/print/addition.js"
import { findUnusedClasses } from "../../compiler/reach/unused.js"
import type { FileVerdict } from "../../compiler/read/aliased/file-verdict.js"
import { type List, placeOfList } from "../../compiler/read/lists/list.js"
import type { SourceMap } from "../../compiler/rewrite/transform.js"
import { type Bundle, splitBundle } from "../../compiler/split/bundle.js"
import type { Finished } from "../../compiler/split/finish.js"
import { Owners } from "../../compiler/split/owners.js"
import { describeRefusal } from "../../compiler/split/refusal.js"
import { addToText, type CssText, type CssTextOptions, holdsClasses } from "../shared/css-text.js"
import type { PassesOptions } from "../shared/passes.js"
import { Passes } from "../shared/passes.js"

export interface Script {
  code: string
  map: SourceMap | null
}

/** A stylesheet that has been through Tailwind, and what to do with it. */
export interface StylesheetRequest
  extends Pick<CssTextOptions, "sourceMap" | "prune" | "minify" | "divided"> {
  code: string
  file: string
  /** Leave out the classes that no import leads to, apart from these. */
  dropsUnusedBut?: string[]
}

export interface Stylesheet {
  /** Missing if the stylesheet had the classes already. */
  text?: CssText
  warnings: string[]
  dropped: string[]
}

export type Classes = Pick<Addition, "css" | "map" | "from"> & Pick<CssText, "texts">

/** Takes the compiled classes through Vite's CSS step. Gives nothing if that changes nothing. */
export type CssStep = (classes: Classes) => Promise<Classes | undefined>

/** What the plugin asks of the compiler. All that goes in and out can be sent to another process. */
export interface Steps {
  /** Makes the next result depend on the files as they are now. */
  invalidateAll(): Promise<void>
  /** Runs the CSS pass ahead of need. Whoever needs its result is given its errors. */
  start(): Promise<void>
  /** Which of a file's aliased calls stay as they are written. It waits for the CSS pass. */
  verdictOf(file: string): Promise<FileVerdict>
  compile(
    code: string,
    file: string,
    wantsMap: boolean,
    verdict?: FileVerdict,
  ): Promise<Script | null>
  /** Whether a stylesheet is that of a library which the app adopts. */
  isAdopted(file: string): Promise<boolean>
  /** Gives nothing for a stylesheet that is not a Tailwind entry. */
  addClasses(request: StylesheetRequest, step: CssStep): Promise<Stylesheet | undefined>
  /** Does the part of a split that needs no chunks, while the bundler makes them. */
  prepareSplit(file: string, bases: string[]): Promise<void>
  /** Gives only a summary if the stylesheet has to stay one file. */
  split(
    file: string,
    bundle: Bundle,
  ): Promise<Pick<Finished, "sheets" | "summary"> & { entry?: string }>
  describeMissingEntry(): Promise<string>
  /** Where the first of some classes that a build of pages would leave out is written. */
  placeOfUnused(names: string[]): Promise<string | undefined>
}

export class LocalSteps implements Steps {
  readonly passes: Passes
  readonly #owners = new WeakMap<Build, Owners>()

  constructor(options: PassesOptions) {
    this.passes = new Passes(options)
  }

  async invalidateAll(): Promise<void> {
    this.passes.invalidateAll()
  }

  start(): Promise<void> {
    return this.passes.start()
  }

  verdictOf(file: string): Promise<FileVerdict> {
    return this.passes.verdictOf(file)
  }

  async compile(
    code: string,
    file: string,
    wantsMap: boolean,
    verdict?: FileVerdict,
  ): Promise<Script | null> {
    const result = this.passes.compile(code, file, verdict)
    return result && { code: result.code, map: wantsMap ? result.map : null }
  }

  async isAdopted(file: string): Promise<boolean> {
    return this.passes.isAdopted(file)
  }

  async addClasses(request: StylesheetRequest, step: CssStep): Promise<Stylesheet | undefined> {
    const { code, file, dropsUnusedBut, ...options } = request
    if (!(await this.passes.isEntry(file))) return undefined
    const build = await this.passes.build(file)
    if (holdsClasses(code, build)) return { warnings: [], dropped: [] }
    const unused = dropsUnusedBut
      ? findUnusedClasses(build, { shakesFiles: true })
      : new Set<string>()
    for (const name of dropsUnusedBut ?? []) unused.delete(name)
    const text = await addToText(code, file, build, {
      ...options,
      unused,
      process: async (addition) => {
        const { css, map, from } = addition
        const texts = options.divided ? textsOf(addition) : undefined
        return (await step({ css, map, from, texts })) ?? addition
      },
    })
    return { text, warnings: this.passes.newWarnings(build), dropped: [...unused] }
  }

  #ownersOf(build: Build, bases: string[]): Owners {
    return obtain(this.#owners, build, () => new Owners(build, { bases }))
  }

  async prepareSplit(file: string, bases: string[]): Promise<void> {
    const build = await this.passes.build(file)
    this.#ownersOf(build, bases)
    // This loads the minifier in one go. Node cannot `require` what an `import` is still loading, as a split would.
    requireCompiled(build).tailwind.loaded.node.optimize("")
  }

  async split(file: string, bundle: Bundle): ReturnType<Steps["split"]> {
    try {
      const build = await this.passes.build(file)
      return splitBundle(build, this.#ownersOf(build, bundle.bases), bundle)
    } catch (error) {
      return { sheets: new Map(), summary: describeRefusal(error) }
    }
  }

  async describeMissingEntry(): Promise<string> {
    const { compiled, diagnostics } = await this.passes.build()
    const fix = compiled
      ? `Import ${displayPath(compiled.tailwind.loaded.entry)} from the app's entry module, or link it from the HTML.`
      : diagnostics.map(formatDiagnostic).join("\n")
    return `Macros were compiled, but the Tailwind entry did not pass through Vite, so their classes have no CSS.\n  ${fix}`
  }

  async placeOfUnused(names: string[]): Promise<string | undefined> {
    const build = await this.passes.build()
    if (!build.compiled || build.diagnostics.some(isError)) return undefined
    const unused = findUnusedClasses(build, { shakesFiles: true })
    const name = names.find((each) => unused.has(each))
    return (
      name && displayPlace(placeOfList(listsByClass(build.compiled.collection).get(name) as List))
    )
  }
}
