import fs from "node:fs"
import path from "node:path"
import type { Build } from "../../compiler/cascade/build.js"
import { rethrowIfBug } from "../../compiler/errors/tailfold-error.js"
import { realPath, stampOf, statOf, TICK_MS } from "../../compiler/files/paths.js"
import { haveSameItems } from "../../compiler/maps.js"
import { Project, type ProjectOptions } from "../../compiler/project.js"
import type { Scan } from "../../compiler/scan/scan.js"
import { scopeOf } from "../../compiler/scan/scope.js"

interface Listing {
  names: string
  /** The folder's times, if any change to `names` must change them. */
  stamp?: string
}

function nameOf(folder: string, entry: fs.Dirent): string {
  if (!entry.isSymbolicLink()) return entry.isDirectory() ? `${entry.name}/` : entry.name
  const target = realPath(path.join(folder, entry.name))
  return `${entry.name}/${target}/${statOf(target)?.isDirectory()}`
}

/** What a folder holds. Editors save by renaming, so its times alone would often tell of a change. */
function listingOf(folder: string, known: Listing | undefined): Listing | undefined {
  const stats = statOf(folder)
  if (!stats) return undefined
  const stamp = `${stats.mtimeMs}:${stats.ctimeMs}:${stats.ino}`
  if (known?.stamp === stamp) return known
  try {
    const entries = fs.readdirSync(folder, { withFileTypes: true })
    const names = entries.map((entry) => nameOf(folder, entry)).join("\0")
    // A folder that has just changed may change again within one tick of its clock.
    const isSettled = Date.now() - Math.max(stats.mtimeMs, stats.ctimeMs) > TICK_MS
    return isSettled && !entries.some((entry) => entry.isSymbolicLink())
      ? { names, stamp }
      : { names }
  } catch {
    // The scan reports a folder that cannot be read.
    return undefined
  }
}

/**
 * A project for a host that does not say what has changed. It finds that out from the stamps of the files
 * and folders that it knows. Those are taken before a build reads anything, so no later change is missed.
 */
export class PolledProject {
  readonly #options: ProjectOptions
  readonly #project: Project
  #stamps = new Map<string, string>()
  #listings = new Map<string, Listing | undefined>()
  /** What decides which files are scanned and how they are read. */
  #settings: unknown[] = []
  #last: Promise<Build | undefined> = Promise.resolve(undefined)

  constructor(options: ProjectOptions) {
    this.#options = options
    this.#project = new Project(options)
  }

  build(): Promise<Build> {
    const result = this.#last.then((last) => this.#project.build(last && this.#poll(last.scan)))
    this.#last = result.catch(() => undefined)
    return result
  }

  /** The sources that have changed, or nothing if the folders must be scanned. */
  #poll(scan: Scan): string[] | undefined {
    const changed = this.#pollSources(scan)
    const areSame = [this.#pollFolders(scan), this.#pollSettings(scan)]
    return areSame.every(Boolean) ? changed : undefined
  }

  #pollSources({ sources }: Scan): string[] {
    const before = this.#stamps
    this.#stamps = new Map(sources.map(({ file }) => [file, stampOf(file)]))
    return [...this.#stamps.keys()].filter((file) => before.get(file) !== this.#stamps.get(file))
  }

  #pollFolders({ folders }: Scan): boolean {
    const before = this.#listings
    this.#listings = new Map(folders.map(({ file }) => [file, listingOf(file, before.get(file))]))
    return [...this.#listings].every(([file, now]) => now && now.names === before.get(file)?.names)
  }

  #pollSettings({ settings }: Scan): boolean {
    const before = this.#settings
    this.#settings = []
    try {
      const { roots, packages } = scopeOf(this.#options)
      // A package is read anew when a file that its aliases depend on changes.
      this.#settings = [...roots.map(({ folder }) => folder), ...packages, ...settings.map(stampOf)]
    } catch (error) {
      // The build reports a broken package.json.
      rethrowIfBug(error)
      return false
    }
    return haveSameItems(this.#settings, before)
  }
}
