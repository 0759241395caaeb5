import type { ForkOptions } from "node:child_process"

/** For a process that compiles on a host's behalf. What a Tailwind plugin prints there is shown. */
export function forkOptions(execArgv: string[] = []): ForkOptions {
  const { env } = process
  return {
    // The host's own flags, such as --input-type, may keep a module from starting.
    execArgv,
    // The host has the debugger's port.
    env: { ...env, NODE_OPTIONS: env.NODE_OPTIONS?.replace(/--inspect\S*/g, "") },
    stdio: ["ignore", "inherit", "inherit", "ipc"],
  }
}
