const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]

/**
 * Measures the contenders in turns, so that a slow moment of the machine hits all alike, and gives
 * each one's median. The first round only warms up. A measurement is a number, or an object of numbers.
 */
export async function inTurns(rounds, contenders) {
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
        median(all.map((sample) => (key ? sample[key] : sample))),
      ]),
    )
}
