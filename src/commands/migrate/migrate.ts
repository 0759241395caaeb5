import path from "node:path"
import { requireCompiled } from "../../compiler/cascade/build.js"
import { configuredEntry, findPackage } from "../../compiler/config/package.js"
import { displayPath } from "../../compiler/errors/diagnostic.js"
import { isInside, realPath } from "../../compiler/files/paths.js"
import { Project } from "../../compiler/project.js"
import { createImportResolver } from "../../compiler/scan/resolve.js"
import { scan } from "../../compiler/scan/scan.js"
import { scopeOf } from "../../compiler/scan/scope.js"
import { entriesAmong } from "../../compiler/tailwind/entry.js"
import { Workspace } from "../shared/workspace.js"
import { cleanUp } from "./classes/clean-up.js"
import { convertClasses } from "./classes/convert.js"
import type { Conversion, Converter, Note } from "./conversion.js"
import { convertCssModules } from "./css-modules/convert.js"
import { reuseModules, Trial } from "./trial.js"

/** Each converter sees the result of those before it. */
const CONVERTERS: Converter[] = [convertClasses, cleanUp, convertCssModules]

/** One conversion can clear the way for another. More rounds than this would mean a loop. */
const ROUNDS = 10

export interface Migration {
  workspace: Workspace
  notes: Note[]
}

/** Applies a conversion if the project still compiles with it, and tells whether it did. */
function adopt(workspace: Workspace, { drafts, notes, layer }: Conversion): boolean {
  const changed = drafts.filter((draft) => draft.text() !== draft.source.text)
  const [first] = changed
  if (!first) return false
  const trial = new Trial(workspace, changed, layer)
  const errors = [...trial.readErrors(), ...trial.sheetErrors()]
  for (const { message, place } of errors) {
    notes.push({
      kind: "left",
      place: place ?? { source: first.source, start: 0, end: 0 },
      reason: `The converted code would not compile. ${message}`,
    })
  }
  if (errors.length > 0) return false
  for (const draft of changed) workspace.apply(draft.source, draft.edits(), draft.deleted)
  workspace.layer = layer ?? workspace.layer
  return true
}

/** The Tailwind entries of separate packages inside the project, which have their own theme and options. */
function nestedEntries(root: string): string[] {
  const { folder } = findPackage(root)
  const own = scan(scopeOf({ root })).stylesheets.filter((found) => found.root.own)
  const entries = entriesAmong(own.map(({ file }) => file))
  const nested = entries.filter((file) => findPackage(path.dirname(file)).folder !== folder)
  return nested.length < entries.length ? nested : []
}

async function open(root: string, css: string | undefined): Promise<Migration> {
  const skipped = nestedEntries(root)
    .filter((entry) => entry !== (css ? realPath(css) : configuredEntry(root)))
    .map((entry) => ({ entry, ...findPackage(path.dirname(entry)) }))
  const build = await new Project({
    root,
    css,
    ignore: skipped.map(({ folder }) => folder),
  }).build()
  const { tailwind, sheet, collection } = requireCompiled(build)
  const workspace = new Workspace(root, build.scan, tailwind, createImportResolver())
  reuseModules(workspace, collection.modules)
  workspace.layer = sheet.layer
  workspace.hasMacros = collection.lists.length > 0
  const notes = skipped
    .filter(({ folder }) => isInside(root, folder))
    .map(
      ({ entry, source }): Note => ({
        kind: "left",
        place: { source, start: 0, end: 1 },
        reason: `This package is skipped, because it has a Tailwind entry of its own: ${displayPath(entry)}.`,
        hint: "Migrate it from its own folder.",
      }),
    )
  return { workspace, notes }
}

/**
 * Converts the files below `root`, in memory. It goes on until nothing changes, so that a second
 * migration finds nothing to do.
 *
 * @throws {TailfoldError} if the project has errors already.
 */
export async function migrate(root: string, css?: string): Promise<Migration> {
  const { workspace, notes: skipped } = await open(root, css)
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
  return { workspace, notes: [...skipped, ...notes] }
}
