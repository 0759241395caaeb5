import { applyEdits, type Edit, insertion, orderEdits } from "../../compiler/edit/edits.js"
import type { Script } from "../../compiler/edit/script.js"
import type { Source, Span } from "../../compiler/errors/diagnostic.js"
import { Imports, type MacroName } from "./imports.js"

/** The changes that one converter makes to one file. All offsets are those of `source`. */
export class Draft {
  readonly source: Source
  /** Set this to delete the file. */
  deleted = false
  #edits: Edit[] = []
  #imports: Imports | undefined

  /** The imports of a script follow its edits: one whose last use is replaced goes too. */
  constructor(file: Source | Script) {
    this.source = "tree" in file ? file.source : file
    this.#imports = "tree" in file ? new Imports(file) : undefined
  }

  replace({ start, end }: Span, text: string): void {
    if (this.source.text.slice(start, end) === text) this.release({ start, end })
    else this.#edits.push({ start, end, text })
  }

  /** Marks a use of an import, or an import that has no uses, as not needed. */
  release(span: Span): void {
    this.#imports?.release(span)
  }

  insert(offset: number, text: string): void {
    this.#edits.push(insertion(offset, text))
  }

  /**
   * Imports from `tailfold/macro`. Returns a placeholder for use in an edit's text, since the local
   * name depends on which other imports go.
   */
  macro(name: MacroName): string {
    return (this.#imports as Imports).request(name)
  }

  /** The edits in order, with those of the imports. */
  edits(): Edit[] {
    const own = orderEdits(this.#edits)
    return this.#imports ? orderEdits(this.#imports.complete(own)) : own
  }

  /** Works out the edits for good, so that the file's tree need not be kept. */
  finish(): this {
    this.#edits = this.edits()
    this.#imports = undefined
    return this
  }

  text(): string {
    return this.deleted ? "" : applyEdits(this.source.text, this.edits())
  }
}
