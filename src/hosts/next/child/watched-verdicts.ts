import { hash, randomUUID } from "node:crypto"
import fs from "node:fs"
import path from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { realPath, statOf } from "../../../compiler/files/paths.js"
import { readText } from "../../../compiler/files/read-text.js"
import { obtain } from "../../../compiler/maps.js"
import { TURBOPACK_CACHE } from "../layout.js"
import { isProduction, type LoaderContext, type Output, projectAt } from "../loader-context.js"
import { findEntry } from "../require-entry.js"
import { compileStylesheet } from "../stylesheet.js"
import { type Verdicts, verdictsOf, verdictWithoutWatcher } from "../verdicts.js"
import { withoutTexts } from "./lighten.js"
import type { SignedVerdict } from "./protocol.js"
import { Watcher } from "./watcher.js"

// Turbopack runs a loader again only for a file that has changed. So each source with aliased calls
// depends on a small file of its own, its signal, which is written when its verdict changes.

/** Turbopack starts to watch when a loader has ended, and so misses a signal that came just before. */
const REPEAT_MS = 2000
/** Enough to take in the requests that came while the pass ran. */
const GIVE_WAY_MS = 3

function write(signal: string): boolean {
  try {
    fs.mkdirSync(path.dirname(signal), { recursive: true })
    fs.writeFileSync(signal, randomUUID())
    return true
  } catch {
    return false
  }
}

class Signals {
  readonly #watcher: Watcher
  readonly #folder: string
  readonly #verdicts: Verdicts
  #reminder: NodeJS.Timeout | undefined

  constructor(verdicts: Verdicts, root: string) {
    this.#verdicts = verdicts
    this.#watcher = new Watcher(verdicts)
    this.#folder = path.join(root, TURBOPACK_CACHE, "verdicts")
    verdicts.listeners.push((changed) => {
      const signals = changed.map((file) => this.#signalOf(file))
      signals.forEach(write)
      if (signals.length > 0) setTimeout(() => signals.forEach(write), REPEAT_MS)
      clearTimeout(this.#reminder)
      this.#reminder = setTimeout(() => this.#remindOfStylesheet(), REPEAT_MS)
    })
  }

  /** Turbopack also misses a save that comes while the finished stylesheet is on its way there. */
  #remindOfStylesheet(): void {
    const { build, entry, served } = this.#verdicts
    if (entry && served && served !== build) write(this.#signalOf(entry))
  }

  #signalOf(file: string): string {
    return path.join(this.#folder, hash("sha256", file).slice(0, 24))
  }

  /** The signal of a source or of the entry, unless the system refuses to write it or to watch the project. */
  for(file: string): string | undefined {
    const signal = this.#signalOf(file)
    return this.#watcher.isComplete && (statOf(signal) || write(signal)) ? signal : undefined
  }
}

function findEntryOf(context: LoaderContext): Promise<string | undefined> {
  const options = context.getOptions()
  // The stylesheet's loader reports what goes wrong.
  return findEntry(projectAt(context.rootContext, options), options.css).catch(() => undefined)
}

/** The tasks that have the project watched in dev. What is cached does not outlive this process: see `client.ts`. */
export class WatchedApps {
  readonly #signals = new Map<Verdicts, Signals>()

  #watch(context: LoaderContext): Signals {
    const verdicts = verdictsOf(context)
    return obtain(this.#signals, verdicts, () => new Signals(verdicts, context.rootContext))
  }

  async verdict(context: LoaderContext, input: Output): Promise<SignedVerdict> {
    const file = realPath(context.resourcePath)
    const verdicts = verdictsOf(context)
    if (isProduction(context)) return { verdict: await verdicts.of(file, input.content) }
    const signal = this.#watch(context).for(file)
    if (!signal) return { verdict: await verdictWithoutWatcher(context) }
    context.addDependency(signal)
    const verdict = await verdicts.of(file, input.content)
    return { verdict, signal: { file: signal, text: readText(signal)?.text ?? "" } }
  }

  async stylesheet(context: LoaderContext, input: Output): Promise<Output> {
    if (isProduction(context)) return compileStylesheet(context, input)
    const verdicts = verdictsOf(context)
    const file = realPath(context.resourcePath)
    if (!this.#signals.has(verdicts) && (await findEntryOf(context)) === file) {
      // An app without aliases asks for no verdict, but gains as much from the watcher.
      this.#watch(context)
      await verdicts.current().catch(() => {})
    }
    const signals = verdicts.entry === file ? this.#signals.get(verdicts) : undefined
    const signal = signals?.for(file)
    if (signal) context.addDependency(signal)
    // Scripts that ask for their verdicts go first, so that they are compiled beside the stylesheet.
    await sleep(GIVE_WAY_MS)
    const { content, map } = await compileStylesheet(context, input).finally(() => {
      if (signals) verdicts.served = verdicts.build
    })
    return { content, map: map && withoutTexts(map, context) }
  }
}
