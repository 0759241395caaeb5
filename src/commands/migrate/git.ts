import { spawnSync } from "node:child_process"
import { displayPath } from "../../compiler/errors/diagnostic.js"
import { failureIn } from "../../compiler/errors/tailfold-error.js"

function git(folder: string, args: string[], input?: string): string | undefined {
  const { status, stdout } = spawnSync("git", args, { cwd: folder, encoding: "utf8", input })
  return status === 0 ? stdout : undefined
}

function refuse(message: string, fix: string): never {
  throw failureIn(
    undefined,
    `${message} Nothing was written.`,
    `${fix}, or add --force to write anyway.`,
  )
}

/** Throws unless git could undo a change to these files, and would show it apart from other work. */
export function requireCleanTree(root: string, files: string[]): void {
  const status = git(root, ["status", "--porcelain", "--untracked-files=normal"])
  if (status === undefined)
    refuse(
      `${displayPath(root)} is not in a git repository, so the migration could not be undone.`,
      "Commit it to one",
    )
  const [first, ...others] = status.split("\n").filter(Boolean)
  if (first) {
    const more = others.length > 0 ? ` and ${others.length} more` : ""
    refuse(
      `The git tree has changes that are not committed: ${first.slice(3)}${more}.`,
      "Commit or stash them",
    )
  }
  const [ignored] =
    git(root, ["check-ignore", "-z", "--stdin"], files.join("\0"))?.split("\0") ?? []
  if (ignored)
    refuse(
      `git ignores ${displayPath(ignored)}, so a change to it could not be undone.`,
      'List it under "exclude" in the "tailfold" key of package.json',
    )
}
