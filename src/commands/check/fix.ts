import { ownFilesOf, ownSurprisesOf } from "../../compiler/check/problems.js"
import { isError, type Source } from "../../compiler/errors/diagnostic.js"
import { readBytes } from "../../compiler/files/read-text.js"
import { writeFiles } from "../../compiler/files/write-files.js"
import type { Project } from "../../compiler/project.js"
import { applyFixes } from "./apply-fixes.js"
import { keepUnknownTokens } from "./keep.js"

type Change = [source: Source, text: string]

/** False for a file that was saved since it was read, or that is not UTF-8. */
const isAsRead = ({ file, text }: Source): boolean =>
  readBytes(file)?.equals(Buffer.from(text)) ?? false

/** Writes some changes, and takes them back if a build then has more to report. */
async function tryChanges(project: Project, changes: Change[]): Promise<boolean> {
  const before = (await project.build()).diagnostics
  writeFiles(new Map(changes.map(([{ file }, text]) => [file, text])))
  let isSound = false
  try {
    const after = (await project.build()).diagnostics
    isSound = !after.some(isError) && after.length <= before.length
    return isSound
  } finally {
    if (!isSound) writeFiles(new Map(changes.map(([{ file, text }]) => [file, text])))
  }
}

/**
 * Applies the safe remedies until none is left, and returns the files that changed. It ends because
 * each remedy compiles a string or a template for good.
 */
export async function fixProject(project: Project): Promise<string[]> {
  const [fixed, refused] = [new Set<string>(), new Set<string>()]
  for (const file of keepUnknownTokens(await project.build()).keys()) fixed.add(file)
  for (;;) {
    const build = await project.build()
    // With errors, a build cannot tell whether a fix is sound.
    if (build.diagnostics.some(isError)) break
    const own = ownFilesOf(build)
    const changes = [...applyFixes(ownSurprisesOf(build))].filter(
      ([source]) => own.has(source.file) && !refused.has(source.file) && isAsRead(source),
    )
    if (changes.length === 0) break
    const isAllSound = await tryChanges(project, changes)
    for (const change of changes) {
      const isSound = isAllSound || (changes.length > 1 && (await tryChanges(project, [change])))
      ;(isSound ? fixed : refused).add(change[0].file)
    }
  }
  return [...fixed].sort()
}
