import { workerData } from "node:worker_threads"
import type { Reply, ThreadData } from "./blocking-worker.js"

// The caller is blocked and sees no events of this thread, so every failure has to become a reply.
// That is also why nothing that could fail to load is imported up here.

const { module, port, signal } = workerData as ThreadData

function reply(message: Reply<unknown>): void {
  port.postMessage(message)
  Atomics.add(signal, 0, 1)
  Atomics.notify(signal, 0)
}

// What a Tailwind plugin prints must not end up in the linter's JSON. The `stdout` option of a worker
// would hold it back too, but keeps the process alive once something is printed.
process.stdout.write = process.stderr.write.bind(process.stderr)

let cause = "Its worker thread was ended."
process.on("uncaughtException", (error) => {
  cause = String(error)
  process.exit(1)
})
process.on("exit", () => reply({ error: cause, hasExited: true }))

port.on("message", async (input: unknown) => {
  try {
    const { default: answer } = await import(module)
    reply({ result: await answer(input) })
  } catch (error) {
    reply({ error: String(error) })
  }
})
