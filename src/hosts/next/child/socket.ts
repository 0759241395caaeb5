import { randomBytes } from "node:crypto"
import fs from "node:fs"
import os from "node:os"
import path from "node:path"

const IS_WINDOWS = process.platform === "win32"
const PREFIX = "tailfold-"
const NAME = "socket"
/** The system cuts a longer path without a word. This is the limit of macOS, which has the lowest. */
const MAX_BYTES = 103

/** A new place to listen at, in a folder that only this user can enter. Nothing if none can be made. */
export function createSocketPath(): string | undefined {
  if (IS_WINDOWS) return `\\\\.\\pipe\\${PREFIX}${randomBytes(8).toString("hex")}`
  for (const parent of [os.tmpdir(), "/tmp"]) {
    const prefix = path.resolve(parent, PREFIX)
    if (Buffer.byteLength(path.join(`${prefix}XXXXXX`, NAME)) > MAX_BYTES) continue
    try {
      return path.join(fs.mkdtempSync(prefix), NAME)
    } catch {
      // The folder is missing or read-only, and the next may do.
    }
  }
  return undefined
}

export function removeSocket(socketPath: string): void {
  if (!IS_WINDOWS) fs.rmSync(path.dirname(socketPath), { recursive: true, force: true })
}

/** Once the folder has been removed, anyone can make one of its name. */
export function isPrivate(socketPath: string): boolean {
  if (IS_WINDOWS) return true
  const stats = fs.lstatSync(path.dirname(socketPath), { throwIfNoEntry: false })
  return !!stats?.isDirectory() && stats.uid === process.getuid?.() && (stats.mode & 0o077) === 0
}
