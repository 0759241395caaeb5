import { packageOfFile } from "../config/package.js"
import type { Source } from "../errors/diagnostic.js"
import type { PlainText } from "../flow/expression.js"
import { compareText, obtain } from "../maps.js"
import { loweredList } from "../read/aliased/class-attributes.js"
import type { List } from "../read/lists/list.js"
import { namingOf } from "../read/lists/name.js"

/** The utilities of class attributes that are compiled so that they lose: see `read/aliased/class-attributes.ts`. */
export class Lowered {
  /** How often one has been lowered or raised again. */
  changes = 0
  /** By file and by the key of the string. `null` marks a string that has to stay as it is. */
  readonly #strings = new Map<Source, Map<string, Map<string, List> | null>>()

  readonly #isPossible: boolean

  constructor(isPossible: boolean) {
    this.#isPossible = isPossible
  }

  #in({ place }: PlainText): Map<string, Map<string, List> | null> {
    return obtain(this.#strings, place.source, () => new Map())
  }

  /** The lowered utilities of a string, each with its list. */
  of(string: PlainText): Map<string, List> | undefined {
    return (string.key && this.#strings.get(string.place.source)?.get(string.key)) || undefined
  }

  /** Tells whether the utility could be lowered. */
  lower(string: PlainText, name: string): boolean {
    const { key, place } = string
    const known = key && this.#isPossible ? obtain(this.#in(string), key, () => new Map()) : null
    if (!known || known.has(name)) return false
    const naming = namingOf(packageOfFile(place.source.file))
    const list = loweredList({ source: place.source, naming }, name, place)
    if (list.name) known.set(name, list)
    this.changes += Number(Boolean(list.name))
    return Boolean(list.name)
  }

  /** Leaves a string as it is written, for good. Tells whether it had been changed. */
  restore(string: PlainText): boolean {
    const wasLowered = Boolean(this.of(string)?.size)
    if (string.key) this.#in(string).set(string.key, null)
    this.changes += Number(wasLowered)
    return wasLowered
  }

  /** A file's lowered utilities, each with the key of its string. */
  in(source: Source): { key: string; name: string; list: List }[] {
    return [...(this.#strings.get(source) ?? [])]
      .flatMap(([key, lists]) => [...(lists ?? [])].map(([name, list]) => ({ key, name, list })))
      .sort((a, b) => compareText(a.key + a.name, b.key + b.name))
  }
}
