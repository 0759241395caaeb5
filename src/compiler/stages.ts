/** Work that pauses wherever it goes on to another part of the compiler. */
export type Stages<Result> = Generator<void, Result, void>

/** More would keep so many trees alive that the garbage collector loses what was gained. */
const BATCH_SIZE = 12

export function finish<Result>(stages: Stages<Result>): Result {
  for (;;) {
    const step = stages.next()
    if (step.done) return step.value
  }
}

/**
 * Gives each item with its result, in order. A few items at a time go through each stage together, which
 * takes a third less time: the code of one stage fits in the processor's caches, and that of all does not.
 */
export function* inBatches<Item, Result>(
  items: Item[],
  start: (item: Item) => Stages<Result>,
): Generator<[Item, Result]> {
  for (let first = 0; first < items.length; first += BATCH_SIZE) {
    const batch = items.slice(first, first + BATCH_SIZE)
    const running = new Map(batch.map((item, index) => [index, start(item)]))
    const results: Result[] = []
    while (running.size > 0) {
      for (const [index, stages] of running) {
        const step = stages.next()
        if (!step.done) continue
        results[index] = step.value
        running.delete(index)
      }
    }
    for (const [index, item] of batch.entries()) yield [item, results[index] as Result]
  }
}
