import { spawn } from "node:child_process"
import { setTimeout as sleep } from "node:timers/promises"
import { stripVTControlCharacters } from "node:util"

/** A host must not take itself for part of a test run or of an npm script. */
function cleanEnvironment() {
  const inherited =
    /^(?:VITEST.*|NODE_ENV|NODE_PATH|TEST|MODE|DEV|PROD|SSR|BASE_URL|npm_config_local_prefix)$/
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)))
}

/**
 * Starts a command. `output()` is what it has printed so far, `waitFor(regexp)` resolves to the first
 * match in that, `exited` resolves to its status, and `stop()` ends it with its children.
 */
export function start(command, args = [], { cwd, env } = {}) {
  const child = spawn(command, args, {
    cwd,
    env: { ...cleanEnvironment(), NO_COLOR: "1", ...env },
    detached: true,
  })
  let text = ""
  let isOver = false
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding("utf8").on("data", (chunk) => {
      text += chunk
    })
  const kill = () => {
    try {
      process.kill(-child.pid, "SIGKILL")
    } catch {}
  }
  process.once("exit", kill)
  const exited = new Promise((resolve) => {
    child.on("close", resolve).on("error", (error) => {
      text += error.message
      resolve(-1)
    })
  }).finally(() => {
    isOver = true
    process.off("exit", kill)
  })
  const output = () => stripVTControlCharacters(text)
  return {
    output,
    exited,
    async waitFor(pattern, timeout = 120_000) {
      for (const deadline = Date.now() + timeout; ; await sleep(100)) {
        const match = pattern.exec(output())
        if (match) return match
        if (isOver || Date.now() > deadline)
          throw new Error(`${command} did not print ${pattern}:\n${output()}`)
      }
    },
    async stop() {
      if (!isOver) kill()
      await exited
    },
  }
}

/** Runs a command to its end. `output` is stdout and stderr together. */
export async function run(command, args = [], { mayFail, timeout = 580_000, ...options } = {}) {
  const child = start(command, args, options)
  const timer = setTimeout(child.stop, timeout)
  const status = await child.exited
  clearTimeout(timer)
  if (status === null || (status !== 0 && !mayFail))
    throw new Error(`${command} ${args.join(" ")} ended with ${status}:\n${child.output()}`)
  return { status, output: child.output() }
}
