import path from "node:path"
import type { Sheet } from "../../compiler/cascade/sheet.js"
import { SheetMaker } from "../../compiler/cascade/sheet-maker.js"
import type { Layer } from "../../compiler/config/config.js"
import { findPackage } from "../../compiler/config/package.js"
import { type Edit, invertEdits, shiftOffset } from "../../compiler/edit/edits.js"
import type { Diagnostic, Place, Span } from "../../compiler/errors/diagnostic.js"
import { isError } from "../../compiler/errors/diagnostic.js"
import { diagnosticsOf } from "../../compiler/errors/tailfold-error.js"
import { type Collection, Collector } from "../../compiler/flow/collect.js"
import { type Module, readModule } from "../../compiler/flow/module.js"
import { Modules } from "../../compiler/flow/modules.js"
import { obtain } from "../../compiler/maps.js"
import { type List, placeOfList } from "../../compiler/read/lists/list.js"
import { namingOf } from "../../compiler/read/lists/name.js"
import { isSourceFile, parseSource } from "../../compiler/read/syntax/parse.js"
import { transform } from "../../compiler/transform.js"
import type { Workspace } from "../shared/workspace.js"
import type { Draft } from "./draft.js"

export interface TrialError {
  message: string
  hint: string | undefined
  place: Place | undefined
}

/** What is known of one text of one file, since most files are the same in every trial. */
interface CachedFile {
  text: string
  module?: Module | null
  followed?: Module | null
  errors?: readonly Diagnostic[]
}

const caches = new WeakMap<Workspace, Map<string, CachedFile>>()

/** Spares the trials from reading again what a build of the project has read. */
export function reuseModules(workspace: Workspace, modules: Module[]): void {
  const entries = modules.map((module): [string, CachedFile] => [
    module.source.file,
    { text: module.source.text, module },
  ])
  caches.set(workspace, new Map(entries))
}

/** Modules that are read from memory. */
class DraftModules extends Modules {
  readonly #files: Map<string, CachedFile>

  constructor(files: Map<string, CachedFile>) {
    super({})
    this.#files = files
  }

  #module(file: string, kind: "module" | "followed"): Module | undefined {
    const known = this.#files.get(file)
    if (known && known[kind] === undefined) {
      const naming = (): ReturnType<typeof namingOf> => namingOf(findPackage(path.dirname(file)))
      known[kind] = readModule(file, naming, kind === "followed", { load: () => known }) ?? null
    }
    return known?.[kind] ?? undefined
  }

  override sources(): Module[] {
    return [...this.#files.keys()].sort().flatMap((file) => this.#module(file, "module") ?? [])
  }

  override follow(file: string): Module | undefined {
    return this.#module(file, "module") ?? this.#module(file, "followed")
  }
}

function rewriteErrors(filename: string, text: string): readonly Diagnostic[] {
  try {
    // A file without macros is not parsed by the compiler, but it must be whole too.
    if (!transform(text, { filename })) parseSource({ file: filename, text })
    return []
  } catch (error) {
    return diagnosticsOf(error)
  }
}

/** What the compiler makes of the project with some drafts applied. */
export class Trial {
  readonly collection: Collection
  readonly #workspace: Workspace
  readonly #layer: Layer
  readonly #files: Map<string, CachedFile>
  /** For each changed file, the edits that lead back to the text before. */
  readonly #undo = new Map<string, Edit[]>()
  readonly #definitions = new Map<List, Place>()
  readonly #sheetDiagnostics: Diagnostic[] = []
  #sheet: Sheet | undefined
  #listsByFile: Map<string, (Span & { list: List })[]> | undefined

  constructor(workspace: Workspace, drafts: Draft[], layer: Layer = workspace.layer) {
    this.#workspace = workspace
    this.#layer = layer
    this.#files = obtain(caches, workspace, () => new Map())
    const changed = new Map(drafts.map((draft) => [draft.source.file, draft]))
    for (const { file } of workspace.scan.sources) {
      const draft = changed.get(file)
      const text = draft?.text() ?? workspace.source(file)?.text ?? ""
      if (this.#files.get(file)?.text !== text) this.#files.set(file, { text })
      if (draft && text !== draft.source.text)
        this.#undo.set(file, invertEdits(draft.source.text, draft.edits()))
    }
    this.collection = new Collector(new DraftModules(this.#files)).collect(workspace.resolve)
    for (const { definition } of this.collection.modules.flatMap(({ definitions }) => definitions))
      for (const { list } of definition.steps.flat()) this.#definitions.set(list, definition.place)
  }

  get sheet(): Sheet {
    const options = { tailwind: this.#workspace.tailwind, layer: this.#layer, byRankAlone: false }
    this.#sheet ??= new SheetMaker(options).make(this.collection, this.#sheetDiagnostics)
    return this.#sheet
  }

  /** Where a place of the converted code is in the code before. */
  placeBefore({ source, start, end }: Place): Place {
    const undo = this.#undo.get(source.file) ?? []
    const [from, last] = [shiftOffset(undo, start), shiftOffset(undo, end - 1)]
    return this.inWorkspace({ source, start: from, end: Math.max(from, last) + 1 })
  }

  /** A module has its own copy of a source, and the workspace only locates places in its own. */
  inWorkspace(place: Place): Place {
    return { ...place, source: this.#workspace.source(place.source.file) ?? place.source }
  }

  /** Where the macro that compiles a list is in the code before. A config's constants are outside it. */
  homeOf(list: List): Place {
    return this.placeBefore(this.#definitions.get(list) ?? placeOfList(list))
  }

  /** The list that a string of the code before went into. */
  listAt({ source, start, end }: Place): List | undefined {
    if (!this.#listsByFile) {
      this.#listsByFile = new Map()
      for (const list of this.collection.lists) {
        const spans = obtain(this.#listsByFile, list.source.file, () => [])
        for (const span of list.spans)
          spans.push({ ...this.placeBefore({ source: list.source, ...span }), list })
      }
    }
    return this.#listsByFile.get(source.file)?.find((span) => span.start < end && start < span.end)
      ?.list
  }

  #errorsAmong(diagnostics: readonly Diagnostic[]): TrialError[] {
    return diagnostics.filter(isError).map(({ message, hint, file = "", span }) => {
      const text = this.#files.get(file)?.text
      if (text === undefined) return { message, hint, place: undefined }
      const start = span?.start ?? 0
      const place = this.placeBefore({ source: { file, text }, start, end: start + 1 })
      return { message, hint, place }
    })
  }

  /** The errors that need no Tailwind to be found. */
  readErrors(): TrialError[] {
    return this.#errorsAmong(this.collection.diagnostics)
  }

  /** The errors of the stylesheet, and of rewriting the changed files. */
  sheetErrors(): TrialError[] {
    const rewriting = [...this.#undo.keys()].filter(isSourceFile).flatMap((file) => {
      const known = this.#files.get(file) as CachedFile
      known.errors ??= rewriteErrors(file, known.text)
      return known.errors
    })
    return this.sheet ? this.#errorsAmong([...this.#sheetDiagnostics, ...rewriting]) : []
  }
}
