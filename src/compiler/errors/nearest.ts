import { onFirstUse } from "../files/on-first-use.js"

const levenshtein = onFirstUse<typeof import("fastest-levenshtein")>("fastest-levenshtein")

const sortLetters = (word: string): string => [...word].sort().join("")

/** The known words that `word` most likely stands for, among those within `reach` edits. */
export function allNearest(
  word: string,
  known: Iterable<string>,
  reach: number = Math.max(2, word.length / 2),
): string[] {
  const { distance } = levenshtein()
  const letters = sortLetters(word)
  let best: string[] = []
  let bestCost = Number.POSITIVE_INFINITY
  for (const candidate of known) {
    if (Math.abs(candidate.length - word.length) > Math.min(reach, bestCost)) continue
    let cost = distance(word, candidate)
    // Two swapped letters are two edits, but the likeliest slip of all.
    if (cost === 2 && sortLetters(candidate) === letters) cost = 0.9
    // A word with every letter changed is not a slip, however short it is.
    if (cost > reach || cost >= word.length || cost > bestCost) continue
    if (cost < bestCost) [best, bestCost] = [[], cost]
    best.push(candidate)
  }
  return best
}

/** The first of those. */
export function nearest(word: string, known: Iterable<string>, reach?: number): string | undefined {
  return allNearest(word, known, reach)[0]
}

/** A sentence to append to a message, or nothing when no known word is near. */
export function didYouMean(word: string, known: Iterable<string>, reach?: number): string {
  const match = nearest(word, known, reach)
  return match === undefined ? "" : ` Did you mean \`${match}\`?`
}

export function quoteAll(words: Iterable<string>): string {
  return [...words].map((word) => `\`${word}\``).join(", ")
}
