import type { Node } from "@babel/types"
import type { Script } from "../../../compiler/edit/script.js"
import { knownValueIn } from "../../../compiler/read/constants/conditions.js"
import {
  BASE_SLOT,
  CLASS_PROPS,
  isClassProp,
} from "../../../compiler/read/definitions/definition.js"
import { itemsAt, propertiesOf, valueAt } from "./objects.js"

/** The names under three keys of a config. */
export type Declared = Record<"slots" | "variants" | "defaultVariants", string[]>

/** What tailwind-variants takes for granted, and `variants` has to be told. */
export interface TvAdditions {
  /** Slots that get classes without being declared. */
  slots: string[]
  /** Variants that only a compound or a default names, each with its options. */
  variants: Map<string, string[]>
  /** Variants without a default that have classes for `false`, which an unset one counts as. */
  falseDefaults: string[]
}

export const compoundsOf = (script: Script, config: Node | undefined): Node[] =>
  ["compoundVariants", "compoundSlots"].flatMap((key) =>
    itemsAt(script, valueAt(script, config, key)),
  )

const primitiveAt = (script: Script, node: Node): unknown =>
  (knownValueIn(script.tree, node) ?? { value: "" }).value

/** Each variant that a compound names, with a value that it tests for. */
export function testsOf(
  script: Script,
  config: Node | undefined,
): { variant: string; value: unknown }[] {
  return compoundsOf(script, config)
    .flatMap((compound) => [...propertiesOf(script, compound)])
    .filter(([key]) => !isClassProp(key) && key !== "slots")
    .flatMap(([variant, value]) =>
      itemsAt(script, value).map((item) => ({
        variant,
        value: primitiveAt(script, item),
      })),
    )
}

function slotsNamedIn(script: Script, config: Node | undefined, options: Node[]): string[] {
  const compounds = compoundsOf(script, config)
  const lists = compounds.flatMap((each) => CLASS_PROPS.map((key) => valueAt(script, each, key)))
  return [
    ...[...options, ...lists].flatMap((node) => [...propertiesOf(script, node).keys()]),
    ...compounds
      .flatMap((each) => itemsAt(script, valueAt(script, each, "slots")))
      .flatMap((item) => (item.type === "StringLiteral" ? [item.value] : [])),
  ]
}

export function additionsOf(
  script: Script,
  config: Node | undefined,
  inherited: Declared[],
  isTv: boolean,
): { declared: Declared; additions: TvAdditions } {
  const namesOf = (key: keyof Declared): string[] => [
    ...propertiesOf(script, valueAt(script, config, key)).keys(),
    ...inherited.flatMap((parent) => parent[key]),
  ]
  const declared: Declared = {
    slots: namesOf("slots"),
    variants: namesOf("variants"),
    defaultVariants: namesOf("defaultVariants"),
  }
  const additions: TvAdditions = { slots: [], variants: new Map(), falseDefaults: [] }
  if (!isTv) return { declared, additions }
  const add = (key: keyof Declared, names: string[]): string[] => {
    const added = [...new Set(names)].filter((name) => !declared[key].includes(name))
    declared[key].push(...added)
    return added
  }

  const variants = [...propertiesOf(script, valueAt(script, config, "variants"))]
  const options = variants.flatMap(([, value]) => [...propertiesOf(script, value).values()])
  const named = declared.slots.length > 0 ? slotsNamedIn(script, config, options) : []
  additions.slots = add(
    "slots",
    named.filter((name) => name !== BASE_SLOT),
  )

  const tests = testsOf(script, config)
  const mentions = [
    ...tests,
    ...[...propertiesOf(script, valueAt(script, config, "defaultVariants"))].map(
      ([variant, node]) => ({
        variant,
        value: primitiveAt(script, node),
      }),
    ),
  ]
  for (const name of add(
    "variants",
    mentions.map(({ variant }) => variant),
  )) {
    const values = mentions.filter(({ variant, value }) => variant === name && value != null)
    additions.variants.set(name, [...new Set(values.map(({ value }) => String(value)))])
  }

  additions.falseDefaults = add("defaultVariants", [
    ...variants.flatMap(([name, value]) => (valueAt(script, value, "false") ? [name] : [])),
    ...tests.flatMap(({ variant, value }) => (value === false ? [variant] : [])),
  ])
  return { declared, additions }
}
