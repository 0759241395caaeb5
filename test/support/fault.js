import { execSync } from "node:child_process"
import fs from "node:fs"

// Loaded with `node --import`. FAULT is JSON: on call number `at` of `fs[method]` with a path that
// matches `path`, the process fails with `code`, gets a `signal`, or first runs a `command`.
// Permissions do not bind root, and a kill from outside cannot be timed, so faults are made here.

const { method, path, at = 1, code, signal, command } = JSON.parse(process.env.FAULT)
const original = fs[method]
let calls = 0

fs[method] = (...args) => {
  if (new RegExp(path).test(args[0]) && ++calls === at) {
    if (code) throw Object.assign(new Error(code), { code })
    if (signal) process.kill(process.pid, signal)
    if (command) execSync(command, { env: { ...process.env, NODE_OPTIONS: "" }, stdio: "ignore" })
  }
  return original(...args)
}
