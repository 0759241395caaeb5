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
import { withoutScripts } from "./lighten.js"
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

  constructor(verdicts: Verdicts, root: string) {
    this.#watcher = new Watcher(verdicts)
    this.#folder = path.join(root, TURBOPACK_CACHE, "verdicts")
    verdicts.listeners.push((changed) => {
      const signals = changed.map((file) => this.#signalOf(file))
      signals.forEach(write)
      if (signals.length > 0) setTimeout(() => signals.forEach(write), REPEAT_MS)
    })
  }

  #signalOf(file: string): string {
    return path.join(this.#folder, hash("sha256", file).slice(0, 24))
  }

  /** The signal of a source, unless the system refuses to write it or to watch the project. */
  for(file: string): string | undefined {
    const signal = this.#signalOf(file)
    return this.#watcher.isComplete && (statOf(signal) || write(signal)) ? signal : undefined
  }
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
    // Scripts that ask for their verdicts go first, so that they are compiled beside the stylesheet.
    await sleep(GIVE_WAY_MS)
    const whole = await compileStylesheet(context, input)
    if (isProduction(context)) return whole
    const output = { ...whole, map: whole.map && withoutScripts(whole.map, context.rootContext) }
    const verdicts = verdictsOf(context)
    if (this.#signals.has(verdicts)) return output
    // An app without aliases asks for no verdict, but its saves gain as much from an early start.
    const options = context.getOptions()
    const project = projectAt(context.rootContext, options)
    // The loaders report what goes wrong.
    const entry = await findEntry(project, options.css).catch(() => undefined)
    if (entry !== realPath(context.resourcePath)) return output
    this.#watch(context)
    verdicts.current().catch(() => {})
    return output
  }
}
