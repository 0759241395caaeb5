import path from "node:path"
import { findPackage, type Package } from "../config/package.js"
import type { Source } from "../errors/diagnostic.js"
import { unlessInvalid } from "../errors/tailfold-error.js"
import { stampOf, statOf } from "../files/paths.js"
import { compareText, obtain } from "../maps.js"
import { type Naming, namingOf } from "../read/lists/name.js"
import { isComponentFile } from "../read/markup/component.js"
import { type Module, type ReadOptions, readModule } from "./module.js"
import { rebind } from "./rebind.js"

export interface ModulesOptions extends Pick<ReadOptions, "onRead" | "skipsUsage"> {
  library?: boolean
  /** For a dev server: give each list an anchor. */
  anchored?: boolean
}

interface KnownFile {
  stamp: string
  savedAt: number
  owner: Package | undefined
  module: Module | undefined
  /** Kept apart from `module`, so that what an earlier build followed cannot sway a later one. */
  followed?: Module
}

/** The project's source files, each read again only when it or its package.json has changed. */
export class Modules {
  /** A text in an editor, which the next refresh reads in the place of its file. */
  unsaved: Source | undefined
  readonly #files = new Map<string, KnownFile>()
  readonly #options: ModulesOptions
  #isTraced = false

  constructor(options: ModulesOptions) {
    this.#options = options
  }

  /** Whether every use of a class is kept, as a project with aliases needs. A change has all files read again. */
  trace(isTraced: boolean): void {
    if (isTraced !== this.#isTraced) this.#files.clear()
    this.#isTraced = isTraced
  }

  has(file: string): boolean {
    return this.#files.has(file)
  }

  /** The files that bear on the CSS by themselves. */
  sources(): Module[] {
    return [...this.#files.values()].flatMap(({ module }) => module ?? [])
  }

  /** Under a dev server, the files with lists that were saved last. */
  latest(count: number): Module[] {
    const isLater = (a: KnownFile, b: KnownFile): boolean =>
      (a.savedAt - b.savedAt ||
        compareText(b.module?.source.file ?? "", a.module?.source.file ?? "")) > 0
    const latest: KnownFile[] = []
    for (const known of this.#files.values()) {
      if (!known.module?.lists.length) continue
      const at = latest.findLastIndex((other) => isLater(other, known)) + 1
      if (at < count) latest.splice(at, 0, known)
      latest.length = Math.min(latest.length, count)
    }
    return latest.flatMap(({ module }) => module ?? [])
  }

  #stampOf(file: string): string {
    return this.unsaved?.file === file ? `unsaved:${this.unsaved.text}` : stampOf(file)
  }

  #read(file: string, owner: Package | undefined, followed: boolean): Module | undefined {
    const { library, anchored, onRead, skipsUsage } = this.#options
    const naming = (): Naming =>
      namingOf(owner ?? findPackage(path.dirname(file)), library, anchored)
    const load = this.unsaved?.file === file ? (): Source | undefined => this.unsaved : undefined
    const isTraced = this.#isTraced
    // A template needs no import to hand classes to a component.
    const isNeeded = followed || (isTraced && isComponentFile(file))
    return readModule(file, naming, isNeeded, { onRead, skipsUsage, load, isTraced })
  }

  /** The module of a scanned file that an import leads to. */
  follow(file: string): Module | undefined {
    const known = this.#files.get(file)
    if (!known || known.module) return known?.module
    known.followed ??= this.#read(file, known.owner, true)
    return known.followed
  }

  /** Whether every file is still as it was read. */
  isCurrent(): boolean {
    return [...this.#files].every(([file, { stamp }]) => this.#stampOf(file) === stamp)
  }

  /** Brings the given files up to date, and tells whether any had changed. */
  refresh(files: Iterable<string>): boolean {
    const owners = new Map<string, Package | undefined>()
    let changed = false
    for (const file of files) {
      const stamp = this.#stampOf(file)
      const owner = obtain(owners, path.dirname(file), () => ownerOf(file))
      const known = this.#files.get(file)
      if (known?.stamp === stamp && known.owner === owner) continue
      const savedAt = this.#options.anchored ? (statOf(file)?.mtimeMs ?? 0) : 0
      const read = this.#read(file, owner, false)
      const module = read && known?.module ? rebind(known.module, read) : read
      this.#files.set(file, { stamp, savedAt, owner, module })
      changed = true
    }
    return changed
  }

  /** Forgets every file but the given ones, and tells whether there were others. */
  retain(files: ReadonlySet<string>): boolean {
    const before = this.#files.size
    for (const file of this.#files.keys()) if (!files.has(file)) this.#files.delete(file)
    return this.#files.size < before
  }
}

/** A broken package.json is reported by the files that need it, when they are read. */
function ownerOf(file: string): Package | undefined {
  return unlessInvalid(() => findPackage(path.dirname(file)))
}
