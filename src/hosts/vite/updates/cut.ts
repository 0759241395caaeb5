/** What gives a stylesheet its structure, and the things in which those characters mean nothing. */
const TOKEN =
  /[{};]|\\.|\/\*.*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|url\((?!\s*["'])(?:[^)\\]|\\.)*\)|["']/gis

/** The blocks that mean the same when they are closed and opened again. A layer without a name does not. */
const REOPENS = /^(?:\s|\/\*.*?\*\/)*@(?:layer\s+[\w-]|media\b|supports\b)/s

/** A namespace holds for one sheet, and an `@import` that comes too late would work at the start of a piece. */
const needsOneSheet = (css: string): boolean =>
  [...css.matchAll(/@(?:(namespace)|import)\b/gi)].some(
    ({ 1: isNamespace, index }) => isNamespace || css.lastIndexOf("{", index) !== -1,
  )

/** How many characters at each end of a rule decide whether a piece ends with it. */
const SAMPLE = 24

/** A rule's own text decides, so that an edit moves no other cut. Its chance is its share of `size`. */
function endsPiece(css: string, start: number, end: number, size: number): boolean {
  let hash = 0
  for (let offset = Math.min(SAMPLE, end - start) - 1; offset >= 0; offset--) {
    hash = Math.imul(hash ^ css.charCodeAt(start + offset), 0x9e3779b1)
    hash = Math.imul(hash ^ css.charCodeAt(end - 1 - offset), 0x9e3779b1)
  }
  return ((hash >>> 0) / 2 ** 32) * size < end - start
}

/** A finished piece, and the text and the open blocks that it was made from. */
interface Cut {
  piece: string
  opening: string
  body: string
  headsAfter: string[]
}

/** How many characters at its start a piece is looked up by. */
const KEY = 80

/**
 * Cuts a stylesheet into sheets of about `size` characters, which in their order have the same effect:
 * `@layer a { .b {} .c {} }` becomes `@layer a { .b {} }` and `@layer a { .c {} }`. A text whose
 * structure is in doubt stays whole. The pieces of the last text are recognized, and not read again.
 */
export class Cutter {
  readonly size: number
  #cuts = new Map<string, Cut>()

  constructor(size: number) {
    this.size = size
  }

  cut(css: string): string[] {
    if (needsOneSheet(css)) return [css]
    const before = this.#cuts
    this.#cuts = new Map()
    const pieces: string[] = []
    let heads: string[] = []
    for (let start = 0; ; ) {
      const known = before.get(css.slice(start, start + KEY))
      const fits = known?.opening === heads.join("") && css.startsWith(known.body, start)
      const cut = fits ? known : this.#cutFrom(css, start, heads)
      if (cut === undefined) return [css]
      if (typeof cut === "string") return [...pieces, cut]
      pieces.push(cut.piece)
      this.#cuts.set(cut.body.slice(0, KEY), cut)
      start += cut.body.length
      heads = cut.headsAfter
    }
  }

  /** The last piece is only a text. `open` are the heads of the open blocks that can be opened again. */
  #cutFrom(css: string, start: number, open: string[]): Cut | string | undefined {
    const [heads, opening] = [[...open], open.join("")]
    /** How many blocks are open inside those. */
    let depth = 0
    let ruleStart = start
    TOKEN.lastIndex = start
    for (let match = TOKEN.exec(css); match; match = TOKEN.exec(css)) {
      const [token, end] = [match[0], match.index + 1]
      if (token === '"' || token === "'") return undefined
      if (token === "{") {
        const head = depth === 0 ? css.slice(ruleStart, end) : ""
        if (REOPENS.test(head)) heads.push(head)
        else depth++
      } else if (token === "}") {
        if (depth === 0 && heads.pop() === undefined) return undefined
        if (depth > 0 && --depth === 0 && endsPiece(css, ruleStart, end, this.size)) {
          // A text that was cut from the stylesheet would keep all of that version in memory.
          const [body, headsAfter] = structuredClone([css.slice(start, end), heads] as const)
          return { piece: opening + body + "}".repeat(heads.length), opening, body, headsAfter }
        }
      } else if (token !== ";") continue
      if (depth === 0) ruleStart = end
    }
    return depth > 0 || heads.length > 0 ? undefined : opening + css.slice(start)
  }
}
