import path from "node:path"
import { findPackage } from "./config/package.js"
import { unlessInvalid } from "./errors/tailfold-error.js"
import { type FileVerdict, verdictKey } from "./read/aliased/file-verdict.js"
import { type Naming, namingOf } from "./read/lists/name.js"
import type { Reading } from "./read/read-program.js"
import { rewrite, type TransformResult } from "./rewrite/transform.js"
import { transformForHost } from "./transform.js"

export interface Prepared {
  text: string
  naming: Naming
  result: TransformResult | null
}

/** The rewrite of a file that the CSS pass has read, with all of its aliased calls compiled. Nothing if it has errors. */
export function prepareRewrite(reading: Reading, helperModule?: string): Prepared | undefined {
  const { source, naming } = reading.reader
  // Whoever asks for this file's rewrite is given the same errors.
  const result = unlessInvalid(() => rewrite(reading, source.file, helperModule))
  return result === undefined ? undefined : { text: source.text, naming, result }
}

/**
 * Spares a host that runs both passes from parsing each file twice. A prepared result is used only
 * for the very text, naming and verdict that it was made from, so it is what `transform` would give.
 */
export class Rewrites {
  readonly #library: boolean
  readonly #anchored: boolean
  readonly #helperModule: string | undefined
  readonly #prepared = new Map<string, Prepared>()

  constructor(library = false, anchored = false, helperModule?: string) {
    this.#helperModule = library ? undefined : helperModule
    this.#anchored = anchored
    this.#library = library
  }

  /** For the `onRead` option of the CSS pass. */
  readonly prepare = (reading: Reading): void => {
    const prepared = prepareRewrite(reading, this.#helperModule)
    if (prepared?.result) this.#prepared.set(reading.reader.source.file, prepared)
  }

  take(code: string, file: string, verdict?: FileVerdict): TransformResult | null {
    const prepared = this.#prepared.get(file)
    this.#prepared.delete(file)
    // The CSS pass knows files by their real paths, so there are no links to resolve.
    const isAsPrepared = verdict ? verdictKey(verdict) === "" : !prepared?.naming.aliases
    if (prepared?.text === code && isAsPrepared) {
      const naming = namingOf(findPackage(path.dirname(file)), this.#library, this.#anchored)
      if (prepared.naming === naming) return prepared.result
    }
    return transformForHost(
      code,
      { filename: file, library: this.#library },
      { anchored: this.#anchored, verdict, helperModule: this.#helperModule },
    )
  }
}
