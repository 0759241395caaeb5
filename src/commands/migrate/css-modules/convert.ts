import type { Script } from "../../../compiler/edit/script.js"
import { displayPath } from "../../../compiler/errors/diagnostic.js"
import { isInside } from "../../../compiler/files/paths.js"
import { obtain } from "../../../compiler/maps.js"
import { spanOf } from "../../../compiler/read/syntax/tree.js"
import type { Workspace } from "../../shared/workspace.js"
import type { Conversion, Note } from "../conversion.js"
import { Draft } from "../draft.js"
import { type ClassPlan, planClass } from "./class-plan.js"
import { findConflicts } from "./conflicts.js"
import { ElementClasses } from "./element-classes.js"
import { readGlobals } from "./globals.js"
import { type CssModule, findModules } from "./modules.js"
import { removeClasses } from "./remove.js"
import { replaceUses } from "./replace.js"
import { settle } from "./settle.js"
import type { LocalClass } from "./sheet.js"
import { Speller } from "./speller.js"

function draftsOf(modules: CssModule[], converted: ClassPlan[]): Draft[] {
  const drafts: Draft[] = []
  const scripts = new Map<Script, Draft>()
  const draftOf = (script: Script): Draft => obtain(scripts, script, () => new Draft(script))
  const comments = new Map<LocalClass, string[]>()
  for (const module of modules) {
    const locals = converted.filter((each) => each.module === module).map(({ local }) => local)
    if (locals.length === 0) continue
    const removal = removeClasses(
      module.sheet,
      locals,
      module.uses.every(({ local }) => local),
    )
    drafts.push(removal.draft)
    for (const [local, texts] of removal.comments) comments.set(local, texts)
    // An import that was never used must go with its file too.
    for (const { script, id } of removal.draft.deleted ? module.imports : [])
      draftOf(script).release(spanOf(id))
  }
  const commentsOf = ({ local, family }: ClassPlan): string[] =>
    family
      .filter(
        (each) =>
          each === local || converted.some((it) => it.local === each && it.uses.length === 0),
      )
      .flatMap((each) => comments.get(each) ?? [])
  for (const script of new Set(converted.flatMap(({ uses }) => uses.map((use) => use.script))))
    replaceUses(script, draftOf(script), converted, commentsOf)
  return [...drafts, ...scripts.values()]
}

function notesOf(workspace: Workspace, { module, local, obstacle, notes }: ClassPlan): Note[] {
  if (
    !isInside(workspace.root, local.sheet.source.file) &&
    !module.uses.some(({ script }) => isInside(workspace.root, script.source.file))
  )
    return []
  if (!obstacle) return notes.slice(0, 1)
  const file = displayPath(local.sheet.source.file)
  const isFirst = [...local.sheet.classes.values()][0] === local
  if (module.lock && !isFirst) return []
  const subject = module.lock ? `${file} stays as it is` : `\`.${local.name}\` stays in ${file}`
  return [{ kind: "left", place: obstacle.place, reason: `${subject}: ${obstacle.reason}.` }]
}

/** Turns the classes of CSS Modules into `tw` lists, where every element then looks the same. */
export function convertCssModules(workspace: Workspace): Conversion {
  const notes: Note[] = []
  const modules = findModules(workspace, notes)
  if (modules.size === 0) return { drafts: [], notes }
  const { rules, variables } = readGlobals(workspace)
  const speller = new Speller(workspace.tailwind, variables)
  const all = [...modules.values()]
  const plans = all
    .flatMap(({ sheet }) => [...sheet.classes.values()])
    .map((local) => planClass(workspace, modules, speller, local))
  const open = plans.filter(({ obstacle, uses }) => !obstacle && uses.length > 0)
  if (open.length > 0) {
    const around = {
      workspace,
      elements: new ElementClasses(
        workspace,
        all.map(({ sheet }) => sheet),
      ),
      globals: rules,
      plans: new Map(plans.map((each) => [each.local, each])),
    }
    for (const plan of open) findConflicts(around, plan)
  }
  settle(workspace, plans)
  return {
    drafts: draftsOf(
      all,
      plans.filter(({ obstacle }) => !obstacle),
    ),
    notes: [...notes, ...plans.flatMap((plan) => notesOf(workspace, plan))],
  }
}
