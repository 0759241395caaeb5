import { distance } from "fastest-levenshtein"

const sortLetters = (word: string): string => [...word].sort().join("")

/** The known word that `word` most likely stands for, if any is within `reach` edits. */
export function nearest(
  word: string,
  known: Iterable<string>,
  reach: number = Math.max(2, word.length / 2),
): string | undefined {
  const letters = sortLetters(word)
  let best: string | undefined
  let bestCost = Number.POSITIVE_INFINITY
  for (const candidate of known) {
    if (Math.abs(candidate.length - word.length) > reach) continue
    let cost = distance(word, candidate)
    // Two swapped letters are two edits, but the likeliest slip of all.
    if (cost === 2 && sortLetters(candidate) === letters) cost = 0.9
    // A word with every letter changed is not a slip, however short it is.
    if (cost <= reach && cost < word.length && cost < bestCost) [best, bestCost] = [candidate, cost]
  }
  return best
}

/** A sentence to append to a message, or nothing when no known word is near. */
export function didYouMean(word: string, known: Iterable<string>, reach?: number): string {
  const match = nearest(word, known, reach)
  return match === undefined ? "" : ` Did you mean \`${match}\`?`
}

export function quoteAll(words: Iterable<string>): string {
  return [...words].map((word) => `\`${word}\``).join(", ")
}
