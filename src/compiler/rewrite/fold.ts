import type { Node } from "@babel/types"
import { unlessInvalid } from "../errors/tailfold-error.js"
import { LIMITS } from "../limits.js"
import { isSettled } from "../read/constants/changes.js"
import { type Primitive, primitiveOf, resolve } from "../read/constants/constants.js"
import { BASE_SLOT, type Choice, type Definition, toKey } from "../read/definitions/definition.js"
import { fixedLists } from "../read/lists/classes.js"
import { classesOf } from "../read/lists/list.js"
import type { Reading } from "../read/read-program.js"
import { type Reader, spend } from "../read/reader.js"
import { isConstant, referencesTo, variableOf } from "../read/syntax/scope.js"
import { type Call, callOf, literalKey, memberOf, unwrap } from "../read/syntax/tree.js"

type Props = Map<string, Primitive>

function settledValueOf(reader: Reader, node: Node): { value: Primitive } | undefined {
  const macro = reader.macros.get(resolve(reader, node))
  const lists = macro?.kind === "classes" ? fixedLists(macro.classes) : undefined
  const known = lists
    ? { value: lists.map(classesOf).filter(Boolean).join(" ") }
    : primitiveOf(reader, node)
  return known && isSettled(reader.tree, node) ? known : undefined
}

function literalProps(reader: Reader, { arguments: [argument, extra] }: Call): Props | undefined {
  const object = argument && unwrap(argument)
  if (!object) return new Map()
  if (extra || object.type !== "ObjectExpression") return undefined
  const props: Props = new Map()
  for (const property of object.properties) {
    if (property.type !== "ObjectProperty") return undefined
    const [name, known] = [
      literalKey(property.key, property.computed),
      settledValueOf(reader, property.value),
    ]
    if (name === undefined || !known) return undefined
    props.set(name, known.value)
  }
  return props
}

const isSet = (value: Primitive): boolean => value !== undefined && value !== ""

function extraClasses(props: Props): Primitive[] {
  return [props.get("class"), props.get("className")].filter((value) => value && value !== true)
}

function applies({ when, written }: Choice, props: Props, asGiven: Props): boolean {
  if (written)
    return [...written].every(([name, value]) => [value].flat().includes(asGiven.get(name)))
  for (const [name, keys] of when) if (!keys.includes(toKey(props.get(name)))) return false
  return true
}

/** Nothing if an imported list is among the chosen, since that is only known at run time. */
function select(
  lineage: Definition[],
  slot: string,
  given: Props[],
  extra: Primitive[],
): string | undefined {
  const props: Props = new Map(lineage.flatMap(({ defaults }) => [...defaults]))
  // To a compound of cva, an empty string is a value like any other.
  const asGiven = new Map(props)
  for (const [name, value] of given.flatMap((each) => [...each])) {
    if (isSet(value)) props.set(name, value)
    if (value !== undefined) asGiven.set(name, value)
  }
  const chosen = lineage
    .flatMap(({ steps }) => steps.flat())
    .filter((choice) => choice.slot === slot && applies(choice, props, asGiven))
  const classes = chosen.map(({ list }) => classesOf(list))
  return classes.includes("") ? undefined : [...classes, ...extra].join(" ")
}

function foldCall(
  reader: Reader,
  lineage: Definition[],
  call: Call,
): [Node, string | undefined] | undefined {
  const props = literalProps(reader, call)
  if (!props) return undefined
  for (const { steps } of lineage)
    spend(
      reader,
      call,
      steps.reduce((sum, { length }) => sum + length + 1, 0),
    )
  const slots = lineage.flatMap((definition) => definition.slots)
  if (slots.length === 0) return [call, select(lineage, BASE_SLOT, [props], extraClasses(props))]

  const member = memberOf(reader.tree, call)
  const slot = member && literalKey(member.property, member.computed)
  const slotCall = member && callOf(reader.tree, member)
  const slotProps = slotCall && literalProps(reader, slotCall)
  if (!slotProps || slot === undefined || !slots.includes(slot)) return undefined
  const extra = [...(slot === BASE_SLOT ? extraClasses(props) : []), ...extraClasses(slotProps)]
  return [slotCall, select(lineage, slot, [props, slotProps], extra)]
}

/** The result of each call with literal props to a definition in the same file. */
export function foldCalls({ reader, macros }: Reading): Map<Node, string> {
  const { tree } = reader
  const folded = new Map<Node, string>()
  reader.steps = 0
  for (const macro of macros) {
    if (macro.kind !== "definition" || macro.styled || !macro.lineage) continue
    const { lineage } = macro
    // The libraries have rules of their own for what a child hands to its parents.
    const inherits = lineage.length > 1
    if (lineage.some(({ flavor }) => flavor === "tv" || (flavor && inherits))) continue
    const binding = variableOf(tree, macro.node)
    if (!isConstant(binding)) continue
    for (const reference of referencesTo(tree, binding)) {
      const call = callOf(tree, reference)
      if (reader.steps > LIMITS.steps) return folded
      // Props that are past the reader's limits are simply left to run time.
      const [node, classes] = unlessInvalid(() => call && foldCall(reader, lineage, call)) ?? []
      if (node && classes !== undefined) folded.set(node, classes)
    }
  }
  return folded
}
