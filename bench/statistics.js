export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b)
  const middle = (sorted.length - 1) / 2
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2
}

const least = (numbers) => Math.min(...numbers)

/**
 * Measures the contenders in turns, so that a slow moment of the machine hits all alike, and gives
 * each one's best round, since a busy machine only ever adds time. The first round only warms up. A
 * measurement is a number, or an object of numbers. `pick` may choose another round than the best.
 */
export async function inTurns(rounds, contenders, pick = least) {
  const samples = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]))
  for (let round = 0; round <= rounds; round++) {
    const entries = Object.entries(contenders)
    for (const [name, measure] of round % 2 ? entries.reverse() : entries) {
      const sample = await measure(round)
      if (round > 0) samples[name].push(sample)
    }
  }
  return (key) =>
    Object.fromEntries(
      Object.entries(samples).map(([name, all]) => [
        name,
        pick(all.map((sample) => (key ? sample[key] : sample))),
      ]),
    )
}
