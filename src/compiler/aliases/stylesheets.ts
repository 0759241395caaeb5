import path from "node:path"
import { configuredEntry, findPackage } from "../config/package.js"
import { rethrowIfBug } from "../errors/tailfold-error.js"
import { realPath, stampOf } from "../files/paths.js"
import { compareText, obtain } from "../maps.js"
import type { Scan } from "../scan/scan.js"
import { entriesAmong } from "../tailwind/entry.js"
import { LiveTailwind } from "../tailwind/live-tailwind.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { styleFilesOf } from "./lookups.js"

type Resolvers = ConstructorParameters<typeof LiveTailwind>[0]

/** All of a project's stylesheets, as the verdicts need them. Each entry has a CSS pass, and all must agree. */
export class Stylesheets {
  readonly #resolvers: Resolvers
  readonly #others = new Map<string, LiveTailwind>()
  #stamp = ""
  #entries: string[] = []
  #tailwinds: Tailwind[] = []
  /** What the last update looked at. */
  files: string[] = []

  constructor(resolvers: Resolvers) {
    this.#resolvers = resolvers
  }

  /** A Tailwind for each entry. It is the same array for as long as no stylesheet changes. */
  async update(folder: string, scan: Scan, own: Tailwind): Promise<Tailwind[]> {
    const styles = styleFilesOf(scan)
    const stamp = styles.map((file) => file + stampOf(file)).join("\0")
    const isSame = stamp === this.#stamp
    this.#stamp = stamp
    if (!isSame) {
      const isOwn = (file: string): boolean => findPackage(path.dirname(file)).folder === folder
      this.#entries = entriesAmong(scan.stylesheets.map(({ file }) => file).filter(isOwn))
    }
    const configured = configuredEntry(folder)
    const entries = new Set([
      ...this.#entries,
      configured ? realPath(configured) : own.loaded.entry,
      own.loaded.entry,
    ])
    const tailwinds: Tailwind[] = []
    this.files = styles
    for (const entry of [...entries].sort(compareText)) {
      if (entry === own.loaded.entry) tailwinds.push(own)
      else if (!own.loaded.files.has(entry)) tailwinds.push(...(await this.#loadOther(entry)))
    }
    const { length } = this.#tailwinds
    if (
      !isSame ||
      tailwinds.length !== length ||
      tailwinds.some((each, at) => each !== this.#tailwinds[at])
    )
      this.#tailwinds = tailwinds
    return this.#tailwinds
  }

  async #loadOther(entry: string): Promise<Tailwind[]> {
    const live = obtain(this.#others, entry, () => new LiveTailwind(this.#resolvers))
    try {
      return [await live.load(entry)]
    } catch (error) {
      // Its own pass reports that, if a page uses it.
      rethrowIfBug(error)
      return []
    } finally {
      this.files = [...this.files, ...live.dependencies.keys()]
    }
  }
}
