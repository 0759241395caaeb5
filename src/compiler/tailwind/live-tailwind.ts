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

  async load(entry: string): Promise<Tailwind> {
    const { dependencies } = this
    const known = this.#tailwind
    // Counted only now, since a host teaches Tailwind the plain utilities after the first build.
    this.#namesAtLoad ??= known?.size ?? 0
    const isFresh = [...dependencies].every(([file, stamp]) => stampOf(file) === stamp)
    if (known?.loaded.entry === entry && isFresh && known.size <= this.#namesAtLoad + STALE_NAMES)
      return known
    this.#tailwind = undefined
    this.#namesAtLoad = undefined
    this.#tailwind = await Tailwind.load(entry, { ...this.#resolvers, dependencies })
    return this.#tailwind
  }
}
