import { displayPath, type Place } from "../../../compiler/errors/diagnostic.js"
import { placeOf } from "../../../compiler/read/reader.js"
import type { Workspace } from "../../shared/workspace.js"
import type { Note } from "../conversion.js"
import { composeList, type ModuleEffect, moduleEffectsOf } from "./list.js"
import { type ClassUse, type CssModule, familyOf } from "./modules.js"
import type { LocalClass, Obstacle } from "./sheet.js"
import type { Speller } from "./speller.js"

/** A class of a module. It is converted unless it has an obstacle in the end. */
export interface ClassPlan {
  local: LocalClass
  module: CssModule
  /** The class itself, and those that it composes. */
  family: LocalClass[]
  /** The global classes that it composes. */
  globals: string[]
  uses: ClassUse[]
  effects: ModuleEffect[]
  level: number
  /** Other classes of modules on the same element. `order` is where one `cx` puts this class, if it has both. */
  meets: { other: ClassPlan; place: Place; order: "earlier" | "later" | undefined }[]
  /** What deserves a look if it is converted. */
  notes: Note[]
  obstacle?: Obstacle
}

export const camelCase = (name: string): string =>
  name.replace(/[^a-z\d$]+(.?)/gi, (_, letter: string) => letter.toUpperCase())

function obstacleInUses(
  workspace: Workspace,
  { uses }: CssModule,
  local: LocalClass,
): Obstacle | undefined {
  for (const { script, node, name, local: used } of uses) {
    const place = placeOf(script, node)
    const lock = used === local && workspace.whyReadOnly(script.source.file)
    if (lock) return { place, reason: `${displayPath(script.source.file)} ${lock}` }
    if (!used && name === camelCase(local.name))
      return { place, reason: `only a setting of the bundler can make it \`${name}\`` }
  }
  return undefined
}

/** Finds out what can be said of a class without looking at the elements that have it. */
export function planClass(
  workspace: Workspace,
  modules: Map<string, CssModule>,
  speller: Speller,
  local: LocalClass,
): ClassPlan {
  const module = modules.get(local.sheet.source.file) as CssModule
  const { family, globals, obstacle: missing } = familyOf(workspace, modules, local)
  const uses = module.uses.filter((use) => use.local === local)
  const broken = family.find((each) => each.obstacle)
  let obstacle =
    module.lock ??
    local.obstacle ??
    missing ??
    (broken && { place: local.place, reason: `it composes \`.${broken.name}\`, which stays` }) ??
    obstacleInUses(workspace, module, local)
  let effects = moduleEffectsOf(workspace.tailwind, family)
  if (!obstacle && uses.length > 0) {
    const list = composeList(workspace, speller, family)
    if (Array.isArray(list)) effects = list
    else obstacle = list
  }
  return { local, module, family, globals, uses, effects, level: 0, meets: [], notes: [], obstacle }
}
