import { installedNameOf, realPath } from "../files/paths.js"
import type { List } from "../read/list.js"
import type { Scan } from "../scan/scan.js"
import { loadScanner, type Scanner, textOf } from "../tailwind/scanner.js"
import { classesIn } from "../tailwind/selector.js"
import type { Tailwind } from "../tailwind/tailwind.js"

/** What Tailwind's scanner sees of a project. Without the plugin, only those names have CSS. */
export class Scanned {
  /** The installed packages that it reads a file of. */
  readonly packages: Set<string>
  readonly #tailwind: Tailwind
  readonly #scanner: Scanner
  readonly #files: Set<string>
  readonly #isUnused: boolean
  readonly #found = new Map<string, { version: unknown; names: Set<string> }>()

  constructor(tailwind: Tailwind, folder: string, { sources }: Scan) {
    this.#tailwind = tailwind
    this.#scanner = loadScanner(tailwind.loaded)
    const files = this.#scanner.filesBelow([folder]).filter((file) => !file.endsWith(".css"))
    const real = new Set(sources.map(({ file }) => file))
    this.#files = new Set(files.map((file) => (real.has(file) ? file : realPath(file))))
    // An app of which Tailwind reads nothing has no styles but those that are compiled.
    this.#isUnused = !sources.some(({ file }) => this.#files.has(file))
    this.packages = new Set(files.flatMap((file) => installedNameOf(file) ?? []))
  }

  reads(file: string): boolean {
    return this.#isUnused || this.#files.has(file)
  }

  /** The names of some lists that it finds nowhere. `versionOf` tells when a file has changed. */
  findMissed(lists: List[], versionOf: (file: string) => unknown): Set<string> {
    const missed = new Set(
      lists.flatMap(({ source, utilities }) =>
        this.reads(source.file)
          ? utilities.filter((name) => !source.text.includes(name))
          : utilities,
      ),
    )
    if (missed.size === 0) return missed
    for (const file of this.#files) {
      const version = versionOf(file)
      if (this.#found.get(file)?.version !== version) {
        const names = new Set(this.#scanner.candidatesIn([{ file, text: textOf(file) }]))
        this.#found.set(file, { version, names })
      }
      for (const name of missed) if (this.#found.get(file)?.names.has(name)) missed.delete(name)
    }
    // `@source inline()`.
    for (const { selectors } of this.#tailwind.support.flatBaseline.rules)
      for (const name of classesIn(selectors.join())) missed.delete(name)
    return missed
  }
}
