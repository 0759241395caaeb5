import type { JSXOpeningElement } from "@babel/types"
import type { Layer } from "../../compiler/config/config.js"
import { applyEdits, type Edit, invertEdits, shiftOffset } from "../../compiler/edit/edits.js"
import type { Script } from "../../compiler/edit/script.js"
import type { Diagnostic, Place, Source } from "../../compiler/errors/diagnostic.js"
import { diagnosticsOf } from "../../compiler/errors/tailfold-error.js"
import { isInside, statOf } from "../../compiler/files/paths.js"
import { readText } from "../../compiler/files/read-text.js"
import { obtain } from "../../compiler/maps.js"
import { isComponentFile } from "../../compiler/read/markup/component.js"
import { parseSource, tooDeep } from "../../compiler/read/syntax/parse.js"
import { bindingOf } from "../../compiler/read/syntax/scope.js"
import { elementTypeOf, indexTree } from "../../compiler/read/syntax/tree.js"
import type { ResolveImport } from "../../compiler/scan/resolve.js"
import type { Scan } from "../../compiler/scan/scan.js"
import type { Tailwind } from "../../compiler/tailwind/tailwind.js"

const UNREAD = /\.(?:vue|svelte|astro|mdx|svx|html|s[ac]ss|less|styl)$/

/** Equal for two places that start at one offset of one file. */
export const keyOfPlace = ({ source, start }: Place): string => `${start} ${source.file}`

/** Trees take a hundred times the memory of their text, so only this many are kept at hand. */
const RECENT_SCRIPTS = 16

/** A file's text after some edits. */
interface Version {
  source: Source
  /** The edits that led here from the version before. */
  edits: Edit[]
  deleted: boolean
}

/** The project's files as the conversions so far have left them. Nothing here writes to disk. */
export class Workspace {
  /** The folder to migrate. The rest of the project is read, but never changed. */
  readonly root: string
  readonly scan: Scan
  readonly tailwind: Tailwind
  readonly resolve: ResolveImport
  layer: Layer = "components"
  /** Whether the project used a macro before the migration. */
  hasMacros = false
  /** Why each file that cannot be migrated is unreadable. */
  readonly faults = new Map<string, Diagnostic>()
  readonly #versions = new Map<string, Version[]>()
  readonly #scripts = new WeakMap<Source, Script | null>()
  readonly #recent = new Map<Source, Script | null>()
  readonly #scanned: Set<string>
  readonly #foreign = new Map<string, string>()

  constructor(root: string, scan: Scan, tailwind: Tailwind, resolve: ResolveImport) {
    this.root = root
    this.scan = scan
    this.tailwind = tailwind
    this.resolve = resolve
    this.#scanned = new Set(scan.sources.map(({ file }) => file))
  }

  /** The present text of any file. */
  source(file: string): Source | undefined {
    const last = obtain(this.#versions, file, () => {
      const read = readText(file)
      if (read?.foreignEncoding) this.#foreign.set(file, read.foreignEncoding)
      return read ? [{ source: { file, text: read.text }, edits: [], deleted: false }] : []
    }).at(-1)
    return last?.deleted ? undefined : last?.source
  }

  isScanned(file: string | undefined): boolean {
    return file !== undefined && this.#scanned.has(file)
  }

  /** Where a component comes from, unless it is the project's own. Next's have no classes, and do not count. */
  foreignImportOf({ tree, source }: Script, element: JSXOpeningElement): string | undefined {
    const { root } = elementTypeOf(element)
    const binding = root && bindingOf(tree, root)
    if (binding?.kind !== "import" || binding.specifier.startsWith("next/")) return undefined
    const { specifier } = binding
    return this.isScanned(this.resolve(source.file, specifier)) ? undefined : specifier
  }

  /** The text of every script of the project, also of those that may not be changed. */
  sources(): Source[] {
    return [...this.#scanned].flatMap((file) => this.source(file) ?? [])
  }

  /** The files that can import from the project, but that a migration does not read. */
  unreadFiles(): string[] {
    const { sources, documents, otherStyles, skipped } = this.scan
    const found = [...sources, ...documents, ...otherStyles].map(({ file }) => file)
    return [...found, ...skipped].filter((file) => UNREAD.test(file) && statOf(file)?.isFile())
  }

  #attempt<Result>(file: string, step: () => Result): Result | null {
    try {
      return step()
    } catch (error) {
      const [fault] = diagnosticsOf(error instanceof RangeError ? tooDeep(file) : error)
      this.faults.set(file, fault as Diagnostic)
      return null
    }
  }

  #parse(source: Source): Script | null {
    return this.#attempt(source.file, () => ({ source, tree: indexTree(parseSource(source)) }))
  }

  /** A scanned file's tree, unless it does not parse. It stays the same object. */
  script(file: string): Script | undefined {
    const source = this.#scanned.has(file) ? this.source(file) : undefined
    return (source && obtain(this.#scripts, source, () => this.#parse(source))) ?? undefined
  }

  /** The same, for a reader that keeps no nodes: a later call may parse the file anew. */
  peek(file: string): Script | undefined {
    const source = this.#scanned.has(file) ? this.source(file) : undefined
    if (!source) return undefined
    const script = obtain(this.#recent, source, () => this.#parse(source))
    if (this.#recent.size > RECENT_SCRIPTS)
      this.#recent.delete(this.#recent.keys().next().value as Source)
    return script ?? undefined
  }

  /** Gathers from each script that imports anything. One that is too deep to walk becomes a fault. */
  survey<Found>(visit: (script: Script) => Found[]): Found[] {
    return this.sources().flatMap(({ file, text }) => {
      const mayMatter = /\b(?:import|require|from)\b|\.join\(/.test(text)
      const script = mayMatter ? this.peek(file) : undefined
      return (script && this.#attempt(file, () => visit(script))) ?? []
    })
  }

  /** Why a file may not be changed, as the end of a sentence that starts with its name. */
  whyReadOnly(file: string): string | undefined {
    if (!isInside(this.root, file)) return "is outside the folder that is being migrated"
    if (isComponentFile(file)) return "has markup, which cannot be migrated"
    if (this.#scanned.has(file) && this.tailwind.loaded.files.has(file))
      return "is run by Tailwind as part of a plugin or config, where no macro is compiled"
    this.source(file)
    const encoding = this.#foreign.get(file)
    return encoding && `is saved in ${encoding}, not UTF-8`
  }

  apply({ file, text }: Source, edits: Edit[], deleted: boolean): void {
    const source = { file, text: applyEdits(text, edits) }
    this.#versions.get(file)?.push({ source, edits, deleted })
  }

  /** Each file that differs from the disk. A deleted one has no `after`. */
  changes(): { file: string; before: string; after: string | undefined }[] {
    return [...this.#versions].flatMap(([file, [first]]) => {
      const after = this.source(file)?.text
      return first && first.source.text !== after
        ? [{ file, before: first.source.text, after }]
        : []
    })
  }

  /** The same place in the file as it is on disk, or as it is once it has been migrated. */
  locate(place: Place, when: "before" | "after"): Place {
    const versions = this.#versions.get(place.source.file) ?? []
    let index = versions.findIndex(({ source }) => source === place.source)
    if (index === -1) return place
    let { start, end } = place
    const last = versions.findLastIndex(({ deleted }) => !deleted)
    while (when === "before" ? index > 0 : index < last) {
      const step = when === "before" ? index-- : ++index
      const [{ source }, { edits }] = versions.slice(step - 1) as [Version, Version]
      const path = when === "before" ? invertEdits(source.text, edits) : edits
      ;[start, end] = [shiftOffset(path, start), shiftOffset(path, end - 1) + 1]
    }
    return { source: (versions[index] as Version).source, start, end }
  }
}
