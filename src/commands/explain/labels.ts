import { obtain } from "../../compiler/maps.js"
import { labelsOf } from "../../compiler/read/lists/labels.js"
import type { Reading } from "../../compiler/read/read-program.js"

/** For each label that a dev server gives, the classes that have it. */
export type LabelIndex = Map<string, Set<string>>

export function indexLabels(index: LabelIndex, { reader, macros }: Reading): void {
  for (const macro of macros)
    for (const [name, label] of labelsOf(reader, macro))
      obtain(index, label, () => new Set()).add(name)
}

/** The classes that a label means: those that were given with it, or else all that have it. */
export function classesOfLabel(index: LabelIndex, label: string, given: string[]): string[] {
  const all = [...(index.get(label) ?? [])]
  // A class that follows the width has an id after its name.
  const beside = given.filter((name) => all.some((each) => name.startsWith(each)))
  return beside.length > 0 ? beside : all
}
