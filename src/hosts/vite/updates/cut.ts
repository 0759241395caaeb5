import { Blocks, hasCut } from "./blocks.js"

/** What gives a stylesheet its structure, and the things in which those characters mean nothing. */
const TOKEN =
  /[{};]|\\.|\/\*.*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|url\((?!\s*["'])(?:[^)\\]|\\.)*\)|["']/gis

/** The blocks that mean the same when they are closed and opened again. A layer without a name does not. */
const REOPENS = /^(?:\s|\/\*.*?\*\/)*@(?:layer\s+[\w-]|media\b|supports\b)/s

/** A namespace holds for one sheet, and an `@import` that comes too late would work at the start of a piece. */
const needsOneSheet = (css: string, isFirst: boolean): boolean =>
  [...css.matchAll(/@(?:(namespace)|import)\b/gi)].some(
    ({ 1: isNamespace, index }) => isNamespace || !isFirst || css.lastIndexOf("{", index) !== -1,
  )

/** A finished piece, and the text and the open blocks that it was made from. */
interface Cut {
  piece: string
  /** Missing for the first piece. */
  opening: string | undefined
  body: string
  headsAfter: string[]
  /** Whether it only ends there because its text does. */
  isForced: boolean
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
  readonly #blocks: Blocks
  #cuts = new Map<string, Cut>()

  constructor(size: number) {
    this.size = size
    this.#blocks = new Blocks(size)
  }

  /** The stylesheet may come as many texts, which are never joined to one. No rule's head or declaration spans two. */
  cut(texts: string[]): string[] {
    return this.#cutAll(this.#blocks.join(texts)) ?? [texts.join("")]
  }

  #cutAll(blocks: string[]): string[] | undefined {
    const before = this.#cuts
    this.#cuts = new Map()
    const pieces: string[] = []
    let [heads, rest]: [string[], string] = [[], ""]
    for (const block of blocks) {
      const css = rest + block
      let start = 0
      while (start < css.length) {
        const opening = pieces.length > 0 ? heads.join("") : undefined
        const known = before.get(css.slice(start, start + KEY))
        const end = known?.isForced ? css.length : start + (known?.body.length ?? 0)
        const fits = known && known.opening === opening && css.slice(start, end) === known.body
        const cut = fits ? known : this.#cutFrom(css, start, heads, opening)
        if (cut === "in doubt") return undefined
        if (cut === "unfinished") break
        pieces.push(cut.piece)
        this.#cuts.set(cut.body.slice(0, KEY), cut)
        start += cut.body.length
        heads = cut.headsAfter
      }
      rest = css.slice(start)
    }
    return rest === "" && heads.length === 0 ? pieces : undefined
  }

  /** `open` are the heads of the open blocks that can be opened again. */
  #cutFrom(
    css: string,
    start: number,
    open: string[],
    opening: string | undefined,
  ): Cut | "unfinished" | "in doubt" {
    const heads = [...open]
    const finish = (end: number, isForced: boolean): Cut | "in doubt" => {
      // A text that was cut from another keeps all of that in memory, which only matters if it is far longer.
      const text = css.slice(start, end)
      const body = css.length > 4 * text.length ? structuredClone(text) : text
      const headsAfter = structuredClone(heads)
      if (needsOneSheet(body, opening === undefined)) return "in doubt"
      const piece = (opening ?? "") + body + "}".repeat(heads.length)
      return { piece, opening, body, headsAfter, isForced }
    }
    /** How many blocks are open inside those. */
    let depth = 0
    let ruleStart = start
    TOKEN.lastIndex = start
    for (let match = TOKEN.exec(css); match; match = TOKEN.exec(css)) {
      const [token, end] = [match[0], match.index + 1]
      if (token === '"' || token === "'") return "in doubt"
      if (token === "{") {
        const head = depth === 0 ? css.slice(ruleStart, end) : ""
        if (REOPENS.test(head)) heads.push(head)
        else depth++
      } else if (token === "}") {
        if (depth === 0 && heads.pop() === undefined) return "in doubt"
        if (depth > 0 && --depth === 0 && hasCut(css, ruleStart, end, this.size))
          return finish(end, false)
      } else if (token !== ";") continue
      if (depth === 0) ruleStart = end
    }
    return depth > 0 ? "unfinished" : finish(css.length, true)
  }
}
