import { createHash } from "node:crypto"

/** Half of the numbers below `count`, rounded up. The same seed gives the same half. */
export function randomHalf(count, seed) {
  const lots = Array.from({ length: count }, (_, index) => ({
    index,
    lot: createHash("sha1").update(`${seed} ${index}`).digest().readUInt32BE(),
  }))
  const drawn = lots.sort((a, b) => a.lot - b.lot).slice(0, Math.ceil(count / 2))
  return new Set(drawn.map(({ index }) => index))
}
