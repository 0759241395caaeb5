import path from "node:path"
import type { Message } from "postcss"
import { isInstalled } from "../../compiler/files/paths.js"
import { haveSameItems, isSubset, obtain } from "../../compiler/maps.js"
import type { LiveStylesheet } from "../../compiler/print/live-stylesheet.js"
import { perTailwind } from "../../compiler/tailwind/derived.js"
import { loadScanner, type Sources } from "../../compiler/tailwind/scanner.js"
import type { Tailwind } from "../../compiler/tailwind/tailwind.js"
import { filesToldIn } from "../shared/postcss-result.js"
import type { PostcssConfig } from "./postcss-config.js"

interface Run {
  /** What decides Tailwind's output, besides its own files and those that it scans. */
  inputs: unknown[]
  /** The scanned files, as they were found just before it ran. */
  files: Set<string>
  stylesheet: LiveStylesheet
  messages: Message[]
}

const NO_SOURCES: Sources = { files: new Set(), candidates: [] }

/** Tailwind's last run on one stylesheet, and whether another could only differ from it by new utilities. */
class LastRun {
  readonly #tailwind: Tailwind
  readonly #scanners = new WeakMap<PostcssConfig, () => Sources>()
  #run: Run | undefined

  constructor(tailwind: Tailwind) {
    this.#tailwind = tailwind
  }

  /** What Tailwind's plugin would find now. Without a config, a loader has run Tailwind already. */
  scan(config: PostcssConfig | undefined): Sources {
    if (!config?.startsWithTailwind) return NO_SOURCES
    const follow = (): (() => Sources) =>
      loadScanner(this.#tailwind.loaded).follow([path.resolve(config.base ?? ".")])
    return obtain(this.#scanners, config, follow)()
  }

  reuse(inputs: unknown[], files: Set<string>): Run | undefined {
    const run = this.#run
    const holds =
      run &&
      haveSameItems(run.inputs, inputs) &&
      run.files.size === files.size &&
      isSubset(files, run.files)
    return holds ? run : undefined
  }

  /** A run is only kept if a change to anything that it has read would be seen here. */
  keep(run: Run, config: PostcssConfig | undefined): void {
    const { entry, files: own } = this.#tailwind.loaded
    const told = new Set(filesToldIn(run))
    const isSeen = (file: string): boolean =>
      run.files.has(file) || own.has(file) || isInstalled(file)
    const hasSameSources =
      [...told].every(isSeen) && [...run.files].every((file) => told.has(file) || file === entry)
    this.#run = !config || (config.startsWithTailwind && hasSameSources) ? run : undefined
  }
}

const lastRuns = perTailwind(() => new Map<string, LastRun>())

export const lastRunOf = (tailwind: Tailwind, stylesheet: string): LastRun =>
  obtain(lastRuns(tailwind), stylesheet, () => new LastRun(tailwind))
