import fs from "node:fs"
import path from "node:path"
import { statOf } from "../../../compiler/files/paths.js"
import { isSourceFile } from "../../../compiler/read/syntax/parse.js"
import type { Verdicts } from "../verdicts.js"

/** One save is several events. */
const SETTLE_MS = 5
/** An editor may have emptied or removed the file in order to write it. */
const REWRITE_MS = 50

/**
 * Starts the CSS pass as soon as a file changes, which is before Turbopack asks, and also while no page
 * shows the stylesheet. The pass finds out for itself what has changed, so an event may be late or lost.
 */
export class Watcher {
  /** False once the system has refused to watch a folder. */
  isComplete = true
  readonly #verdicts: Verdicts
  readonly #watchers = new Map<string, fs.FSWatcher>()
  #timer: NodeJS.Timeout | undefined

  constructor(verdicts: Verdicts) {
    this.#verdicts = verdicts
    verdicts.listeners.push(() => this.#watch())
    this.#watch()
  }

  #updateIn(milliseconds: number): void {
    this.#verdicts.invalidate()
    clearTimeout(this.#timer)
    // The loaders report what goes wrong.
    this.#timer = setTimeout(() => this.#verdicts.current().catch(() => {}), milliseconds)
  }

  #onChange(file: string): void {
    // A watcher does not follow a folder that is deleted and made again.
    for (const [folder, watcher] of this.#watchers) {
      if (folder !== file && !folder.startsWith(file + path.sep)) continue
      watcher.close()
      this.#watchers.delete(folder)
    }
    const stats = statOf(file)
    const mayCount =
      isSourceFile(file) || /(?:css|\.(?:sass|less|json|mdx))$/.test(file) || !stats?.isFile()
    if (mayCount || this.#verdicts.watched.files.includes(file))
      this.#updateIn(stats?.isFile() && stats.size > 0 ? SETTLE_MS : REWRITE_MS)
  }

  #watch(): void {
    const { build, watched } = this.#verdicts
    const scanned = build?.scan.folders.map(({ file }) => file) ?? []
    const others = watched.files.map((file) => path.dirname(file))
    for (const folder of new Set([...scanned, ...others])) {
      if (this.#watchers.has(folder) || !this.isComplete) continue
      try {
        const watcher = fs.watch(folder, (_, name) => this.#onChange(path.join(folder, name ?? "")))
        watcher.on("error", () => this.#onChange(folder))
        this.#watchers.set(folder, watcher)
        // The folder may have changed since the pass read it.
        this.#updateIn(REWRITE_MS)
      } catch {
        if (statOf(folder)) this.isComplete = false
      }
    }
  }
}
