import type { Edit } from "../../../compiler/edit/edits.js"
import { displayPlace, type Place } from "../../../compiler/errors/diagnostic.js"
import { obtain } from "../../../compiler/maps.js"
import { placeOf } from "../../../compiler/read/reader.js"
import type { Workspace } from "../../shared/workspace.js"
import { keyOfPlace } from "../../shared/workspace.js"
import type { Note } from "../conversion.js"
import { inlineList, sharedListAt } from "./inline.js"
import { isOnlyUsedIn, stringUnitOf } from "./strings.js"
import { type ConversionUnit, type Refusal, type Survey, unitAround } from "./units.js"
import { literalAt, type Respelling } from "./write-literal.js"

/** A change to the tokens of one literal, for the sake of a unit. */
interface Revision {
  place: Place
  respelling: Respelling
  unit: ConversionUnit | undefined
}

/** What to convert, and the small repairs that keep the look. It starts from every call. */
export class Plan {
  readonly survey: Survey
  /** The files whose edits have changed since they were last written. */
  readonly staleFiles = new Set<string>()
  /** The strings that are compiled for the sake of what they meet. */
  readonly wanted = new Set<ConversionUnit>()
  readonly revisions = new Map<string, Map<number, Revision>>()
  /** For a call of a definition, the utilities that won there by their place in the stylesheet. */
  readonly restated = new Map<string, { place: Place; names: Set<string> }>()
  /** For a definition, the imported lists that are written out in it, by their names. */
  readonly inlined = new Map<ConversionUnit, Map<string, Edit[]>>()
  /** What the repairs have done, by the key of their place and their subject. */
  readonly notes = new Map<string, Note>()
  readonly #workspace: Workspace
  readonly #calls = new Map<string, ConversionUnit[]>()
  readonly #strings = new Map<string, ConversionUnit[]>()

  constructor(workspace: Workspace, survey: Survey) {
    this.#workspace = workspace
    this.survey = survey
    for (const unit of survey.units) {
      obtain(this.#calls, unit.place.source.file, () => []).push(unit)
      this.staleFiles.add(unit.place.source.file)
    }
    for (const unit of survey.units.filter(({ refusal }) => refusal)) this.#keepDependents(unit)
  }

  unitsIn(file: string): ConversionUnit[] {
    return [...(this.#calls.get(file) ?? []), ...(this.#strings.get(file) ?? [])]
  }

  get strings(): ConversionUnit[] {
    return [...this.#strings.values()].flat()
  }

  /** The innermost call or definition around a place. */
  callAt(place: Place): ConversionUnit | undefined {
    return unitAround(this.#calls.get(place.source.file) ?? [], place)
  }

  converts(unit: ConversionUnit | undefined): unit is ConversionUnit & { refusal: undefined } {
    return unit !== undefined && !unit.refusal && (Boolean(unit.library) || this.wanted.has(unit))
  }

  /** The converted call, definition or string that a place is in. */
  ownerAt(place: Place): ConversionUnit | undefined {
    const string = unitAround(this.#strings.get(place.source.file) ?? [], place)
    return [string, this.callAt(place)].find((unit) => this.converts(unit))
  }

  #keepDependents(unit: ConversionUnit): void {
    const reason = `It goes with the call at ${displayPlace(unit.place)}, which stays.`
    for (const each of unit.dependents)
      this.keep(each, { reason, root: unit.refusal?.root ?? unit })
  }

  /** Leaves a unit as it is. */
  keep(unit: ConversionUnit, refusal: Refusal): void {
    if (unit.refusal) return
    unit.refusal = refusal
    this.staleFiles.add(unit.place.source.file)
    this.#keepDependents(unit)
  }

  /** The unit that would compile a plain string. Inside a call that stays, it is that call. */
  stringAt(place: Place): ConversionUnit | undefined {
    const { file } = place.source
    const strings = obtain(this.#strings, file, () => [])
    const call = this.callAt(place)
    const known = call?.refusal ? call : unitAround(strings, place)
    if (known) return known
    const script = this.#workspace.peek(file)
    const literal = script && literalAt(script.tree, place)
    if (!literal) return undefined
    const unit = stringUnitOf(script, literal, this.#calls.get(file) ?? [])
    const lock = this.#workspace.whyReadOnly(file)
    if (lock) unit.refusal = { reason: `Its file ${lock}.` }
    strings.push(unit)
    return unit
  }

  /** Has a plain string compiled, and tells whether it can be. */
  compile(place: Place): boolean {
    const unit = this.stringAt(place)
    if (!unit || unit.refusal) return false
    if (!this.wanted.has(unit)) this.staleFiles.add(place.source.file)
    this.wanted.add(unit)
    return true
  }

  /** Respells a token, unless code other than `unit` and the definitions beside it would see that. */
  revise(place: Place, token: string, spelling: string, unit: ConversionUnit | undefined): boolean {
    const { file } = place.source
    const script = this.#workspace.whyReadOnly(file) ? undefined : this.#workspace.peek(file)
    const literal = script && literalAt(script.tree, place)
    if (!literal) return false
    const users = this.unitsIn(file).filter((each) => each.definition && this.converts(each))
    const spans = [unit, ...users].flatMap((each) => each?.place ?? [])
    if (unit && !isOnlyUsedIn(script.tree, literal, spans)) return false
    const whole = placeOf(script, literal)
    const revisions = obtain(this.revisions, file, () => new Map())
    const created: Revision = { place: whole, respelling: new Map(), unit }
    const { respelling } = obtain(revisions, whole.start, () => created)
    if (respelling.get(token) !== spelling) this.staleFiles.add(file)
    respelling.set(token, spelling)
    return true
  }

  /** Copies the imported list that holds a string into a definition, and tells whether it could. */
  inline(definition: ConversionUnit, place: Place): boolean {
    const { file } = definition.place.source
    const [home, script] = [place.source.file, file].map((each) => this.#workspace.peek(each))
    const list = home && sharedListAt(home, place)
    const edits = list && script ? inlineList(script, definition.place, list) : []
    if (!list || edits.length === 0) return false
    const known = obtain(this.inlined, definition, () => new Map())
    // If the string still arrives after an earlier copy, it has another way in.
    if (known.has(list.name)) return this.staleFiles.has(file)
    known.set(list.name, edits)
    this.staleFiles.add(file)
    return true
  }

  restate(place: Place, name: string): void {
    const { names } = obtain(this.restated, keyOfPlace(place), () => ({
      place,
      names: new Set<string>(),
    }))
    if (!names.has(name)) this.staleFiles.add(place.source.file)
    names.add(name)
  }

  /** Takes back the repairs, since the units that needed them may no longer be converted. */
  forgetRepairs(): void {
    const places = [...this.wanted, ...this.restated.values()].map(({ place }) => place)
    for (const [file, revisions] of this.revisions) {
      for (const [start, { respelling, unit }] of revisions) {
        if (unit?.library && !unit.refusal && ![...respelling.values()].includes("")) continue
        revisions.delete(start)
        this.staleFiles.add(file)
      }
    }
    for (const { source } of places) this.staleFiles.add(source.file)
    for (const repairs of [this.wanted, this.restated, this.notes]) repairs.clear()
  }
}
