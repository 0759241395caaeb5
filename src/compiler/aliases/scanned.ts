import { installedNameOf, realPath } from "../files/paths.js"
import type { External } from "../flow/expression.js"
import { isUnread, kindOf, type Outside } from "../flow/receivers.js"
import { obtain } from "../maps.js"
import type { List } from "../read/lists/list.js"
import type { Scan } from "../scan/scan.js"
import { namedInEntry } from "../tailwind/named-in-entry.js"
import { loadScanner, type Scanner, textOf } from "../tailwind/scanner.js"
import type { Tailwind } from "../tailwind/tailwind.js"

/** What Tailwind's scanner sees of a project. Without the plugin, only those names have CSS. */
class Scanned {
  /** The installed packages that it reads a file of. */
  readonly packages: Set<string>
  readonly #tailwind: Tailwind
  readonly #scanner: Scanner
  readonly #files: Set<string>
  readonly #isUnused: boolean
  readonly #notInFile = new WeakMap<List, string[]>()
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
    const notInFile = ({ source, utilities }: List): string[] =>
      this.reads(source.file) ? utilities.filter((name) => !source.text.includes(name)) : utilities
    const missed = new Set<string>()
    for (const list of lists)
      for (const name of obtain(this.#notInFile, list, () => notInFile(list))) missed.add(name)
    if (missed.size === 0) return missed
    for (const file of this.#files) {
      const version = versionOf(file)
      if (this.#found.get(file)?.version !== version) {
        const names = new Set(this.#scanner.candidatesIn([{ file, text: textOf(file) }]))
        this.#found.set(file, { version, names })
      }
      for (const name of missed) if (this.#found.get(file)?.names.has(name)) missed.delete(name)
    }
    for (const name of namedInEntry(this.#tailwind)) missed.delete(name)
    return missed
  }
}

/** Where an import leads. A "styled" package has utilities of its own, or Tailwind scans it. */
export type ImportKind = "unread" | "styled" | "installed" | "other"

/** What all of a project's Tailwind entries scan. Make a new one when files come or go. */
export class Scans {
  readonly tailwinds: Tailwind[]
  readonly #create: () => Scanned[]
  readonly #outside: Outside
  readonly #kinds = new WeakMap<External, ImportKind>()
  #all: Scanned[] | undefined

  constructor(tailwinds: Tailwind[], folder: string, scan: Scan, outside: Outside) {
    this.tailwinds = tailwinds
    this.#outside = outside
    this.#create = () => tailwinds.map((each) => new Scanned(each, folder, scan))
  }

  get all(): Scanned[] {
    this.#all ??= this.#create()
    return this.#all
  }

  kindOf(external: External): ImportKind {
    return obtain(this.#kinds, external, () => {
      if (isUnread(this.#outside, external)) return "unread"
      const { name, hasUtilities, isInstalled } = kindOf(this.#outside, external)
      if (hasUtilities || this.all.some(({ packages }) => packages.has(name))) return "styled"
      return isInstalled ? "installed" : "other"
    })
  }
}
