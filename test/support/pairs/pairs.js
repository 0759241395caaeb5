import { twMerge } from "tailwind-merge"

/**
 * Every ordered pair of families that sets a common property, or of which tailwind-merge drops the
 * earlier. The earlier gives its first sample and the later its second, so that their values differ.
 */
export function pairsOf(families) {
  const pairs = []
  const add = (earlier, later) => {
    if (earlier.name === later.name) return
    const shared = earlier.sets.filter((key) => later.sets.includes(key))
    const isDropped = twMerge(earlier.name, later.name) === later.name
    if (shared.length === 0 && !isDropped) return
    const touched = [...new Set([...earlier.sets, ...later.sets])]
    pairs.push({ earlier, later, shared, touched, isDropped })
  }
  const sampled = families.map(({ sets, samples }) => samples.map((name) => ({ name, sets })))
  for (const [first, second] of sampled) {
    for (const [, later] of sampled) add(first, later)
    // Within a family Tailwind's order is by value, and only one direction goes against it.
    add(second, first)
  }
  return pairs
}
