import type { Node } from "@babel/types"
import type { Script } from "../../../compiler/edit/script.js"
import {
  contains,
  displayPath,
  displayPlace,
  type Place,
  type Span,
} from "../../../compiler/errors/diagnostic.js"
import { Packages } from "../../../compiler/outside/packages.js"
import type { ClassFunction } from "../../../compiler/read/aliased/class-libraries.js"
import { scalarOf } from "../../../compiler/read/constants/constants.js"
import { isComponentFile } from "../../../compiler/read/markup/component.js"
import { placeOf } from "../../../compiler/read/reader.js"
import { ownerOf } from "../../../compiler/read/syntax/scope.js"
import {
  type Call,
  callOf,
  closest,
  isCall,
  isFunction,
  isMember,
  memberOf,
  spanOf,
  unwrap,
} from "../../../compiler/read/syntax/tree.js"
import { objectAt } from "../../shared/class-functions/objects.js"
import { type DefinitionCall, FunctionResolver } from "../../shared/class-functions/resolver.js"
import { compoundsOf } from "../../shared/class-functions/tv-additions.js"
import type { Workspace } from "../../shared/workspace.js"
import { keyOfPlace } from "../../shared/workspace.js"
import { vetDefinition } from "./write-definition.js"

export interface Refusal {
  reason: string
  hint?: string
  /** The unit that keeps this one, first in the chain. */
  root?: ConversionUnit
}

/** Code that is converted as a whole or not at all. */
export interface ConversionUnit {
  /** These become `cx()`, `variants()`, `tw` and a template inside `cx()`. */
  kind: "call" | "definition" | "string" | "template"
  place: Place
  library?: ClassFunction
  definition?: DefinitionCall
  /** Why it stays as it is. */
  refusal?: Refusal
  /** Whether it is part of a helper, and goes when the helper does. */
  isInHelper?: boolean
  /** The units that have to stay if this one does. */
  dependents: ConversionUnit[]
  /** Whether it is a call that does not merge, and stands in none that does. */
  isBare?: boolean
  /** Whether it is a string in a variable that has several uses. */
  isShared?: boolean
  /** Where the compounds of a `tv` definition are. */
  compounds?: Span[]
  /** A call's first argument, if it comes from elsewhere and strings follow it. */
  leadingValue?: Place
}

export interface Survey {
  units: ConversionUnit[]
  /** The keys of the calls of a definition whose props are all written out. */
  fixedCalls: Set<string>
}

const METADATA =
  "base slots variants variantKeys defaultVariants compoundVariants compoundSlots config extend"

const isLiteral = (node: Node): boolean => node.type === "StringLiteral" || Boolean(scalarOf(node))

const hasFixedProps = ({ arguments: [props] }: Call): boolean =>
  !props ||
  (objectAt(props)?.properties.every((each) => "value" in each && isLiteral(each.value)) ?? false)

class Surveyor {
  readonly fixedCalls = new Set<string>()
  /** What has to be noted of a definition, which may be in a file that is still to come. */
  readonly pending: [DefinitionCall, (unit: ConversionUnit) => void][] = []
  readonly #workspace: Workspace
  readonly #resolver: FunctionResolver
  readonly #packages = new Packages()

  constructor(workspace: Workspace) {
    this.#workspace = workspace
    this.#resolver = new FunctionResolver(workspace)
  }

  #definitionAt(script: Script, node: Node): DefinitionCall | undefined {
    const meaning = this.#resolver.meaningOf(script, node)
    return meaning?.kind === "definition" ? meaning : undefined
  }

  /** The package that is written with Tailwind and whose component gets a call's result as a prop. */
  #styledPackageOf(script: Script, call: Call): string | undefined {
    const element = closest(script.tree, call, ({ type }) => type === "JSXOpeningElement")
    const specifier =
      element?.type === "JSXOpeningElement" && this.#workspace.foreignImportOf(script, element)
    const kind = specifier ? this.#packages.kindOf(script.source.file, specifier) : undefined
    return kind?.hasUtilities ? kind.name : undefined
  }

  #vetCall(script: Script, call: Call, { isLite }: ClassFunction): Refusal | undefined {
    if (callOf(script.tree, call)) return { reason: "Its result is called with a config." }
    if (isLite && call.arguments.some(({ type }) => /^(?:Array|Object)Expression$/.test(type)))
      return { reason: "The lite clsx ignores arrays and objects, and `cx` does not." }
    const name = this.#styledPackageOf(script, call)
    const reason = `It hands its classes to \`${name}\`, whose own plain utilities would beat compiled ones.`
    return name === undefined ? undefined : { reason }
  }

  #describeCall(script: Script, call: Call, library: ClassFunction, unit: ConversionUnit): void {
    unit.refusal ??= this.#vetCall(script, call, library)
    unit.isBare = library.merge === "none"
    const [first, ...others] = call.arguments.map(unwrap)
    const isValue = first && (first.type === "Identifier" || isMember(first))
    if (isValue && library.merge !== "none" && others.some(({ type }) => type === "StringLiteral"))
      unit.leadingValue = placeOf(script, first)
  }

  #unitOf(script: Script, call: Call): ConversionUnit | undefined {
    const { tree, source } = script
    const library = this.#resolver.libraryAt(script, call.callee)
    if (!library || library.isMacro || library.role === "factory") return undefined
    const unit: ConversionUnit = {
      kind: "call",
      place: placeOf(script, call),
      library,
      dependents: [],
    }
    const lock = this.#workspace.whyReadOnly(source.file)
    const reason = lock ? `${displayPath(source.file)} ${lock}.` : library.refusal
    if (reason) unit.refusal = { reason }
    const owner = ownerOf(tree, call)
    if (isFunction(owner) && this.#resolver.libraryAt(script, owner))
      return { ...unit, isInHelper: true, refusal: { reason: "It is part of a helper." } }
    const definition = this.#definitionAt(script, call)
    if (!definition) {
      this.#describeCall(script, call, library, unit)
      return unit
    }
    Object.assign(unit, { kind: "definition", definition, library: definition.library })
    unit.refusal ??= vetDefinition(script, call, definition)
    if (library.isTv) unit.compounds = compoundsOf(script, call.arguments[0]).map(spanOf)
    for (const parent of definition.parents)
      if (parent) this.pending.push([parent, linkTo(unit, true)])
    return unit
  }

  /** Keeps the definitions that are used in ways that a compiled one would not serve. */
  #noteOtherUses(script: Script): void {
    const { tree, source } = script
    for (const id of METADATA.split(" ").flatMap((name) => tree.names.get(name) ?? [])) {
      const parent = tree.parents.get(id) as Node
      const isRead = isMember(parent) && parent.property === id && !parent.computed
      const definition = isRead && this.#definitionAt(script, parent.object)
      if (!definition) continue
      const reason = `${displayPlace(placeOf(script, parent))} reads its config.`
      const hint = "A tailfold definition has `options` and `defaults`."
      this.pending.push([definition, refuseWith({ reason, hint })])
    }
    // Markup cannot be migrated, and what it adds to a definition may not be known.
    for (const statement of isComponentFile(source.file) ? tree.program.body : []) {
      for (const { local } of statement.type === "ImportDeclaration" ? statement.specifiers : []) {
        const definition = this.#definitionAt(script, local)
        const reason = `${displayPath(source.file)} may use it in markup, which cannot be migrated.`
        if (definition) this.pending.push([definition, refuseWith({ reason })])
      }
    }
  }

  visit(script: Script): ConversionUnit[] {
    const units = new Map<Node, ConversionUnit>()
    for (const call of script.tree.calls) {
      const around = closest(script.tree, call, (node) => units.has(node))
      const outer = around && units.get(around)
      const unit = this.#unitOf(script, call)
      if (unit) {
        units.set(call, unit)
        if (outer?.kind !== "call" || unit.kind !== "call") continue
        linkTo(unit, true)(outer)
        unit.isBare &&= outer.isBare
        continue
      }
      const definition = isCall(call.callee) ? undefined : this.#definitionAt(script, call.callee)
      if (!definition) continue
      if (hasFixedProps(call) && !memberOf(script.tree, call))
        this.fixedCalls.add(keyOfPlace(placeOf(script, call)))
      // The strings of a definition that stays need the merger, also for callers that come later.
      if (outer?.kind === "call" && outer.library?.merge !== "none")
        this.pending.push([definition, linkTo(outer, false)])
    }
    this.#noteOtherUses(script)
    return [...units.values()]
  }
}

const linkTo =
  (dependent: ConversionUnit, isMutual: boolean) =>
  (unit: ConversionUnit): void => {
    unit.dependents.push(dependent)
    if (isMutual) dependent.dependents.push(unit)
  }

const refuseWith =
  (refusal: Refusal) =>
  (unit: ConversionUnit): void => {
    unit.refusal ??= refusal
  }

/** The calls of class-name libraries, each with what can be said of it without following classes. */
export function findUnits(workspace: Workspace): Survey {
  const surveyor = new Surveyor(workspace)
  const units = workspace.survey((script) => surveyor.visit(script))
  const byKey = new Map(units.map((unit) => [keyOfPlace(unit.place), unit]))
  for (const [definition, note] of surveyor.pending) {
    const unit = byKey.get(keyOfPlace(definition.place))
    if (unit) note(unit)
  }
  return { units, fixedCalls: surveyor.fixedCalls }
}

/** The innermost of some units, which are in the order of their file, that holds a span. */
export const unitAround = (units: ConversionUnit[], { start }: Span): ConversionUnit | undefined =>
  units.findLast(({ place }) => contains(place, { start, end: start + 1 }))
