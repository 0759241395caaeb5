/** How many characters at each end of a rule decide whether a cut is beside it. */
const SAMPLE = 24

/** A rule's own text decides, so that an edit moves no other cut. Its chance is its share of `size`. */
export function hasCut(css: string, start: number, end: number, size: number): boolean {
  let hash = 0
  for (let offset = Math.min(SAMPLE, end - start) - 1; offset >= 0; offset--) {
    hash = Math.imul(hash ^ css.charCodeAt(start + offset), 0x9e3779b1)
    hash = Math.imul(hash ^ css.charCodeAt(end - 1 - offset), 0x9e3779b1)
  }
  return ((hash >>> 0) / 2 ** 32) * size < end - start
}

interface Block {
  texts: string[]
  joined: string
}

/** A shorter text, such as a closing brace, may come many times. */
const SHORTEST_START = 32

/** Joins many short texts to blocks of about `size` characters. Those of the last call are recognized, and not copied again. */
export class Blocks {
  readonly #size: number
  /** By their first texts. */
  #known = new Map<string, Block>()

  constructor(size: number) {
    this.#size = size
  }

  /** A long text is a block by itself, and so is never copied. */
  #startsAt(texts: string[], at: number): boolean {
    const text = texts[at]
    if (text === undefined || (texts[at - 1] as string).length >= this.#size) return true
    return text.length >= SHORTEST_START && hasCut(text, 0, text.length, this.#size)
  }

  #fitting(block: Block | undefined, texts: string[], start: number): Block | undefined {
    if (!block?.texts.every((text, at) => text === texts[start + at])) return undefined
    return this.#startsAt(texts, start + block.texts.length) ? block : undefined
  }

  join(texts: string[]): string[] {
    if (texts.length < 2) return texts
    const before = this.#known
    this.#known = new Map()
    const blocks: string[] = []
    for (let start = 0, end = 1; start < texts.length; start = end++) {
      const first = texts[start] as string
      const known = this.#fitting(before.get(first), texts, start)
      if (known) end = start + known.texts.length
      else while (!this.#startsAt(texts, end)) end++
      // An equal text that was cut from an older stylesheet would keep all of that in memory.
      const own = texts.slice(start, end)
      const joined = known?.joined ?? own.join("")
      this.#known.set(first, { texts: own, joined })
      blocks.push(joined)
    }
    return blocks
  }
}
