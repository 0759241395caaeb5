import type { Choice, Definition } from "../definitions/definition.js"

/**
 * The steps of a definition and its ancestors, oldest first, in tailwind-variants' order. It merges the
 * configs, so a parent's options replace the child's base, and the child's variants come first.
 */
export function stepsInTvOrder(lineage: Definition[]): Choice[][] {
  const stepsOf = ({ steps }: Definition, part: Choice["part"]): Choice[][] =>
    steps.filter(([first]) => first !== undefined && first.part === part)
  const all = (part: Choice["part"]): Choice[][] => lineage.flatMap((each) => stepsOf(each, part))

  // The first definition to have slots puts its base before those of its ancestors.
  const firstWithSlots = lineage.find(({ slots }) => slots.length > 0)
  const bases = [...new Set([firstWithSlots ?? [], lineage].flat())]
  const variants = new Set(lineage.toReversed().flatMap(({ options }) => [...options.keys()]))
  const options = all("variants")
  return [
    ...bases.flatMap((each) => stepsOf(each, "base")),
    ...[...variants].flatMap((name) => options.filter(([first]) => first?.when.has(name))),
    ...all("compoundVariants"),
    ...all("compoundSlots"),
  ]
}
