import { hash, randomUUID } from "node:crypto"
import fs from "node:fs"
import path from "node:path"
import { realPath, statOf } from "../../../compiler/files/paths.js"
import { obtain } from "../../../compiler/maps.js"
import type { FileVerdict } from "../../../compiler/read/file-verdict.js"
import { isSourceFile } from "../../../compiler/read/parse.js"
import { TURBOPACK_CACHE } from "../layout.js"
import { isProduction, type LoaderContext, type Output } from "../loader-context.js"
import { type Verdicts, verdictsOf, verdictWithoutWatcher } from "../verdicts.js"

// Turbopack runs a loader again only for a file that has changed. So each source with aliased calls
// depends on a small file of its own, its signal, which is written when its verdict changes.

/** The stylesheet's loader usually asks for a run of the pass within this time, and one is enough. */
const SETTLE_MS = 50
/** Turbopack starts to watch when a loader has ended, and so misses a signal that came just before. */
const REPEAT_MS = 2000

function write(signal: string): boolean {
  try {
    fs.mkdirSync(path.dirname(signal), { recursive: true })
    fs.writeFileSync(signal, randomUUID())
    return true
  } catch {
    return false
  }
}

/** Watches the project itself, since Turbopack compiles the stylesheet only while a page shows it. */
class Signals {
  readonly #verdicts: Verdicts
  readonly #folder: string
  readonly #watchers = new Map<string, fs.FSWatcher>()
  #isWatching = true
  #timer: NodeJS.Timeout | undefined

  constructor(verdicts: Verdicts, root: string) {
    this.#verdicts = verdicts
    this.#folder = path.join(root, TURBOPACK_CACHE, "verdicts")
    verdicts.onUpdate = (changed) => {
      const signals = changed.map((file) => this.#signalOf(file))
      signals.forEach(write)
      if (signals.length > 0) setTimeout(() => signals.forEach(write), REPEAT_MS)
      this.#watch()
    }
    this.#watch()
  }

  #signalOf(file: string): string {
    return path.join(this.#folder, hash("sha256", file).slice(0, 24))
  }

  #updateSoon(): void {
    this.#verdicts.invalidate()
    clearTimeout(this.#timer)
    // The loaders report what goes wrong.
    this.#timer = setTimeout(() => this.#verdicts.current().catch(() => {}), SETTLE_MS)
  }

  #onChange(file: string): void {
    // A watcher does not follow a folder that is deleted and made again.
    for (const [folder, watcher] of this.#watchers) {
      if (folder !== file && !folder.startsWith(file + path.sep)) continue
      watcher.close()
      this.#watchers.delete(folder)
    }
    const mayCount =
      isSourceFile(file) ||
      /(?:css|\.(?:sass|less|json|mdx))$/.test(file) ||
      !statOf(file)?.isFile()
    if (mayCount || this.#verdicts.watched.files.includes(file)) this.#updateSoon()
  }

  #watch(): void {
    const { build, watched } = this.#verdicts
    const scanned = build?.scan.folders.map(({ file }) => file) ?? []
    for (const folder of new Set([
      ...scanned,
      ...watched.files.map((file) => path.dirname(file)),
    ])) {
      if (this.#watchers.has(folder) || !this.#isWatching) continue
      try {
        const watcher = fs.watch(folder, (_, name) => this.#onChange(path.join(folder, name ?? "")))
        this.#watchers.set(
          folder,
          watcher.on("error", () => this.#onChange(folder)),
        )
        // The folder may have changed since the pass read it.
        this.#updateSoon()
      } catch {
        if (statOf(folder)) this.#isWatching = false
      }
    }
  }

  /** The signal of a source, unless the system refuses to write it or to watch the project. */
  for(file: string): string | undefined {
    const signal = this.#signalOf(file)
    return this.#isWatching && (statOf(signal) || write(signal)) ? signal : undefined
  }
}

const signals = new Map<Verdicts, Signals>()

/** A file's verdict under Turbopack. What is cached does not outlive this process: see `client.ts`. */
export async function watchedVerdict(context: LoaderContext, input: Output): Promise<FileVerdict> {
  const verdicts = verdictsOf(context)
  const file = realPath(context.resourcePath)
  if (!isProduction(context)) {
    const create = (): Signals => new Signals(verdicts, context.rootContext)
    const signal = obtain(signals, verdicts, create).for(file)
    if (!signal) return verdictWithoutWatcher(context)
    context.addDependency(signal)
  }
  return verdicts.of(file, input.content)
}
