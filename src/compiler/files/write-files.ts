import fs from "node:fs"
import path from "node:path"
import { messageOf } from "../errors/diagnostic.js"
import { failureIn, type TailfoldError } from "../errors/tailfold-error.js"
import { obtain } from "../maps.js"
import { isInside, statOf } from "./paths.js"

export type Content = string | Buffer

/** A file to put in place. `fresh` holds its new content, and `old` its old one if it had any. */
interface Swap {
  file: string
  fresh: string
  old?: string
}

const JOURNAL = "journal.json"

function holds(file: string, { size }: fs.Stats, content: Content): boolean {
  return size === Buffer.byteLength(content) && fs.readFileSync(file).equals(Buffer.from(content))
}

/** What is staged, and the folders that hold it. */
const isTemporary = (name: string): boolean => name.startsWith(".tailfold-")

function isEmpty(folder: string): boolean {
  try {
    return fs.readdirSync(folder).every(isTemporary)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ENOENT"
  }
}

/** A `statOf` for one pass over files to be written. It does not ask about each file of an empty folder. */
export function createStatOfTargets(): typeof statOf {
  const emptyFolders = new Map<string, boolean>()
  return (file) => {
    const folder = path.dirname(file)
    const isMissing =
      obtain(emptyFolders, folder, () => isEmpty(folder)) && !isTemporary(path.basename(file))
    return isMissing ? undefined : statOf(file)
  }
}

export function cannotWrite(file: string, error: unknown): TailfoldError {
  const reason = (error as NodeJS.ErrnoException).code ?? messageOf(error)
  return failureIn(
    file,
    `This cannot be written (${reason}).`,
    "Check the free space and the permissions, then run the command again.",
  )
}

function keepOld(file: string, old: string): void {
  try {
    fs.linkSync(file, old)
  } catch {
    // Some file systems have no hard links.
    fs.copyFileSync(file, old)
  }
}

/** Takes back the swaps that were made, which are those whose new content has left its place. */
function undo(swaps: Swap[]): void {
  for (const { file, fresh, old } of swaps) {
    if (statOf(fresh)) continue
    if (!old) fs.rmSync(file, { force: true })
    else if (statOf(old)) fs.renameSync(old, file)
  }
}

/** Restores the files that a killed `writeFiles` had replaced, from the scratch folder that it left. */
export function undoInterrupted(scratch: string): void {
  const journal = path.join(scratch, JOURNAL)
  let swaps: Swap[]
  try {
    swaps = JSON.parse(fs.readFileSync(journal, "utf8"))
  } catch {
    // Without a whole journal, either no file or every file had been replaced.
    return
  }
  // A folder that was copied or moved must not reach back to where it came from.
  undo(
    swaps.filter(
      ({ file, fresh }) => isInside(scratch, fresh) && isInside(path.dirname(scratch), file),
    ),
  )
  fs.rmSync(journal)
}

/**
 * Writes all of the files or none. Every content is staged first and then renamed into place, and a
 * failure takes back the renames before it. Files that are already right are not touched.
 *
 * Contents are staged beside their files, or in the `scratch` folder that `withLock` gives. There
 * they also let the next holder of the lock undo the work of a process that was killed.
 */
export function writeFiles(files: Map<string, Content>, scratch?: string): void {
  const swaps: Swap[] = []
  const journal = scratch && path.join(scratch, JOURNAL)
  const folders = new Set<string>()
  const tidy = (staged: string[]): void => {
    for (const leftover of [journal, ...staged, ...swaps.map(({ old }) => old)])
      if (leftover) fs.rmSync(leftover, { force: true })
  }
  const statOfTarget = createStatOfTargets()
  let current = ""
  let isStaged = false
  try {
    for (const [file, content] of files) {
      current = file
      const before = statOfTarget(file)
      if (before?.isDirectory()) throw new Error("a folder is in its place")
      if (before && holds(file, before, content)) continue
      const folder = path.dirname(file)
      const stem = `${scratch ?? folder}${path.sep}.tailfold-${process.pid}-${swaps.length}`
      const swap = { file, fresh: `${stem}.new`, old: before && `${stem}.old` }
      if (!folders.has(folder)) fs.mkdirSync(folder, { recursive: true })
      folders.add(folder)
      swaps.push(swap)
      // Node writes a string in one native call only if its encoding is named.
      fs.writeFileSync(swap.fresh, content, { mode: before?.mode, encoding: "utf8" })
      if (swap.old) keepOld(file, swap.old)
    }
    if (journal && swaps.length > 0) fs.writeFileSync(journal, JSON.stringify(swaps))
    isStaged = true
    for (const { file, fresh } of swaps) {
      current = file
      fs.renameSync(fresh, file)
    }
  } catch (error) {
    // If even this fails, the old contents stay where they were put aside.
    if (isStaged) undo(swaps)
    tidy(swaps.map(({ fresh }) => fresh))
    throw cannotWrite(current, error)
  }
  tidy([])
}
