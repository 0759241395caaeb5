import { requireCompiled } from "../../compiler/cascade/build.js"
import { Project } from "../../compiler/project.js"
import { createImportResolver } from "../../compiler/scan/resolve.js"
import { cleanUp } from "./classes/clean-up.js"
import { convertClasses } from "./classes/convert.js"
import { convertCssModules } from "./css-modules/convert.js"
import { tryDrafts } from "./trial.js"
import { type Conversion, type Converter, type Note, Workspace } from "./workspace.js"

/** Each converter sees the result of those before it. */
const CONVERTERS: Converter[] = [convertClasses, cleanUp, convertCssModules]

/** One conversion can clear the way for another. More rounds than this would mean a loop. */
const ROUNDS = 10

export interface Migration {
  workspace: Workspace
  notes: Note[]
}

/** Applies a conversion if the project still compiles with it, and tells whether it did. */
function adopt(workspace: Workspace, { drafts, notes }: Conversion): boolean {
  const changed = drafts.filter((draft) => draft.text() !== draft.source.text)
  const [first] = changed
  if (!first) return false
  const { errors } = tryDrafts(workspace, changed)
  for (const { message, place } of errors) {
    notes.push({
      kind: "left",
      place: place ?? { source: first.source, start: 0, end: 0 },
      reason: `The converted code would not compile. ${message}`,
    })
  }
  if (errors.length === 0) for (const draft of changed) workspace.apply(draft)
  return errors.length === 0
}

/**
 * Converts the files below `root`, in memory. It goes on until nothing changes, so that a second
 * migration finds nothing to do.
 *
 * @throws {TailfoldError} if the project has errors already.
 */
export async function migrate(root: string, css?: string): Promise<Migration> {
  const build = await new Project({ root, css }).build()
  const { tailwind } = requireCompiled(build)
  const workspace = new Workspace(root, build.scan, tailwind, createImportResolver())
  let notes: Note[] = []
  for (let [round, changed] = [0, true]; changed && round < ROUNDS; round++) {
    changed = false
    // What is left is found again in each round, but what was converted is not.
    notes = notes.filter(({ kind }) => kind === "check")
    for (const convert of CONVERTERS) {
      const conversion = await convert(workspace)
      const adopted = adopt(workspace, conversion)
      notes.push(...conversion.notes.filter(({ kind }) => adopted || kind === "left"))
      changed ||= adopted
    }
  }
  return { workspace, notes }
}
