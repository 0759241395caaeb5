import { pathToFileURL } from "node:url"
import { inspect } from "node:util"
import { workerData } from "node:worker_threads"

// The other end of cli-thread.js.

const { port, answered } = workerData
const STREAMS = ["stdout", "stderr"]
let printed
let runs = 0

function reply(status, hasExited) {
  port.postMessage({ result: { status, ...printed }, hasExited })
  Atomics.store(answered, 0, 1)
  Atomics.notify(answered, 0)
}

for (const name of STREAMS)
  process[name].write = (text) => {
    printed[name] += text
    return true
  }

process.on("exit", (status) => reply(status, true))
process.on("uncaughtException", (error) => {
  printed.stderr += inspect(error)
  process.exit(1)
})

port.on("message", async ({ main, args, env }) => {
  printed = { stdout: "", stderr: "" }
  Object.assign(process, { argv: [process.execPath, main, ...args], env, exitCode: 0 })
  // The query makes the main module run again. All that it imports stays loaded.
  await import(`${pathToFileURL(main)}?run=${runs++}`)
  for (const name of STREAMS) process[name].removeAllListeners("error")
  reply(process.exitCode, false)
})
