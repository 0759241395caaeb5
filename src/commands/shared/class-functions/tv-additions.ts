import type { Node } from "@babel/types"
import { knownValueIn } from "../../../compiler/read/conditions.js"
import { BASE_SLOT, CLASS_PROPS, isClassProp } from "../../../compiler/read/definition.js"
import type { Tree } from "../../../compiler/read/tree.js"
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

export const compoundsOf = (tree: Tree, config: Node | undefined): Node[] =>
  ["compoundVariants", "compoundSlots"].flatMap((key) => itemsAt(tree, valueAt(tree, config, key)))

const primitiveAt = (tree: Tree, node: Node): unknown =>
  (knownValueIn(tree, node) ?? { value: "" }).value

/** Each variant that a compound names, with a value that it tests for. */
export function testsOf(
  tree: Tree,
  config: Node | undefined,
): { variant: string; value: unknown }[] {
  return compoundsOf(tree, config)
    .flatMap((compound) => [...propertiesOf(tree, compound)])
    .filter(([key]) => !isClassProp(key) && key !== "slots")
    .flatMap(([variant, { value }]) =>
      itemsAt(tree, value).map((item) => ({
        variant,
        value: primitiveAt(tree, item),
      })),
    )
}

function slotsNamedIn(tree: Tree, config: Node | undefined, options: Node[]): string[] {
  const compounds = compoundsOf(tree, config)
  const lists = compounds.flatMap((each) => CLASS_PROPS.map((key) => valueAt(tree, each, key)))
  return [
    ...[...options, ...lists].flatMap((node) => [...propertiesOf(tree, node).keys()]),
    ...compounds
      .flatMap((each) => itemsAt(tree, valueAt(tree, each, "slots")))
      .flatMap((item) => (item.type === "StringLiteral" ? [item.value] : [])),
  ]
}

export function additionsOf(
  tree: Tree,
  config: Node | undefined,
  inherited: Declared[],
  isTv: boolean,
): { declared: Declared; additions: TvAdditions } {
  const entriesOf = (node: Node | undefined): [string, Node][] =>
    [...propertiesOf(tree, node)].map(([name, { value }]) => [name, value])
  const namesOf = (key: keyof Declared): string[] => [
    ...propertiesOf(tree, valueAt(tree, config, key)).keys(),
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

  const variants = entriesOf(valueAt(tree, config, "variants"))
  const options = variants.flatMap(([, value]) => entriesOf(value).map(([, list]) => list))
  const named = declared.slots.length > 0 ? slotsNamedIn(tree, config, options) : []
  additions.slots = add(
    "slots",
    named.filter((name) => name !== BASE_SLOT),
  )

  const tests = testsOf(tree, config)
  const mentions = [
    ...tests,
    ...entriesOf(valueAt(tree, config, "defaultVariants")).map(([variant, node]) => ({
      variant,
      value: primitiveAt(tree, node),
    })),
  ]
  for (const name of add(
    "variants",
    mentions.map(({ variant }) => variant),
  )) {
    const values = mentions.filter(({ variant, value }) => variant === name && value != null)
    additions.variants.set(name, [...new Set(values.map(({ value }) => String(value)))])
  }

  additions.falseDefaults = add("defaultVariants", [
    ...variants.flatMap(([name, value]) => (valueAt(tree, value, "false") ? [name] : [])),
    ...tests.flatMap(({ variant, value }) => (value === false ? [variant] : [])),
  ])
  return { declared, additions }
}
