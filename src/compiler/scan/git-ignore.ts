import path from "node:path"
import { onFirstUse } from "../files/on-first-use.js"
import { foldersUp, relativePath, statOf } from "../files/paths.js"
import { readText } from "../files/read-text.js"

const picomatch = onFirstUse<typeof import("picomatch")>("picomatch")

/** What the last line that matches says of the files in a folder, if any line does. */
function verdictOf(lines: string[], folder: string): boolean | undefined {
  const line = lines.findLast((each) => {
    const pattern = each.replace(/^!|(?:\/\*{0,2})?\s*$/g, "")
    if (pattern === "" || pattern.startsWith("#")) return false
    // Only a slash before its end ties a pattern to the folder of its file.
    const glob = /\/\s*\S/.test(each) ? pattern.replace(/^\//, "") : `**/${pattern}`
    return picomatch().isMatch(folder, [glob, `${glob}/**`], { dot: true, nobrace: true })
  })
  return line === undefined ? undefined : !line.startsWith("!")
}

/** Whether git ignores what is in a folder. It reads the files itself, since a build may have no git. */
export function isIgnoredByGit(folder: string): boolean {
  for (const parent of foldersUp(path.dirname(folder))) {
    const lines = [".git/info/exclude", ".gitignore"]
      .map((name) => path.join(parent, name))
      .flatMap((file) => (statOf(file) && readText(file)?.text.split(/\r?\n/)) || [])
    const verdict = verdictOf(lines, relativePath(parent, folder))
    if (verdict !== undefined) return verdict
    if (statOf(path.join(parent, ".git"))) break
  }
  return false
}
