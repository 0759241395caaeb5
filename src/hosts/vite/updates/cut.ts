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

/**
 * Cuts a stylesheet into sheets of about `size` characters, which in their order have the same effect:
 * `@layer a { .b {} .c {} }` becomes `@layer a { .b {} }` and `@layer a { .c {} }`. A text whose
 * structure is in doubt stays whole.
 */
export function cutStylesheet(css: string, size: number): string[] {
  if (needsOneSheet(css)) return [css]
  const pieces: string[] = []
  /** The heads of the open blocks that can be opened again. */
  const heads: string[] = []
  /** How many blocks are open inside those. */
  let depth = 0
  let ruleStart = 0
  let pieceStart = 0
  let opening = ""
  for (const { 0: token, index } of css.matchAll(TOKEN)) {
    const end = index + 1
    if (token === '"' || token === "'") return [css]
    if (token === "{") {
      const head = depth === 0 ? css.slice(ruleStart, end) : ""
      if (REOPENS.test(head)) heads.push(head)
      else depth++
    } else if (token === "}") {
      if (depth === 0 && heads.pop() === undefined) return [css]
      if (depth > 0 && --depth === 0 && endsPiece(css, ruleStart, end, size)) {
        pieces.push(opening + css.slice(pieceStart, end) + "}".repeat(heads.length))
        pieceStart = end
        opening = heads.join("")
      }
    } else if (token !== ";") continue
    if (depth === 0) ruleStart = end
  }
  if (depth > 0 || heads.length > 0) return [css]
  return [...pieces, opening + css.slice(pieceStart)]
}
