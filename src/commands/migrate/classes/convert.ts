import path from "node:path"
import type { Layer } from "../../../compiler/config/config.js"
import { findPackage } from "../../../compiler/config/package.js"
import type { Script } from "../../../compiler/edit/script.js"
import type { Place } from "../../../compiler/errors/diagnostic.js"
import { quoteAll } from "../../../compiler/errors/nearest.js"
import { isInside } from "../../../compiler/files/paths.js"
import { placesOfToken, tokenize } from "../../../compiler/read/lists/list.js"
import { withOptions } from "../../shared/package-options.js"
import type { Workspace } from "../../shared/workspace.js"
import type { Conversion, Note } from "../conversion.js"
import { Draft } from "../draft.js"
import { Trial, type TrialError } from "../trial.js"
import { isPublished } from "./clean-up.js"
import { createComparison } from "./mergers.js"
import { Plan } from "./plan.js"
import { Review } from "./review.js"
import { type ConversionUnit, findUnits } from "./units.js"
import { writePlan } from "./write.js"

/** The converted units that an error could come from, the likeliest only. */
function suspectsOf(plan: Plan, place: Place | undefined): ConversionUnit[] {
  const owner = place && plan.ownerAt(place)
  const near = place ? plan.unitsIn(place.source.file).filter((unit) => plan.converts(unit)) : []
  const groups = [owner ? [owner] : [], near.filter(({ definition }) => definition), near]
  return groups.find((units) => units.length > 0) ?? [...plan.survey.units, ...plan.wanted]
}

function keepFaulty(plan: Plan, errors: TrialError[]): void {
  const blamed = errors.map((error) => ({ ...error, units: suspectsOf(plan, error.place) }))
  for (const { message, hint, units } of blamed)
    for (const unit of units) plan.keep(unit, { reason: `It would not compile: ${message}`, hint })
}

/** A name that Tailwind does not know would vanish, so it becomes a kept token. */
function keepUnknownTokens({ tailwind }: Workspace, plan: Plan, trial: Trial): void {
  const { lists, joins } = trial.collection
  const strings = new Set(joins.flatMap(({ steps }) => steps.flat()))
  // Tailwind is much faster when it is asked about all the words at once.
  tailwind.learn([
    ...lists.flatMap(({ utilities, kept }) => [...utilities, ...kept]),
    ...[...strings].flatMap((each) => (each.kind === "text" ? tokenize(each.text) : [])),
  ])
  for (const list of lists) {
    const unknown = list.utilities.filter((token) => !tailwind.accepts(token))
    const owner = unknown.length > 0 && plan.ownerAt(trial.homeOf(list))
    if (!owner) continue
    for (const token of unknown) {
      const isKept = placesOfToken(list, token).every((place) =>
        plan.revise(trial.placeBefore(place), token, `.${token}`, owner),
      )
      if (isKept) continue
      plan.keep(owner, {
        reason: `Tailwind has no utility \`${token}\`, and the constant that holds it has other uses.`,
        hint: 'List the name under "keep" in the "tailfold" key of package.json.',
      })
    }
  }
}

/**
 * Tries the plan, and mends it until the project compiles and nothing that can be kept differs.
 * Units are only ever added to those that stay, and repairs only grow in between, so this ends.
 */
function settle(workspace: Workspace, plan: Plan, layer: Layer): Conversion {
  const before = new Trial(workspace, []).collection.joins
  const differences = createComparison(workspace.root, workspace.tailwind)
  const drafts = new Map<string, Draft>()
  let notes: Note[] = []
  while (plan.staleFiles.size > 0) {
    for (const file of plan.staleFiles)
      drafts.set(file, writePlan(workspace.tailwind, plan, workspace.peek(file) as Script))
    plan.staleFiles.clear()
    const trial = new Trial(workspace, [...drafts.values()], layer)
    keepFaulty(plan, trial.readErrors())
    if (plan.staleFiles.size === 0) keepUnknownTokens(workspace, plan, trial)
    if (plan.staleFiles.size === 0) keepFaulty(plan, trial.sheetErrors())
    if (plan.staleFiles.size > 0) continue
    const converted = [...plan.survey.units, ...plan.wanted].filter(({ refusal }) => !refusal)
    const review = new Review(plan, trial, differences)
    review.run(before)
    notes = [...review.notes.values()]
    if (converted.some(({ refusal }) => refusal)) plan.forgetRepairs()
  }
  const copies = [...plan.inlined]
    .filter(([unit]) => plan.converts(unit))
    .map(
      ([{ place }, lists]): Note => ({
        kind: "check",
        place,
        reason: `An imported list cannot be compiled where it is, and would beat later classes. Written out here: ${quoteAll([...lists.keys()])}.`,
        hint: "To share it again, move it to a file where it can be written with `tw`.",
      }),
    )
  return { drafts: [...drafts.values()], notes: [...plan.notes.values(), ...copies, ...notes] }
}

function notesOfKept({ root }: Workspace, plan: Plan): Note[] {
  const roots = new Set(plan.survey.units.map(({ refusal }) => refusal?.root))
  const kept = [...plan.survey.units, ...plan.strings.filter((unit) => roots.has(unit))]
  return kept.flatMap(({ place, refusal, isInHelper }): Note[] => {
    if (!refusal || isInHelper || !isInside(root, place.source.file)) return []
    const { reason, hint, root: first } = refusal
    return [{ kind: "left", place, reason, hint, cause: first?.place }]
  })
}

function notesOfAdditions({ definition, place }: ConversionUnit): Note[] {
  const { slots = [], variants = [] } = definition?.additions ?? {}
  const names = [...slots, ...new Map(variants).keys()]
  const reason = `The config used a slot or a variant without declaring it. Declared now, without classes: ${quoteAll(names)}.`
  const hint = "If it is a leftover, remove it together with its uses."
  return names.length > 0 ? [{ kind: "check", place, reason, hint }] : []
}

/** What was added to configs, and what the analysis cannot see. */
function generalNotes(converted: ConversionUnit[], layer: Layer): Note[] {
  const notes = converted.flatMap(notesOfAdditions)
  const shared = converted.find(
    ({ library, definition, place }) =>
      definition && library?.isTv && isPublished(place.source.file),
  )
  if (shared)
    notes.push({
      kind: "check",
      place: shared.place,
      reason:
        "Other packages may use this package's definitions, which no longer have `variantKeys`, `variants` and the rest of their config, and which `tv` cannot extend.",
      hint: "Read `options` and `defaults` there: `variantKeys` is `Object.keys(definition.options)`.",
    })
  const configured = converted.find(({ library }) => library?.merge === "custom")
  if (configured)
    notes.push({
      kind: "check",
      place: configured.place,
      reason:
        "The project configures its merger, and that config is not run. Where it dropped a utility for an unrelated one with a similar name, as `border-b-medium` for `border-red-500`, both now apply.",
      hint: "Look at the components that use your theme's own names.",
    })
  if (layer === "components" && converted[0])
    notes.push({
      kind: "check",
      place: converted[0].place,
      reason:
        "The project is on the components layer. There your rules in `@layer components`, and a parent's plain `space-y-4` or `*:p-1`, beat the classes that are now compiled.",
      hint: 'Set "layer": "utilities" in the "tailfold" key of package.json to keep their order.',
    })
  return notes
}

/** Converts cva, tailwind-variants, clsx and their kin, and the strings that have to follow them. */
export function convertClasses(workspace: Workspace): Conversion {
  const plan = new Plan(workspace, findUnits(workspace))
  const converted = (): ConversionUnit[] => plan.survey.units.filter(({ refusal }) => !refusal)
  if (converted().length === 0) return { drafts: [], notes: notesOfKept(workspace, plan) }
  const owner = findPackage(path.dirname(workspace.tailwind.loaded.entry))
  const merges = plan.survey.units.some(
    ({ library, isInHelper }) => library?.merge !== "none" && !isInHelper,
  )
  const switches = merges && !workspace.hasMacros && !owner.config.layer
  const layer = switches ? "utilities" : workspace.layer
  const { drafts, notes } = settle(workspace, plan, layer)
  const left = notesOfKept(workspace, plan)
  if (converted().length === 0) return { drafts: [], notes: left }
  const source = layer === workspace.layer ? undefined : workspace.source(owner.source.file)
  if (source) {
    const draft = new Draft(source)
    draft.replace({ start: 0, end: source.text.length }, withOptions(source, { layer }))
    drafts.push(draft)
  }
  return {
    drafts,
    notes: [...notes, ...generalNotes(converted(), layer), ...left],
    layer,
  }
}
