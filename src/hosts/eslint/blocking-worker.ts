import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads"

export interface ThreadData {
  /** The URL of a module whose default export answers the calls. */
  module: string
  port: MessagePort
  /** How many replies are on the port. */
  signal: Int32Array
}

export type Reply<Result> = { result: Result } | { error: string; hasExited?: boolean }

interface Thread extends Omit<ThreadData, "module"> {
  worker: Worker
}

/** How long calls fail at once after a thread was lost, so that a run does not wait for each file. */
const PAUSE_MS = 30_000

/** Lets synchronous code, such as an ESLint rule, call an async function that keeps its state. */
export class BlockingWorker<Input, Result> {
  readonly #module: URL
  readonly #timeoutMs: number
  #thread: Thread | undefined
  #failure: { error: Error; until: number } | undefined

  constructor(module: URL, timeoutMs: number) {
    this.#module = module
    this.#timeoutMs = timeoutMs
  }

  #start(): Thread {
    const { port1, port2 } = new MessageChannel()
    const signal = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))
    const worker = new Worker(new URL("./worker-thread.js", import.meta.url), {
      workerData: { module: this.#module.href, port: port2, signal } satisfies ThreadData,
      transferList: [port2],
      // Some of the linter's flags, such as --input-type, would keep a worker from starting.
      execArgv: [],
    })
    // `call` reports a lost thread. Without a listener, this event would end the process.
    worker.on("error", () => {})
    worker.unref()
    return { worker, port: port1, signal }
  }

  call(input: Input): Result {
    if (this.#failure && Date.now() < this.#failure.until) throw this.#failure.error
    this.#thread ??= this.#start()
    const { worker, port, signal } = this.#thread
    port.postMessage(input)
    // A thread that has ended between two calls has left a reply, and is not waited for.
    Atomics.wait(signal, 0, 0, this.#timeoutMs)
    Atomics.sub(signal, 0, 1)
    const reply: Reply<Result> = receiveMessageOnPort(port)?.message ?? {
      error: `There was no answer within ${this.#timeoutMs / 1000} seconds.`,
      hasExited: true,
    }
    if ("result" in reply) return reply.result
    const error = new Error(reply.error)
    if (reply.hasExited) {
      void worker.terminate()
      this.#thread = undefined
      this.#failure = { error, until: Date.now() + PAUSE_MS }
    }
    throw error
  }
}
