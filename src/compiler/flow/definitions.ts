import type { Place } from "../errors/diagnostic.js"
import { obtain } from "../maps.js"
import { stepsInTvOrder } from "../read/aliased/tv-order.js"
import {
  BASE_SLOT,
  type Choice,
  CLASS_PROPS,
  type Key,
  toKey,
} from "../read/definitions/definition.js"
import { render, withClasses } from "./elements.js"
import type { Evaluator } from "./evaluate.js"
import { type CompiledList, UNDEFINED, UNKNOWN } from "./expression.js"
import { mergeObjects } from "./members.js"
import {
  anyOf,
  type Conditions,
  contentsOf,
  type DefinitionValue,
  native,
  optionsOf,
  primitivesOf,
  type Value,
} from "./value.js"

function parentsOf(
  evaluator: Evaluator,
  { expression, frame }: DefinitionValue,
): DefinitionValue[] {
  return expression.parents
    .flatMap((parent) => optionsOf(evaluator.evaluate(parent, frame)))
    .filter((parent) => parent.kind === "definition")
}

/** A definition and those of its ancestors that can be followed, nearest first. */
function familyOf(evaluator: Evaluator, start: DefinitionValue): DefinitionValue[] {
  const family = new Map([[start.expression, start]])
  for (const member of family.values())
    for (const parent of parentsOf(evaluator, member).reverse())
      if (!family.has(parent.expression)) family.set(parent.expression, parent)
  return [...family.values()]
}

const origins = new WeakMap<Choice, CompiledList>()

export const originOf = (choice: Choice): CompiledList =>
  obtain(origins, choice, () => ({ kind: "list", list: choice.list }))

function classesOf(
  evaluator: Evaluator,
  { expression, frame }: DefinitionValue,
  choice: Choice,
): Value {
  const imported = expression.imported.get(choice)
  return imported ? evaluator.evaluate(imported, frame) : originOf(choice)
}

const choicesOf = ({ expression }: DefinitionValue): Choice[] => expression.definition.steps.flat()

/** What a definition shows of its config, as `button.variants.size.sm`. Any list may be at any depth. */
export function configOf(evaluator: Evaluator, value: DefinitionValue): Value {
  const lists = familyOf(evaluator, value).flatMap((owner) =>
    choicesOf(owner).map((choice) => classesOf(evaluator, owner, choice)),
  )
  const config: Value = { kind: "object", keys: () => [], get: () => anyOf([config, ...lists]) }
  return config
}

/** Choices of which at most one applies, each with the definition that has it. */
type Step = { owner: DefinitionValue; choice: Choice }[]

/** The steps of a family, from its oldest member on, with the choices that are wanted. */
function stepsOfFamily(
  family: DefinitionValue[],
  isWanted: (choice: Choice) => boolean = () => true,
): Step[] {
  const [nearest, ...ancestors] = family as [DefinitionValue, ...DefinitionValue[]]
  const inherited = new Map(
    ancestors.flatMap((owner) => choicesOf(owner).map((choice) => [choice, owner])),
  )
  const definitions = family.toReversed().map(({ expression }) => expression.definition)
  const steps =
    definitions.at(-1)?.flavor === "tv"
      ? stepsInTvOrder(definitions)
      : definitions.flatMap(({ steps }) => steps)
  return steps.map((step) =>
    step.filter(isWanted).map((choice) => ({ owner: inherited.get(choice) ?? nearest, choice })),
  )
}

/** The steps of a definition, after one for each parent. */
function stepsOf(evaluator: Evaluator, value: DefinitionValue): Step[] {
  const { steps, flavor } = value.expression.definition
  if (flavor === "tv") return stepsOfFamily(familyOf(evaluator, value))
  const families = parentsOf(evaluator, value).map((parent) => familyOf(evaluator, parent))
  return [
    ...families.map((family) =>
      family.flatMap((owner) => choicesOf(owner).map((choice) => ({ owner, choice }))),
    ),
    ...steps.map((step) => step.map((choice) => ({ owner: value, choice }))),
  ]
}

function conditionsIn(evaluator: Evaluator, steps: Step[]): Conditions {
  const conditions: Conditions = new Map()
  for (const { owner, choice } of steps.flat())
    for (const origin of contentsOf(classesOf(evaluator, owner, choice)).origins)
      obtain(conditions, origin, () => []).push(choice.when)
  return conditions
}

/** Notes the order inside a definition, slot by slot. */
export function orderDefinition(evaluator: Evaluator, value: DefinitionValue): void {
  const { place } = value.expression.definition
  const all = stepsOf(evaluator, value)
  const slots = new Map<string, Value[][]>()
  const conditions = conditionsIn(evaluator, all)
  for (const [index, step] of all.entries()) {
    for (const { owner, choice } of step) {
      const classes = classesOf(evaluator, owner, choice)
      const items = obtain(slots, choice.slot, () => [])
      items[index] ??= []
      items[index].push(classes)
    }
  }
  for (const items of slots.values())
    evaluator.log.merge(
      items.filter(Boolean).map((of) => ({ kind: "any", of })),
      place,
      { conditions },
    )
  // With no `className` given, a styled component's lists still replace those of the one that it wraps.
  if (value.expression.styled) evaluator.call(value, [UNKNOWN], place)
}

/** The lists that a definition can give for some props, and then the props' own classes. */
function select(
  evaluator: Evaluator,
  family: DefinitionValue[],
  props: Value,
  slot: string,
  own: Value[],
  place: Place,
): Value {
  const known = new Map<string, Key[] | null>()
  const isWhole = family.every(
    (each) => parentsOf(evaluator, each).length === each.expression.parents.length,
  )
  const keysOf = (variant: string): Key[] | null => {
    const fallback = family.find(({ expression }) => expression.definition.defaults.has(variant))
    const given = primitivesOf(evaluator.member(props, variant))
    const isUnset = (each: unknown): boolean => each === undefined || each === ""
    // Releases of cva and tailwind-variants differ in what these select.
    if (
      family[0]?.expression.definition.flavor &&
      given?.some((each) => each === null || each === "")
    )
      return null
    // A parent that cannot be followed may have a default.
    if (!given || (!fallback && !isWhole && given.some(isUnset))) return null
    return given.map((each) =>
      toKey(isUnset(each) ? fallback?.expression.definition.defaults.get(variant) : each),
    )
  }
  const applies = ({ when }: Choice): boolean =>
    [...when].every(
      ([variant, keys]) =>
        obtain(known, variant, () => keysOf(variant))?.some((key) => keys.includes(key)) ?? true,
    )
  const steps = stepsOfFamily(family, (choice) => choice.slot === slot && applies(choice))
  const lists = steps.map((step) =>
    anyOf(step.map(({ owner, choice }) => classesOf(evaluator, owner, choice))),
  )
  const { callee, definition } = (family[0] as DefinitionValue).expression
  // `orderDefinition` notes the order among these.
  const items = isWhole ? lists : [UNKNOWN, ...lists]
  const selected: Value = {
    kind: "joined",
    items,
    isOrdered: true,
    place,
    conditions: evaluator.trace && conditionsIn(evaluator, steps),
  }
  return evaluator.join([selected, ...own], place, callee, definition.place)
}

/** The `class` and `className` of some props. A function stands for its result, as in React Aria. */
export function classPropsOf(evaluator: Evaluator, props: Value, place: Place): Value[] {
  return CLASS_PROPS.map((key) =>
    anyOf(
      optionsOf(evaluator.member(props, key)).map((each) =>
        each.kind === "closure" ? evaluator.call(each, [UNKNOWN], place) : each,
      ),
    ),
  )
}

function callStyled(
  evaluator: Evaluator,
  value: DefinitionValue,
  given: Value,
  place: Place,
): Value {
  const { styled } = value.expression
  const [tag, attrs] = [styled?.tag, styled?.attrs].map((each) =>
    evaluator.evaluate(each ?? UNDEFINED, value.frame),
  ) as [Value, Value]
  const props = mergeObjects(evaluator, [attrs, given])
  const own = [...classPropsOf(evaluator, attrs, place), ...classPropsOf(evaluator, given, place)]
  const className = select(evaluator, familyOf(evaluator, value), props, BASE_SLOT, own, place)
  const as = optionsOf(evaluator.member(props, "as")).filter(({ kind }) => kind !== "scalar")
  render(
    evaluator,
    withClasses(evaluator, { kind: "element", type: anyOf([tag, ...as]), props, place }, className),
  )
  return UNKNOWN
}

export function callDefinition(
  evaluator: Evaluator,
  value: DefinitionValue,
  props: Value,
  place: Place,
): Value {
  if (value.expression.styled)
    return evaluator.bounds.spend(() => callStyled(evaluator, value, props, place))
  const family = familyOf(evaluator, value)
  const own = classPropsOf(evaluator, props, place)
  const slots = [...new Set(family.flatMap(({ expression }) => expression.definition.slots))]
  if (slots.length === 0) return select(evaluator, family, props, BASE_SLOT, own, place)
  const slotOf = (slot: string): Value =>
    native(([inner = UNDEFINED], at) => {
      const classes = [...(slot === BASE_SLOT ? own : []), ...classPropsOf(evaluator, inner, at)]
      return select(evaluator, family, mergeObjects(evaluator, [props, inner]), slot, classes, at)
    })
  return {
    kind: "object",
    keys: () => slots,
    get: (key) => anyOf((key === undefined ? slots : [key]).map(slotOf)),
  }
}
