import path from "node:path"
import { onFirstUse } from "../files/on-first-use.js"
import { foldersUp, relativePath, statOf } from "../files/paths.js"
import { readText } from "../files/read-text.js"

const ignore = onFirstUse<typeof import("ignore").default>("ignore")

/** Whether git ignores what is in a folder. It reads the files itself, since a build may have no git. */
export function isIgnoredByGit(folder: string): boolean {
  for (const parent of foldersUp(path.dirname(folder))) {
    const rules = ignore()()
    for (const name of [".git/info/exclude", ".gitignore"]) {
      const file = path.join(parent, name)
      if (statOf(file)) rules.add(readText(file)?.text ?? "")
    }
    const inside = `${relativePath(parent, folder)}/`
    // A rule such as `data/*` names the files and not the folder.
    if (rules.ignores(`${inside}file`)) return true
    if (rules.test(inside).unignored || statOf(path.join(parent, ".git"))) break
  }
  return false
}
