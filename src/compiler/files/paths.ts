import { hash } from "node:crypto"
import fs from "node:fs"
import path from "node:path"
import { behindVirtualPath } from "./plug-n-play.js"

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
export const TICK_MS = 2000

/** A value that changes whenever the file does. Empty for a missing file. */
export function stampOf(file: string): string {
  const stats = statOf(file)
  if (!stats) return ""
  // Unlike a template, this gives one flat string, which takes a third of the memory.
  const stamp = [stats.mtimeMs, stats.ctimeMs, stats.size, stats.ino].join(":")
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
    const real = fs.realpathSync.native(absolute)
    // An installed package finds its peers by its virtual path. A workspace is wanted where it lies.
    return isInstalled(real) ? real : behindVirtualPath(real)
  } catch {
    const parent = path.dirname(absolute)
    return parent === absolute ? absolute : path.join(realPath(parent), path.basename(absolute))
  }
}

/** The path from one place to another, with forward slashes on every platform. */
export function relativePath(from: string, to: string): string {
  return path.relative(from, to).replaceAll(path.sep, "/")
}

/** One spelling for the paths of one place. Windows takes either slash, and ignores case. */
export function pathKey(file: string): string {
  return path.sep === "/" ? file : path.resolve(file).toLowerCase()
}

export const isSamePath = (one: string, other: string): boolean => pathKey(one) === pathKey(other)

/** An absolute POSIX path that resolving would leave as it is. */
const RESOLVED = /^(?:\/(?!\.\.?(?:\/|$))[^/]+)+$/

/** Whether `file` is `folder` or lies below it. */
export function isInside(folder: string, file: string): boolean {
  if (file.startsWith(folder + path.sep) && !file.includes("..", folder.length)) return true
  if (path.sep === "/" && RESOLVED.test(file) && RESOLVED.test(folder))
    return file === folder || file.startsWith(`${folder}/`)
  const relative = relativePath(folder, file)
  return relative !== ".." && !relative.startsWith("../") && !path.isAbsolute(relative)
}

/** Each path from below `folder` down to a `file` in it, starting as `folder` is spelled. */
export function pathsDownTo(folder: string, file: string): string[] {
  const names = relativePath(folder, file).split("/").filter(Boolean)
  return names.map((_, index) => path.join(folder, ...names.slice(0, index + 1)))
}

/** A folder and each of its parents, nearest first. */
export function* foldersUp(folder: string): Generator<string> {
  for (let current = folder; ; current = path.dirname(current)) {
    yield current
    if (path.dirname(current) === current) return
  }
}

/** Whether a real path lies in an installed package, and not in the project or a workspace. */
export const isInstalled = (file: string): boolean =>
  /(?:^|[\\/])node_modules(?:[\\/]|$)/.test(file)

export const isSass = (file: string): boolean => /\.s[ac]ss$/.test(file)

/** The name of the installed package that a file is in. */
export function installedNameOf(file: string): string | undefined {
  return /.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/.exec(file)?.[1]?.replace("\\", "/")
}
