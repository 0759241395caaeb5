// Loaded into the watcher with `node --expose-gc --import`. It answers each message with its memory.
process.on("message", async () => {
  // Native memory is only released by finalizers, which run after a collection.
  for (let round = 0; round < 2; round++) {
    globalThis.gc()
    await new Promise((resolve) => setTimeout(resolve, 20))
  }
  process.send(process.memoryUsage())
})
