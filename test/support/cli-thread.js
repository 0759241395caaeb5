import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads"

// Most of a small command's time goes to starting Node and loading the compiler. A thread does that once.

/** Only there to end a hang, which Vitest cannot while this thread is blocked. */
const PATIENCE = 120_000

let thread

function start() {
  const { port1: port, port2 } = new MessageChannel()
  const answered = new Int32Array(new SharedArrayBuffer(4))
  const worker = new Worker(new URL("./cli-worker.js", import.meta.url), {
    execArgv: [],
    workerData: { port: port2, answered },
    transferList: [port2],
  })
  worker.unref()
  return { worker, port, answered }
}

/** Runs a command's main module with some arguments, and waits for its `status`, `stdout` and `stderr`. */
export function runInThread(main, args, cwd) {
  thread ??= start()
  const { worker, port, answered } = thread
  const before = process.cwd()
  // A thread has the working directory of its process.
  process.chdir(cwd)
  Atomics.store(answered, 0, 0)
  port.postMessage({ main, args, env: { ...process.env } })
  Atomics.wait(answered, 0, 0, PATIENCE)
  process.chdir(before)

  const reply = receiveMessageOnPort(port)?.message
  if (!reply || reply.hasExited) {
    thread = undefined
    void worker.terminate()
  }
  if (!reply) throw new Error(`\`${args.join(" ")}\` did not end.`)
  return reply.result
}
