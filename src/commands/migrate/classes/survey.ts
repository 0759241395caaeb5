import type { Node } from "@babel/types"
import { displayPath, displayPlace, type Place } from "../../../compiler/errors/diagnostic.js"
import { obtain } from "../../../compiler/maps.js"
import { isComponentFile } from "../../../compiler/read/component.js"
import { BASE_SLOT, isClassProp } from "../../../compiler/read/definition.js"
import { tokenize } from "../../../compiler/read/list.js"
import { ownerOf } from "../../../compiler/read/scope.js"
import { type Call, isCall, isFunction, isMember, literalKey } from "../../../compiler/read/tree.js"
import type { Script, Workspace } from "../workspace.js"
import { select, slotsOf } from "./definitions.js"
import { Evaluator } from "./evaluator.js"
import { Meetings } from "./meetings.js"
import { Renderer } from "./render.js"
import { gluesOf, placeOf, refuse, type Unit } from "./units.js"
import { type Definition, type Frame, get, keysOf, OPEN, optionsOf, type Value } from "./value.js"

/** Where the project's classes go, and which of them meet. */
export interface Survey {
  units: Unit[]
  definitions: Map<Unit, Definition>
  meetings: Meetings
}

const METADATA =
  /^(?:base|slots|variants|variantKeys|defaultVariants|compound(?:Variants|Slots)|config|extend)$/
const READERS = /^(?:includes|startsWith|endsWith|indexOf|match|replace|replaceAll|search)$/

/** The expressions whose text a node looks at, so that a compiled class would not do. */
function inspectedBy(node: Node): Node[] {
  if (node.type === "BinaryExpression" && /^[!=]==?$/.test(node.operator)) {
    const isEmpty = (side: Node): boolean =>
      /^(?:undefined|)$/.test(literalKey(side) ?? (side.type === "NullLiteral" ? "" : "-"))
    return isEmpty(node.left) || isEmpty(node.right) ? [] : [node.left, node.right]
  }
  if (node.type === "SwitchStatement") return [node.discriminant]
  if (node.type === "TemplateLiteral")
    return node.expressions.filter((_, index) => gluesOf(node, index).includes(true))
  if (!isMember(node)) return []
  if (node.computed) return [node.property]
  return READERS.test(literalKey(node.property) ?? "") ? [node.object] : []
}

/** The units whose text a value is made of. */
function unitsIn(value: Value): Unit[] {
  return optionsOf(value).flatMap((each) => {
    if (each.kind === "text") return [each.literal.unit]
    if (each.kind === "owned") return [each.unit]
    return each.kind === "join" || each.kind === "array" ? each.items.flatMap(unitsIn) : []
  })
}

/** The values inside an object such as `classNames={{ day: "p-2" }}`. */
function leavesOf(value: Value, depth = 3): Value[] {
  return optionsOf(value).flatMap((each) => {
    if (each.kind !== "object") return [each]
    return depth > 0 ? leavesOf(get(each, undefined), depth - 1) : []
  })
}

function wordsIn({ tree }: Script): string[] {
  return [...tree.parents.keys()].flatMap((node) => {
    if (node.type === "TemplateElement") return tokenize(node.value.raw)
    return node.type === "StringLiteral" ? tokenize(node.value) : []
  })
}

class Surveyor {
  readonly evaluator: Evaluator
  readonly renderer: Renderer
  readonly meetings: Meetings
  readonly definitions = new Map<Unit, Definition>()
  readonly #inspections = new Map<Node, Node[]>()
  readonly #calls: { frame: Frame; node: Node }[] = []
  /** Strings that also stand in a type, which the `string` that `tw` gives would not satisfy. */
  readonly #typed = new Set<string>()

  constructor(workspace: Workspace) {
    this.evaluator = new Evaluator(workspace)
    this.renderer = new Renderer(this.evaluator)
    this.meetings = new Meetings(workspace.tailwind, (value) => this.renderer.styledBy(value))
  }

  visit(script: Script): void {
    const { evaluator } = this
    const frame = evaluator.rootOf(script)
    if (isComponentFile(script.source.file)) this.#keepImported(script)
    for (const node of script.tree.parents.keys()) {
      if (node.type === "JSXElement") this.renderer.render(evaluator.evaluate(frame, node))
      else if (node.type === "TSLiteralType" && node.literal.type === "StringLiteral")
        this.#typed.add(node.literal.value)
      else if (isCall(node)) this.#call(frame, node)
      else if (isMember(node) && METADATA.test(literalKey(node.property, node.computed) ?? "")) {
        for (const each of optionsOf(evaluator.evaluate(frame, node.object)))
          if (each.kind === "definition")
            refuse(
              each.unit,
              `${displayPlace(placeOf({ script, node }))} reads its config.`,
              "A tailfold definition has `options` and `defaults`.",
            )
      }
      for (const inspected of inspectedBy(node)) {
        this.#inspect(frame, inspected)
        obtain(this.#inspections, ownerOf(script.tree, node), () => []).push(inspected)
      }
    }
  }

  /** The markup of a Vue, Svelte or Astro file is not read, so what it adds to a definition is not known. */
  #keepImported(script: Script): void {
    const { tree, source } = script
    const specifiers = tree.program.body.flatMap((each) =>
      each.type === "ImportDeclaration" ? each.specifiers : [],
    )
    for (const { local } of specifiers) {
      const value = this.evaluator.evaluate(this.evaluator.rootOf(script), local)
      if (value.kind === "definition")
        refuse(
          value.unit,
          `${displayPath(source.file)} may use it in markup, which cannot be migrated.`,
        )
    }
  }

  #call(frame: Frame, node: Call): void {
    const { evaluator } = this
    const callees = optionsOf(evaluator.evaluate(frame, node.callee))
    const isForeign = callees.every(({ kind }) => kind === "unknown" || kind === "external")
    if (isForeign && !evaluator.libraryAt(frame.script, node.callee)) {
      for (const each of evaluator.list(frame, node.arguments).flatMap(optionsOf))
        if (each.kind === "text") this.#keepText(each, placeOf({ script: frame.script, node }))
    }
    const matters = callees.some((each) =>
      each.kind === "external"
        ? /^\*$|createElement$/.test(each.name)
        : /^(?:library|definition|slot)$/.test(each.kind),
    )
    const owner = matters ? ownerOf(frame.script.tree, node) : undefined
    // The calls inside a helper go when the helper does.
    if (!owner || (isFunction(owner) && evaluator.libraryAt(frame.script, owner))) return
    const value = evaluator.evaluate(frame, node)
    if (value.kind === "definition") this.definitions.set(value.unit, value)
    else if (value.kind === "element") this.renderer.render(value)
    else this.#calls.push({ frame, node })
  }

  #inspect(frame: Frame, node: Node): void {
    for (const unit of unitsIn(this.evaluator.evaluate(frame, node)))
      refuse(unit, `${displayPlace(placeOf({ script: frame.script, node }))} reads its text.`)
  }

  #keepText(value: Value, place: Place): void {
    for (const unit of unitsIn(value))
      if (!unit.library)
        refuse(unit, `${displayPlace(place)} also uses it as something other than classes.`)
  }

  finish(): void {
    const { evaluator, meetings } = this
    for (const box of this.renderer.boxes) {
      const given = [box.classes]
      for (const key of keysOf(box.props).filter((each) => !isClassProp(each))) {
        if (/class/i.test(key)) given.push(...leavesOf(get(box.props, key)))
        else if (key !== "key")
          for (const leaf of leavesOf(get(box.props, key))) this.#keepText(leaf, box.place)
      }
      for (const { unit } of given.flatMap((each) => meetings.add(each))) {
        if (box.styledBy)
          refuse(
            unit,
            `${displayPlace(box.place)} hands its classes to \`${box.styledBy}\`, whose own plain utilities would beat compiled ones.`,
          )
      }
    }
    for (const box of this.renderer.boxes) meetings.addDescendants(box)

    // A call that reaches no element in sight is judged alone, after the mergers that may wrap it.
    const joins = this.#calls
      .flatMap(({ frame, node }) => optionsOf(evaluator.evaluate(frame, node)))
      .filter((each) => each.kind === "join")
    for (const join of joins.toSorted(
      (a, b) => Number(a.merge === "none") - Number(b.merge === "none"),
    ))
      if (!meetings.reached.has(join.call?.node)) meetings.add(join)
    for (const definition of this.definitions.values()) {
      const slots = slotsOf(definition)
      for (const slot of slots.length > 0 ? slots : [BASE_SLOT])
        meetings.add(select(definition, slot, [OPEN]), definition.merge === "none")
    }

    for (const frame of [...evaluator.frames])
      for (const node of this.#inspections.get(frame.owner as Node) ?? [])
        this.#inspect(frame, node)
    for (const { literal, unit } of meetings.pieces.values()) {
      if (unit.kind !== "literal") continue
      const attribute = literal.script.tree.parents.get(literal.node)
      const isClassAttribute =
        attribute?.type === "JSXAttribute" && isClassProp(String(attribute.name.name))
      if (!isClassAttribute && this.#typed.has(literal.text))
        refuse(unit, "A type names this string, and `tw` gives any `string`.")
      if (/`|\$\{|\\$/.test(literal.text)) refuse(unit, "It cannot be written as a raw template.")
    }
  }
}

export function survey(workspace: Workspace): Survey {
  const surveyor = new Surveyor(workspace)
  // Tailwind is much faster when it is asked about all the words at once.
  workspace.tailwind.learn(workspace.scripts().flatMap(wordsIn))
  for (const script of workspace.scripts()) surveyor.visit(script)
  surveyor.finish()
  const { evaluator, definitions, meetings } = surveyor
  return { units: [...evaluator.units.all.values()], definitions, meetings }
}
