import type { ForkOptions } from "node:child_process"

/** The debugger's flags, with a value that follows after a space. */
const DEBUGGER_FLAG =
  /(?<!\S)(?:--(?:(?:inspect|debug)[-_]port|inspect[-_]publish[-_]uid)\s+\S+|--(?:inspect|debug[-_]port)\S*)/g
/** Such as `--max-old-space-size=4096`. */
const MEMORY_FLAG = /^--(?:max[-_](?:(?:old|semi)[-_]space|heap)|stack)[-_]size(?:[-_]percentage)?=/

/** For a process that compiles on a host's behalf. What a Tailwind plugin prints there is shown. */
export function forkOptions(defaultFlags: string[] = []): ForkOptions {
  const { env, execArgv } = process
  return {
    // The host's other flags, such as --input-type, may keep a module from starting.
    execArgv: [...defaultFlags, ...execArgv.filter((flag) => MEMORY_FLAG.test(flag))],
    // The host has the debugger's port.
    env: { ...env, NODE_OPTIONS: env.NODE_OPTIONS?.replace(DEBUGGER_FLAG, "") },
    stdio: ["ignore", "inherit", "inherit", "ipc"],
  }
}
