import path from "node:path"
import { updateSorted } from "../changes.js"
import { findPackage, type Package } from "../config/package.js"
import type { Source } from "../errors/diagnostic.js"
import { unlessInvalid } from "../errors/tailfold-error.js"
import { stampOf, statOf } from "../files/paths.js"
import { compareText, obtain } from "../maps.js"
import { type Naming, namingOf } from "../read/lists/name.js"
import { isComponentFile } from "../read/markup/component.js"
import { finish, inBatches, type Stages } from "../stages.js"
import { type Module, type ReadOptions, readInStages } from "./module.js"
import { rebind } from "./rebind.js"

export interface ModulesOptions extends Pick<ReadOptions, "onRead" | "skipsUsage"> {
  library?: boolean
  /** For a dev server: give each list an anchor. */
  anchored?: boolean
}

interface KnownFile {
  file: string
  stamp: string
  savedAt: number
  owner: Package | undefined
  module: Module | undefined
  /** Kept apart from `module`, so that what an earlier build followed cannot sway a later one. */
  followed?: Module
}

export const compareFiles = (a: { source: Source }, b: { source: Source }): number =>
  compareText(a.source.file, b.source.file)

const latestFirst = (a: KnownFile, b: KnownFile): number =>
  b.savedAt - a.savedAt || compareText(a.file, b.file)

/** The project's source files, each read again only when it or its package.json has changed. */
export class Modules {
  /** A text in an editor, which the next refresh reads in the place of its file. */
  unsaved: Source | undefined
  /** Goes up with each change, unless that has left the summary of its file as it was. */
  flowVersion = 0
  readonly #files = new Map<string, KnownFile>()
  readonly #options: ModulesOptions
  #sources: Module[] = []
  /** Under a dev server, the files with lists. */
  #bySave: KnownFile[] = []
  #isTraced = false

  constructor(options: ModulesOptions) {
    this.#options = options
  }

  /** Whether every use of a class is kept, as a project with aliases needs. A change has all files read again. */
  trace(isTraced: boolean): void {
    if (isTraced !== this.#isTraced) this.retain(new Set())
    this.#isTraced = isTraced
  }

  has(file: string): boolean {
    return this.#files.has(file)
  }

  /** The files that bear on the CSS by themselves, by name. */
  sources(): Module[] {
    return this.#sources
  }

  /** Under a dev server, the files with lists that were saved last. */
  latest(count: number): Module[] {
    return this.#bySave.slice(0, count).flatMap(({ module }) => module ?? [])
  }

  #replace(removed: KnownFile[], added: KnownFile[]): boolean {
    if (removed.length + added.length === 0) return false
    for (const { file } of removed) this.#files.delete(file)
    for (const known of added) this.#files.set(known.file, known)
    const modulesIn = (files: KnownFile[]): Module[] => files.flatMap(({ module }) => module ?? [])
    const [gone, fresh] = [modulesIn(removed), modulesIn(added).sort(compareFiles)]
    this.#sources = updateSorted(this.#sources.slice(), gone, fresh, compareFiles)
    if (this.#options.anchored) {
      const withLists = (files: KnownFile[]): KnownFile[] =>
        files.filter(({ module }) => module?.lists.length).sort(latestFirst)
      this.#bySave = updateSorted(this.#bySave, withLists(removed), withLists(added), latestFirst)
    }
    return true
  }

  #stampOf(file: string): string {
    return this.unsaved?.file === file ? `unsaved:${this.unsaved.text}` : stampOf(file)
  }

  #read(file: string, owner: Package | undefined, followed: boolean): Stages<Module | undefined> {
    const { library, anchored, onRead, skipsUsage } = this.#options
    const naming = (): Naming =>
      namingOf(owner ?? findPackage(path.dirname(file)), library, anchored)
    const load = this.unsaved?.file === file ? (): Source | undefined => this.unsaved : undefined
    const isTraced = this.#isTraced
    // A template needs no import to hand classes to a component.
    const isNeeded = followed || (isTraced && isComponentFile(file))
    return readInStages(file, naming, isNeeded, { onRead, skipsUsage, load, isTraced })
  }

  /** The module of a scanned file that an import leads to. */
  follow(file: string): Module | undefined {
    const known = this.#files.get(file)
    if (!known || known.module) return known?.module
    known.followed ??= finish(this.#read(file, known.owner, true))
    return known.followed
  }

  /** Whether every file is still as it was read. */
  isCurrent(): boolean {
    return [...this.#files].every(([file, { stamp }]) => this.#stampOf(file) === stamp)
  }

  /** Brings the given files up to date, and tells whether any had changed. */
  refresh(files: Iterable<string>): boolean {
    const owners = new Map<string, Package | undefined>()
    const [removed, added]: [KnownFile[], KnownFile[]] = [[], []]
    for (const file of new Set(files)) {
      const stamp = this.#stampOf(file)
      const owner = obtain(owners, path.dirname(file), () => ownerOf(file))
      const known = this.#files.get(file)
      if (known?.stamp === stamp && known.owner === owner) continue
      const savedAt = this.#options.anchored ? (statOf(file)?.mtimeMs ?? 0) : 0
      if (known) removed.push(known)
      added.push({ file, stamp, savedAt, owner, module: undefined })
    }
    const reads = inBatches(added, ({ file, owner }) => this.#read(file, owner, false))
    for (const [index, known] of added.entries()) {
      const [old, read] = [this.#files.get(known.file)?.module, reads[index]]
      known.module = read && old ? rebind(old, read) : read
      if (!known.module || known.module.sites !== old?.sites) this.flowVersion++
    }
    return this.#replace(removed, added)
  }

  /** Forgets every file but the given ones, and tells whether there were others. */
  retain(files: ReadonlySet<string>): boolean {
    const others = [...this.#files.values()].filter(({ file }) => !files.has(file))
    this.flowVersion += others.length
    return this.#replace(others, [])
  }
}

/** A broken package.json is reported by the files that need it, when they are read. */
function ownerOf(file: string): Package | undefined {
  return unlessInvalid(() => findPackage(path.dirname(file)))
}
