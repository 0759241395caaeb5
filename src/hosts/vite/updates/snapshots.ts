import { randomUUID } from "node:crypto"
import { Cutter } from "./cut.js"

/** The pieces of a stylesheet at one moment. The browser loads them once, as a module. */
export interface Snapshot {
  name: string
  pieces: string[]
}

export interface Update {
  snapshot: Snapshot
  /** Each piece as its index in the snapshot, or else as its text. */
  pieces: (number | string)[]
}

/** A list's rules lie all over the stylesheet, so an edit changes ten or twenty pieces. */
const PIECES = 128
const LEAST_SIZE = 4096
/** The share of a stylesheet that an update may carry. */
const MOST_NEW = 0.3
/** A page may still ask for a snapshot when a later one has been taken. */
const KEPT = 3

/** Describes each version of one stylesheet by its difference to a snapshot. */
export class Snapshots {
  /** The newest comes first. */
  readonly #kept: Snapshot[] = []
  readonly #onDrop: (snapshot: Snapshot) => void
  #indexes = new Map<string, number>()
  #cutter = new Cutter(0)

  constructor(onDrop: (snapshot: Snapshot) => void) {
    this.#onDrop = onDrop
  }

  find(name: string): Snapshot | undefined {
    return this.#kept.find((snapshot) => snapshot.name === name)
  }

  /** `css` may come as many texts: see `Cutter`. */
  updateTo(css: string[]): Update {
    let length = 0
    for (const text of css) length += text.length
    // Another size moves every cut.
    if (length > 2 * PIECES * this.#cutter.size)
      this.#cutter = new Cutter(Math.max(LEAST_SIZE, length / PIECES))
    const texts = this.#cutter.cut(css)
    const pieces = texts.map((text) => this.#indexes.get(text) ?? text)
    let added = 0
    for (const piece of pieces) if (typeof piece === "string") added += piece.length
    const [latest] = this.#kept
    if (latest && added <= MOST_NEW * length) return { snapshot: latest, pieces }
    const snapshot = { name: randomUUID(), pieces: texts }
    this.#indexes = new Map(texts.map((text, index) => [text, index]))
    this.#kept.unshift(snapshot)
    for (const dropped of this.#kept.splice(KEPT)) this.#onDrop(dropped)
    return { snapshot, pieces: [...texts.keys()] }
  }
}
