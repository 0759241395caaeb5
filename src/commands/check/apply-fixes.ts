import type { Edit, Surprise } from "../../compiler/cascade/surprises.js"
import type { Source } from "../../compiler/errors/diagnostic.js"
import { obtain } from "../../compiler/maps.js"

const isSame = (a: Edit, b: Edit): boolean =>
  a.start === b.start && a.end === b.end && a.text === b.text

const collides = (a: Edit, b: Edit): boolean =>
  !isSame(a, b) && (a.start === b.start || (a.start < b.end && b.start < a.end))

/**
 * The edits of as many fixes as fit together, by source and in order. Equal edits, such as an import,
 * count once. A fix that collides with another is found again in the next round.
 */
export function editsOf(surprises: Surprise[]): Map<Source, Edit[]> {
  const chosen = new Map<Source, Edit[]>()
  const chosenFor = ({ source }: Edit): Edit[] => obtain(chosen, source, () => [])
  for (const surprise of surprises) {
    const fix = surprise.fix() ?? []
    if (fix.some((edit) => chosenFor(edit).some((other) => collides(edit, other)))) continue
    for (const edit of fix)
      if (!chosenFor(edit).some((other) => isSame(edit, other))) chosenFor(edit).push(edit)
  }
  for (const edits of chosen.values()) edits.sort((a, b) => a.start - b.start)
  return chosen
}

/** The new text of each source that one round of fixes changes. It writes nothing. */
export function applyFixes(surprises: Surprise[]): Map<Source, string> {
  const texts = new Map<Source, string>()
  for (const [source, edits] of editsOf(surprises)) {
    const pieces = edits.map(
      ({ start, text }, index) => source.text.slice(edits[index - 1]?.end ?? 0, start) + text,
    )
    texts.set(source, pieces.join("") + source.text.slice(edits.at(-1)?.end ?? 0))
  }
  return texts
}
