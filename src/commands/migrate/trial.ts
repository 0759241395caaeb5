import path from "node:path"
import { createSheet } from "../../compiler/cascade/sheet.js"
import { findPackage } from "../../compiler/config/package.js"
import type { Diagnostic, Place } from "../../compiler/errors/diagnostic.js"
import { isError } from "../../compiler/errors/diagnostic.js"
import { diagnosticsOf } from "../../compiler/errors/tailfold-error.js"
import { collect } from "../../compiler/flow/collect.js"
import { type Module, readModule } from "../../compiler/flow/module.js"
import { Modules } from "../../compiler/flow/modules.js"
import { obtain } from "../../compiler/maps.js"
import type { List } from "../../compiler/read/list.js"
import { namingOf } from "../../compiler/read/name.js"
import { isSourceFile, parseSource } from "../../compiler/read/parse.js"
import { transform } from "../../compiler/rewrite/transform.js"
import type { Draft } from "./draft.js"
import { invertEdits, shiftOffset } from "./edits.js"
import type { Workspace } from "./workspace.js"

/** What the compiler makes of the project with some drafts applied. Places are from before them. */
export interface Trial {
  errors: { message: string; place: Place | undefined }[]
  /** The lists that the text at a place went into, with their ranks. */
  listsAt(place: Place): { list: List; rank: number }[]
}

/** What is known of one text of one file, since most files are the same in every trial. */
interface Known {
  text: string
  module?: Module | null
  followed?: Module | null
  errors?: readonly Diagnostic[]
}

const caches = new WeakMap<Workspace, Map<string, Known>>()

/** Modules that are read from memory. */
class DraftModules extends Modules {
  readonly #files: Map<string, Known>

  constructor(files: Map<string, Known>) {
    super(false)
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
    return [...this.#files.keys()].flatMap((file) => this.#module(file, "module") ?? [])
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

function offsetOf(text: string, { line = 1, column = 1 }: Diagnostic): number {
  const lineBreak = [...text.matchAll(/\r\n?|\n/g)][line - 2]
  const start = lineBreak ? lineBreak.index + lineBreak[0].length : Number(text[0] === "\uFEFF")
  return start + column - 1
}

/** Runs both passes of the compiler over the project as some drafts would leave it. */
export function tryDrafts(workspace: Workspace, drafts: Draft[]): Trial {
  const files = obtain(caches, workspace, () => new Map())
  const changed = new Map(drafts.map((draft) => [draft.source.file, draft]))
  const edits = new Map(drafts.map((draft) => [draft.source.file, draft.edits()]))
  for (const { file } of workspace.scan.sources) {
    const text = changed.get(file)?.text() ?? workspace.source(file)?.text ?? ""
    if (files.get(file)?.text !== text) files.set(file, { text })
  }
  const collection = collect(new DraftModules(files), workspace.resolve)
  const diagnostics = [...collection.diagnostics]
  const options = { tailwind: workspace.tailwind, layer: "components", byRankAlone: true } as const
  const { ranks } = createSheet(collection, options, diagnostics).ranking
  for (const file of [...changed.keys()].filter(isSourceFile)) {
    const known = files.get(file) as Known
    known.errors ??= rewriteErrors(file, known.text)
    diagnostics.push(...known.errors)
  }

  const placeOf = (diagnostic: Diagnostic): Place | undefined => {
    const source = diagnostic.file === undefined ? undefined : workspace.source(diagnostic.file)
    if (!source) return undefined
    const offset = offsetOf(files.get(source.file)?.text ?? source.text, diagnostic)
    const start = shiftOffset(invertEdits(source.text, edits.get(source.file) ?? []), offset)
    return { source, start, end: start + 1 }
  }
  const byFile = new Map<string, List[]>()
  for (const list of collection.lists) obtain(byFile, list.source.file, () => []).push(list)
  return {
    errors: diagnostics
      .filter(isError)
      .map((each) => ({ message: each.message, place: placeOf(each) })),
    listsAt({ source, start, end }) {
      const shifts = edits.get(source.file) ?? []
      const edit = shifts.find((each) => each.start <= start && end <= each.end)
      const from = shiftOffset(shifts, edit?.start ?? start)
      const to = from + (edit ? edit.text.length : end - start)
      return (byFile.get(source.file) ?? [])
        .filter(({ spans }) => spans.some((span) => span.start < to && from < span.end))
        .map((list) => ({ list, rank: ranks.get(list.name) ?? 0 }))
    },
  }
}
