import type { Library } from "../../../compiler/read/class-libraries.js"
import { BASE_SLOT, isClassProp } from "../../../compiler/read/definition.js"
import { mergeUnder } from "./calls.js"
import { refuse, type Unit } from "./units.js"
import {
  type Definition,
  type Guard,
  get,
  isUndefined,
  itemsOf,
  type Join,
  keysOf,
  keysSelectedBy,
  NOTHING,
  OPEN,
  objectOf,
  optionsOf,
  UNDEFINED,
  type Value,
  withDefault,
} from "./value.js"

/** Reads a call of `cva`, `tv`, `compose` or `variants`. */
export function define(unit: Unit, args: Value[]): Definition {
  const { role, isTv, merge } = unit.library as Library
  const [first = UNDEFINED, second = UNDEFINED] = args
  const isConfig = isTv || (args.length === 1 && first.kind === "object")
  const config = role === "compose" ? UNDEFINED : isConfig ? first : second
  const named =
    role === "compose" ? args : ["extend", "composes"].flatMap((key) => itemsOf(get(config, key)))
  const parents = named.filter((each) => each.kind === "definition")
  if (named.some((each) => each.kind !== "definition" && !isUndefined(each)))
    refuse(unit, "It builds on a definition, or spreads a config, that is not in this project.")
  for (const parent of parents) {
    parent.unit.relatives.add(unit)
    unit.relatives.add(parent.unit)
  }
  const base = role === "compose" ? NOTHING : isConfig ? get(config, "base") : first
  return {
    kind: "definition",
    unit,
    merge: isTv ? mergeUnder(second, merge) : merge,
    base,
    config,
    parents,
  }
}

/** A definition and its ancestors, oldest first. */
export function lineageOf(definition: Definition): Definition[] {
  return [...new Set([...definition.parents.flatMap(lineageOf), definition])]
}

export function slotsOf(definition: Definition): string[] {
  const owners = lineageOf(definition).filter(({ config }) => keysOf(config).includes("slots"))
  const slots = owners.flatMap(({ config }) => keysOf(get(config, "slots")))
  return owners.length > 0 ? [...new Set([BASE_SLOT, ...slots])] : []
}

/** The variants that a compound names, with the values that each may have. */
export function conditionsOf(compound: Value): [string, Value[]][] {
  return keysOf(compound)
    .filter((key) => !isClassProp(key) && key !== "slots")
    .map((key) => [key, itemsOf(get(compound, key))])
}

export const compoundsOf = ({ config }: Definition, key: string): Value[] =>
  itemsOf(get(config, key)).filter(({ kind }) => kind === "object")

/** The classes that a call gives for one slot, in the order in which its library joins them. */
export function select(
  definition: Definition,
  slot: string,
  props: Value[],
  call?: Join["call"],
): Join {
  const lineage = lineageOf(definition)
  const { isTv } = definition.unit.library as Library
  const hasSlots = slotsOf(definition).length > 0
  const subjects = new Map<string, object>()

  const selected = (variant: string): string[] | undefined => {
    const defaults = lineage.map(({ config }) => get(config, "defaultVariants"))
    const value = [...defaults, ...props].reduce(
      (fallback, each) => withDefault(get(each, variant), () => fallback),
      isTv ? { kind: "scalar", value: false } : UNDEFINED,
    )
    return keysSelectedBy(value)
  }
  const when = (owner: Definition, conditions: [string, string[]][], classes: Value): Value => {
    const guards: Guard[] = []
    for (const [variant, values] of conditions) {
      const keys = selected(variant)
      if (keys && !keys.some((key) => values.includes(key))) return NOTHING
      if (!subjects.has(variant)) subjects.set(variant, {})
      if (!keys?.every((key) => values.includes(key)))
        guards.push({ subject: subjects.get(variant), values })
    }
    const value: Value = { kind: "owned", unit: owner.unit, value: classes }
    return guards.length > 0 ? { kind: "guarded", guards, value } : value
  }
  const forSlot = (value: Value): Value => {
    if (hasSlots && value.kind === "object") return get(value, slot)
    return slot === BASE_SLOT ? value : NOTHING
  }

  const variantsOf = ({ config }: Definition): string[] => keysOf(get(config, "variants"))
  const bases = (owner: Definition): Value[] =>
    [slot === BASE_SLOT ? owner.base : NOTHING, get(get(owner.config, "slots"), slot)].map((each) =>
      when(owner, [], each),
    )
  const options = (owner: Definition, variant: string): Value[] => {
    const all = get(get(owner.config, "variants"), variant)
    if (all.kind !== "object") return [when(owner, [[variant, ["true"]]], forSlot(all))]
    return keysOf(all).map((key) => when(owner, [[variant, [key]]], forSlot(get(all, key))))
  }
  const compounds = (owner: Definition, key: string): Value[] =>
    compoundsOf(owner, key).flatMap((compound) => {
      const slots =
        key === "compoundSlots" &&
        keysSelectedBy({ kind: "any", of: itemsOf(get(compound, "slots")) })
      if (slots && !slots.includes(slot)) return []
      const conditions = conditionsOf(compound).flatMap(([variant, of]): [string, string[]][] => {
        const keys = keysSelectedBy({ kind: "any", of })
        return keys ? [[variant, keys]] : []
      })
      return ["class", "className"].map((prop) =>
        when(owner, conditions, slots ? get(compound, prop) : forSlot(get(compound, prop))),
      )
    })

  const compoundKeys = ["compoundVariants", "compoundSlots"]
  // tailwind-variants merges the configs, with the child's variants first. The others run each in turn.
  const steps = isTv
    ? [
        ...lineage.flatMap(bases),
        ...[...new Set(lineage.toReversed().flatMap(variantsOf))].flatMap((variant) =>
          lineage.flatMap((owner) => options(owner, variant)),
        ),
        ...compoundKeys.flatMap((key) => lineage.flatMap((owner) => compounds(owner, key))),
      ]
    : lineage.flatMap((owner) => [
        ...bases(owner),
        ...variantsOf(owner).flatMap((variant) => options(owner, variant)),
        ...compoundKeys.flatMap((key) => compounds(owner, key)),
      ])
  const given = ["class", "className"].map((prop) => get(props.at(-1) ?? OPEN, prop))
  return {
    kind: "join",
    merge: definition.merge,
    items: [...steps, ...given],
    unit: definition.unit,
    call,
  }
}

export function callDefinition(definition: Definition, props: Value, call: Join["call"]): Value {
  const slots = slotsOf(definition)
  if (slots.length === 0) return select(definition, BASE_SLOT, [props], call)
  const given = ["class", "className"].flatMap((prop) => optionsOf(get(props, prop)))
  if (given.some(({ kind }) => kind === "text" || kind === "join"))
    refuse(
      definition.unit,
      "A call gives it a `className` beside its slots. tailwind-variants ignores that, and tailfold adds it to `base`.",
      "Hand the classes to a slot, or remove them.",
    )
  return objectOf(slots.map((slot) => [slot, () => ({ kind: "slot", definition, slot, props })]))
}
