import { stampOf } from "../files/paths.js"
import type { LoadOptions } from "./load.js"
import { Tailwind } from "./tailwind.js"

/** Tailwind remembers every name that it was asked about. Past this many stale ones, it is reloaded. */
const STALE_NAMES = 2000

/** A Tailwind that stays loaded from build to build, for as long as its files are the same. */
export class LiveTailwind {
  /** Each file that the last load read, with its stamp, even if it failed. */
  readonly dependencies = new Map<string, string>()
  readonly #resolvers: Pick<LoadOptions, "resolveCss" | "resolveJs">
  #tailwind: Tailwind | undefined
  #namesAtLoad: number | undefined

  constructor({ resolveCss, resolveJs }: Pick<LoadOptions, "resolveCss" | "resolveJs">) {
    this.#resolvers = { resolveCss, resolveJs }
  }

  /** Names only go stale by an edit of the sources. */
  async load(entry: string, isAfterEdit = true): Promise<Tailwind> {
    const { dependencies } = this
    const known = this.#tailwind
    // Counted only now, since a host teaches Tailwind the plain utilities after it has built, perhaps twice.
    if (isAfterEdit) this.#namesAtLoad ??= known?.size
    const isCluttered = isAfterEdit && (known?.size ?? 0) > (this.#namesAtLoad ?? 0) + STALE_NAMES
    const isFresh = [...dependencies].every(([file, stamp]) => stampOf(file) === stamp)
    if (known?.loaded.entry === entry && isFresh && !isCluttered) return known
    this.#tailwind = undefined
    this.#namesAtLoad = undefined
    this.#tailwind = await Tailwind.load(entry, { ...this.#resolvers, dependencies })
    return this.#tailwind
  }
}
