import { hash } from "node:crypto"
import fs from "node:fs"
import path from "node:path"

export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false })
  } catch {
    return undefined
  }
}

export function isLink(file: string): boolean {
  try {
    return fs.lstatSync(file).isSymbolicLink()
  } catch {
    return false
  }
}

/** The coarsest clock of any common file system, which is FAT's. */
const TICK_MS = 2000

/** A value that changes whenever the file does. Empty for a missing file. */
export function stampOf(file: string): string {
  const stats = statOf(file)
  if (!stats) return ""
  const stamp = `${stats.mtimeMs}:${stats.ctimeMs}:${stats.size}:${stats.ino}`
  // Where times are whole seconds, a second save can leave all of these as they were.
  const mayChangeUnseen =
    stats.ctimeMs % 1000 === 0 && Math.abs(Date.now() - stats.mtimeMs) < TICK_MS
  try {
    return mayChangeUnseen ? `${stamp}:${hash("sha256", fs.readFileSync(file))}` : stamp
  } catch {
    return stamp
  }
}

/** The absolute path with links resolved, as far as it exists. */
export function realPath(file: string): string {
  const absolute = path.resolve(file)
  try {
    return fs.realpathSync.native(absolute)
  } catch {
    const parent = path.dirname(absolute)
    return parent === absolute ? absolute : path.join(realPath(parent), path.basename(absolute))
  }
}

/** The path from one place to another, with forward slashes on every platform. */
export function relativePath(from: string, to: string): string {
  return path.relative(from, to).replaceAll(path.sep, "/")
}

/** Whether `file` is `folder` or lies below it. */
export function isInside(folder: string, file: string): boolean {
  if (file.startsWith(folder + path.sep) && !file.includes("..", folder.length)) return true
  const relative = relativePath(folder, file)
  return relative !== ".." && !relative.startsWith("../") && !path.isAbsolute(relative)
}

/** A folder and each of its parents, nearest first. */
export function* foldersUp(folder: string): Generator<string> {
  for (let current = folder; ; current = path.dirname(current)) {
    yield current
    if (path.dirname(current) === current) return
  }
}

/** Whether a real path lies in an installed package, and not in the project or a workspace. */
export const isInstalled = (file: string): boolean => file.split(path.sep).includes("node_modules")
