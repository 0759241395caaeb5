import { messageOf } from "../errors/diagnostic.js"
import { checkCandidate } from "./candidate.js"
import { type DesignSystem, type Loaded, type LoadOptions, loadTailwind } from "./load.js"
import { namesReadByUtilities } from "./modifier-names.js"
import { type Position, Positions } from "./positions.js"
import type { Selector } from "./selector.js"
import { SupportCatalog } from "./support.js"
import { parseUtility, type Utility } from "./utility.js"

/** The user's Tailwind. It is asked about each class name once. */
export class Tailwind {
  readonly loaded: Loaded
  readonly support: SupportCatalog
  /** What other parts of the compiler remember of it: see `perTailwind`. */
  readonly derived = new Map<object, unknown>()
  /** A string says why Tailwind's CSS for the name is unusable. `null` means that it has none. */
  readonly #known = new Map<string, Utility | string | null>()
  readonly #selectors = new Map<string, Selector>()
  readonly #positions: Positions
  #modifierNames: Set<string> | undefined

  static async load(entry: string, options: LoadOptions): Promise<Tailwind> {
    return new Tailwind(await loadTailwind(entry, options))
  }

  constructor(loaded: Loaded) {
    this.loaded = loaded
    this.#positions = new Positions(loaded.system)
    this.support = new SupportCatalog(loaded)
  }

  get system(): DesignSystem {
    return this.loaded.system
  }

  /** What each class name starts with: `tw:` under `prefix(tw)`, and otherwise nothing. */
  get prefix(): string {
    return this.system.theme.prefix ? `${this.system.theme.prefix}:` : ""
  }

  /** How many names it remembers. */
  get size(): number {
    return this.#known.size
  }

  /** Compiles the names that are new. One call for many names is much faster than many calls. */
  learn(names: Iterable<string>): void {
    const attempt = (name: string, step: () => void): boolean => {
      try {
        step()
        return true
      } catch (error) {
        this.#known.set(name, (error as { reason?: string }).reason ?? messageOf(error))
        return false
      }
    }
    const unknown = [...new Set(names)].filter((name) => !this.#known.has(name))
    // A name that was cut from a source would keep all of that version of the source in memory.
    // Tailwind sorts its variants anew whenever it has met another, so it is shown all of them first.
    const parsed = structuredClone(unknown).filter((name) =>
      attempt(name, () => {
        checkCandidate(name)
        this.system.parseCandidate(name)
      }),
    )
    // One step for all names and then the next is quicker, as the processor keeps the code of one at hand.
    const texts = new Map<string, string | null | undefined>()
    for (const name of parsed)
      attempt(name, () => texts.set(name, this.system.candidatesToCss([name])[0]))
    const fresh: Utility[] = []
    for (const [name, css] of texts) {
      attempt(name, () => {
        const utility = css ? parseUtility(name, css, this.#selectors) : null
        this.#known.set(name, utility)
        if (utility) fresh.push(utility)
      })
    }
    if (fresh.length === 0) return
    this.support.learn(fresh)
    for (const { name } of fresh) this.#positions.add(name)
  }

  utility(name: string): Utility | undefined {
    if (!this.#known.has(name)) this.learn([name])
    const known = this.#known.get(name)
    return typeof known === "object" && known ? known : undefined
  }

  /** Whether a name may stand in a list: it has CSS, or the selector of some utility reads it. */
  accepts(name: string): boolean {
    if (this.utility(name)) return true
    this.#modifierNames ??= namesReadByUtilities(this.loaded, this.prefix)
    return this.#modifierNames.has(name) && this.faultOf(name) === undefined
  }

  /** Why a name that Tailwind accepts cannot be compiled. */
  faultOf(name: string): string | undefined {
    const known = this.#known.get(name)
    return typeof known === "string" ? known : undefined
  }

  /** The position of a name that `utility` knows. It is one object for good, which `renumber` updates. */
  positionOf(name: string): Position {
    return this.#positions.of(name)
  }

  /** Makes room among the positions for the names that were learnt since. */
  renumber(): void {
    this.#positions.renumber()
  }
}
