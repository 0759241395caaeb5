import { fork } from "node:child_process"
import { randomBytes } from "node:crypto"
import os from "node:os"
import path from "node:path"
import { forkOptions } from "../../shared/fork-options.js"
import { ADDRESS_VARIABLE, type Address } from "./protocol.js"

/** A save allocates much that dies with it. With Node's default, a fifth of it goes into collecting that. */
const SEMI_SPACE = "--max-semi-space-size=64"

/** Starts the process that runs the CSS pass. It ends when this one does. */
export function startChild(): void {
  const { env } = process
  // Next loads the config several times, also in workers, which inherit the environment.
  if (env[ADDRESS_VARIABLE]) return
  const name = `tailfold-${randomBytes(8).toString("hex")}`
  const address: Address = {
    socketPath:
      process.platform === "win32" ? `\\\\.\\pipe\\${name}` : path.join(os.tmpdir(), name),
    token: randomBytes(16).toString("hex"),
  }
  env[ADDRESS_VARIABLE] = JSON.stringify(address)
  const server = fork(path.join(import.meta.dirname, "server.js"), forkOptions([SEMI_SPACE]))
  server.on("error", () => {})
  server.unref()
  server.channel?.unref()
}
