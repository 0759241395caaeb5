import path from "node:path"
import { findPackage } from "../config/package.js"
import { diagnosticsOf } from "../errors/tailfold-error.js"
import { type Naming, namingOf } from "../read/name.js"
import type { Reading } from "../read/read-program.js"
import { rewrite, type TransformResult, transformFor } from "./transform.js"

interface Prepared {
  text: string
  naming: Naming
  result: TransformResult | null
}

/**
 * Spares a host that runs both passes from parsing each file twice. A prepared result is used only
 * for the very text and naming that it was made from, so it is what `transform` would give.
 */
export class Rewrites {
  readonly #library: boolean
  readonly #labels: boolean
  readonly #prepared = new Map<string, Prepared>()

  constructor(library = false, labels = false) {
    this.#labels = labels
    this.#library = library
  }

  /** For the `onRead` option of the CSS pass. */
  readonly prepare = (reading: Reading): void => {
    const { source, naming } = reading.reader
    if (reading.imports.length === 0 && reading.aliased.length === 0) return
    try {
      this.#prepared.set(source.file, {
        text: source.text,
        naming,
        result: rewrite(reading, source.file, this.#labels),
      })
    } catch (error) {
      // `take` throws the same errors, to whoever asks for this file.
      diagnosticsOf(error)
    }
  }

  take(code: string, file: string): TransformResult | null {
    const prepared = this.#prepared.get(file)
    this.#prepared.delete(file)
    // The CSS pass knows files by their real paths, so there are no links to resolve.
    const isRight =
      prepared?.text === code &&
      prepared.naming === namingOf(findPackage(path.dirname(file)), this.#library)
    return isRight
      ? prepared.result
      : transformFor(code, { filename: file, library: this.#library }, this.#labels)
  }
}
