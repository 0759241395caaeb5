import { hash } from "node:crypto"
import fs from "node:fs"
import os from "node:os"
import path from "node:path"
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises"
import { statOf } from "./paths.js"
import { cannotWrite, undoInterrupted } from "./write-files.js"

// A process claims a folder by making a folder of its own inside, and then looks for other claims.
// Unlike one shared lock file, a dead process's claim can be cleared without a race.

const CLAIM = /^\.tailfold-lock-(\w+)-(\d+)$/
const MACHINE = hash("sha256", os.hostname()).slice(0, 8)
/** A claim that has been idle this long is dead, even if its process cannot be asked. */
const ABANDONED_MS = 60_000
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const

function isAlive(claim: string): boolean {
  const [, machine, pid] = CLAIM.exec(path.basename(claim)) ?? []
  if (Math.abs(Date.now() - (statOf(claim)?.mtimeMs ?? 0)) > ABANDONED_MS) return false
  try {
    return machine !== MACHINE || process.kill(Number(pid), 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM"
  }
}

/** Whether a build is writing to a folder, or was killed while it did. */
export function isClaimed(folder: string): boolean {
  try {
    return fs.readdirSync(folder).some((name) => CLAIM.test(name))
  } catch {
    return false
  }
}

function clear(claim: string): void {
  undoInterrupted(claim)
  fs.rmSync(claim, { recursive: true, force: true })
}

function tryClaim(own: string): boolean {
  const folder = path.dirname(own)
  // In a container every run has the same process id, so this may be the claim of a killed one.
  const wasLeft = fs.mkdirSync(own, { recursive: true }) === undefined
  if (wasLeft) fs.utimesSync(own, new Date(), new Date())
  const others = fs
    .readdirSync(folder)
    .filter((name) => CLAIM.test(name) && name !== path.basename(own))
    .map((name) => path.join(folder, name))
  if (others.some(isAlive)) {
    clear(own)
    return false
  }
  for (const claim of wasLeft ? [own, ...others] : others) clear(claim)
  if (wasLeft) fs.mkdirSync(own)
  return true
}

/** Runs `work` to its end, even if the process is asked to stop meanwhile. It then stops. */
async function withoutInterruption<Result>(work: () => Result): Promise<Result> {
  let received: NodeJS.Signals | undefined
  const hold = (signal: NodeJS.Signals): void => {
    received = signal
  }
  for (const signal of SIGNALS) process.on(signal, hold)
  try {
    return work()
  } finally {
    // Signals are delivered between two turns of the event loop.
    await nextTurn()
    await nextTurn()
    for (const signal of SIGNALS) process.off(signal, hold)
    if (received) process.kill(process.pid, received)
  }
}

/**
 * Runs `work` while no other process writes to `folder`, after undoing what a killed one left half
 * done. `work` gets a scratch folder for `writeFiles`.
 */
export async function withLock<Result>(
  folder: string,
  work: (scratch: string) => Result,
): Promise<Result> {
  const own = path.join(folder, `.tailfold-lock-${MACHINE}-${process.pid}`)
  const attempt = (): { result: Result } | undefined => {
    try {
      if (!tryClaim(own)) return undefined
    } catch (error) {
      throw cannotWrite(folder, error)
    }
    try {
      return { result: work(own) }
    } finally {
      fs.rmSync(own, { recursive: true, force: true })
    }
  }
  for (let tries = 1; ; tries++) {
    const done = await withoutInterruption(attempt)
    if (done) return done.result
    if (tries === 30) console.error("tailfold: waiting for another build of this folder.")
    // Two processes that saw each other must not come back at the same time.
    await sleep(20 + Math.random() * 80)
  }
}
