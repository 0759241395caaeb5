import { ownFilesOf, ownSurprisesOf } from "../../compiler/check/problems.js"
import { applyEdits, type Edit, type Fix, orderEdits } from "../../compiler/edit/edits.js"
import { isError, type Source } from "../../compiler/errors/diagnostic.js"
import { readBytes } from "../../compiler/files/read-text.js"
import { writeFiles } from "../../compiler/files/write-files.js"
import { obtain } from "../../compiler/maps.js"
import type { Project } from "../../compiler/project.js"
import { keepUnknownTokens } from "../shared/keep.js"

type Change = [source: Source, text: string]

const isSame = (a: Edit, b: Edit): boolean =>
  a.start === b.start && a.end === b.end && a.text === b.text

const collide = (a: Edit, b: Edit): boolean =>
  a.start === b.start || (a.start < b.end && b.start < a.end)

/**
 * Applies as many fixes as fit together. Equal edits, such as an import, count once. A fix that
 * collides with another is found again in the next round.
 */
function changesOf(fixes: Fix[]): Change[] {
  const bySource = new Map<Source, Edit[]>()
  for (const { source, edits } of fixes) {
    const chosen = obtain(bySource, source, () => [])
    const added = edits.filter((edit) => !chosen.some((other) => isSame(edit, other)))
    if (!added.some((edit) => chosen.some((other) => collide(edit, other)))) chosen.push(...added)
  }
  return [...bySource].map(([source, edits]) => [
    source,
    applyEdits(source.text, orderEdits(edits)),
  ])
}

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
 * Applies the safe fixes until none is left, and returns the files that changed. It ends because
 * each fix compiles a string or a template for good.
 */
export async function fixProject(project: Project): Promise<string[]> {
  const [fixed, refused] = [new Set<string>(), new Set<string>()]
  for (const file of keepUnknownTokens(await project.build()).keys()) fixed.add(file)
  for (;;) {
    const build = await project.build()
    // With errors, a build cannot tell whether a fix is sound.
    if (build.diagnostics.some(isError)) break
    const own = ownFilesOf(build)
    const changes = changesOf(ownSurprisesOf(build).flatMap(({ fix }) => fix() ?? [])).filter(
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
