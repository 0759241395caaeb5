/**
 * Work that pauses wherever it goes on to another part of the compiler. Its first pause tells how many
 * characters of source it has to do.
 */
export type Stages<Result> = Generator<number | undefined, Result, void>

/** More would keep so many trees alive that the garbage collector loses what was gained. */
const CHARACTERS_PER_BATCH = 32_000

export function finish<Result>(stages: Stages<Result>): Result {
  for (;;) {
    const step = stages.next()
    if (step.done) return step.value
  }
}

/**
 * The result for each item. Several items go through each stage together, which takes a third less
 * time: the code of one stage fits in the processor's caches, and that of all does not.
 */
export function inBatches<Item, Result>(
  items: Item[],
  start: (item: Item) => Stages<Result>,
): Result[] {
  const results = new Array<Result>(items.length)
  const running = new Map<number, Stages<Result>>()
  const advance = (stages: Stages<Result>, index: number): number => {
    const step = stages.next()
    if (!step.done) return step.value ?? 0
    results[index] = step.value
    running.delete(index)
    return 0
  }
  let size = 0
  for (const [index, item] of items.entries()) {
    const stages = start(item)
    running.set(index, stages)
    size += advance(stages, index)
    if (size < CHARACTERS_PER_BATCH && index < items.length - 1) continue
    while (running.size > 0) running.forEach(advance)
    size = 0
  }
  return results
}
