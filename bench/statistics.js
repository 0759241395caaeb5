/**
 * Measures the contenders in turns, so that a slow moment of the machine hits all alike, and gives
 * each one's best round, since a busy machine only ever adds time. The first round only warms up. A
 * measurement is a number, or an object of numbers.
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
        Math.min(...all.map((sample) => (key ? sample[key] : sample))),
      ]),
    )
}
