import fs from "node:fs"
import path from "node:path"
import { errorIn, messageOf } from "../errors/diagnostic.js"
import { TailfoldError } from "../errors/tailfold-error.js"
import { statOf } from "./paths.js"

export type Content = string | Buffer

function holds(file: string, content: Content): boolean {
  return (
    statOf(file)?.size === Buffer.byteLength(content) &&
    fs.readFileSync(file).equals(Buffer.from(content))
  )
}

/**
 * Writes every file beside its target first, and renames them only when all are written. A full disk
 * or an unwritable folder therefore changes nothing. Files that are already right are not touched.
 */
export function writeFiles(files: Map<string, Content>): void {
  const staged = new Map<string, string>()
  let current = ""
  try {
    for (const [file, content] of files) {
      current = file
      if (holds(file, content)) continue
      const before = statOf(file)
      if (before?.isDirectory()) throw new Error("a folder is in its place")
      const temporary = path.join(path.dirname(file), `.tailfold-${process.pid}-${staged.size}.tmp`)
      fs.mkdirSync(path.dirname(file), { recursive: true })
      staged.set(temporary, file)
      fs.writeFileSync(temporary, content, { mode: before?.mode })
    }
    for (const [temporary, file] of staged) {
      current = file
      fs.renameSync(temporary, file)
    }
  } catch (error) {
    for (const temporary of staged.keys()) fs.rmSync(temporary, { force: true })
    const reason = (error as NodeJS.ErrnoException).code ?? messageOf(error)
    throw new TailfoldError([
      errorIn(
        current,
        `This file cannot be written (${reason}).`,
        "Check the free space and the permissions, then run the command again.",
      ),
    ])
  }
}
