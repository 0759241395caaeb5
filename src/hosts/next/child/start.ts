import { fork } from "node:child_process"
import { randomBytes } from "node:crypto"
import path from "node:path"
import { forkOptions } from "../../shared/fork-options.js"
import { ADDRESS_VARIABLE, type Address } from "./protocol.js"
import { createSocketPath, removeSocket } from "./socket.js"

/** A save allocates much that dies with it. With Node's default, a fifth of it goes into collecting that. */
const SEMI_SPACE = "--max-semi-space-size=64"

/** Far longer than the first pass over a large project takes. */
const TIME_LIMIT_MS = 180_000

const createSecret = (): string => randomBytes(16).toString("hex")

/** Starts the process that runs the CSS pass. It ends when this one does. */
export function startChild(): void {
  const { env } = process
  // Next loads the config several times, also in workers, which inherit the environment.
  if (env[ADDRESS_VARIABLE]) return
  const socketPath = createSocketPath()
  if (!socketPath) return
  const address: Address = {
    socketPath,
    token: createSecret(),
    reply: createSecret(),
    timeout: TIME_LIMIT_MS,
  }
  env[ADDRESS_VARIABLE] = JSON.stringify(address)
  const server = fork(path.join(import.meta.dirname, "server.js"), forkOptions([SEMI_SPACE]))
  // Whichever of the two processes is killed, the other tidies up.
  const tidy = (): void => removeSocket(socketPath)
  server.on("error", tidy).on("exit", tidy)
  process.on("exit", tidy)
  server.unref()
  // Bun's channel has no such method.
  server.channel?.unref?.()
}
