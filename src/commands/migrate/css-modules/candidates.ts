import { displayPath, type Place } from "../../../compiler/errors/diagnostic.js"
import { placeOf } from "../../../compiler/read/reader.js"
import type { Workspace } from "../../shared/workspace.js"
import type { Note } from "../conversion.js"
import { composeList, type ModuleEffect, moduleEffectsOf } from "./list.js"
import { type CssModule, familyOf, type Use } from "./modules.js"
import type { Fault, LocalClass } from "./sheet.js"
import type { Speller } from "./speller.js"

/** A class of a module. It is converted unless it has a fault in the end. */
export interface Candidate {
  local: LocalClass
  module: CssModule
  /** The class itself, and those that it composes. */
  family: LocalClass[]
  /** The global classes that it composes. */
  globals: string[]
  uses: Use[]
  effects: ModuleEffect[]
  level: number
  /** Other classes of modules on the same element. `order` is where one `cx` puts this class, if it has both. */
  meets: { other: Candidate; place: Place; order: "earlier" | "later" | undefined }[]
  /** What deserves a look if it is converted. */
  notes: Note[]
  fault?: Fault
}

export const camelCase = (name: string): string =>
  name.replace(/[^a-z\d$]+(.?)/gi, (_, letter: string) => letter.toUpperCase())

function faultOfUses(
  workspace: Workspace,
  { uses }: CssModule,
  local: LocalClass,
): Fault | undefined {
  for (const { script, node, name, local: used } of uses) {
    const place = placeOf(script, node)
    const lock = used === local && workspace.lockOf(script.source.file)
    if (lock) return { place, reason: `${displayPath(script.source.file)} ${lock}` }
    if (!used && name === camelCase(local.name))
      return { place, reason: `only a setting of the bundler can make it \`${name}\`` }
  }
  return undefined
}

/** Finds out what can be said of a class without looking at the elements that have it. */
export function createCandidate(
  workspace: Workspace,
  modules: Map<string, CssModule>,
  speller: Speller,
  local: LocalClass,
): Candidate {
  const module = modules.get(local.sheet.source.file) as CssModule
  const { family, globals, fault: missing } = familyOf(workspace, modules, local)
  const uses = module.uses.filter((use) => use.local === local)
  const broken = family.find((each) => each.fault)
  let fault =
    module.lock ??
    local.fault ??
    missing ??
    (broken && { place: local.place, reason: `it composes \`.${broken.name}\`, which stays` }) ??
    faultOfUses(workspace, module, local)
  let effects = moduleEffectsOf(workspace.tailwind, family)
  if (!fault && uses.length > 0) {
    const list = composeList(workspace, speller, family)
    if (Array.isArray(list)) effects = list
    else fault = list
  }
  return { local, module, family, globals, uses, effects, level: 0, meets: [], notes: [], fault }
}
