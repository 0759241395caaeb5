import { createHash } from "node:crypto"

/** The same seed gives the same order. */
export function shuffled(items, seed) {
  const lots = items.map((item, index) => ({
    item,
    lot: createHash("sha1").update(`${seed} ${index}`).digest().readUInt32BE(),
  }))
  return lots.sort((a, b) => a.lot - b.lot).map(({ item }) => item)
}

/** Half of the numbers below `count`, rounded up. The same seed gives the same half. */
export function randomHalf(count, seed) {
  const numbers = Array.from({ length: count }, (_, index) => index)
  return new Set(shuffled(numbers, seed).slice(0, Math.ceil(count / 2)))
}
