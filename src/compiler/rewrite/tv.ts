import { obtain } from "../maps.js"
import { BASE_SLOT, type Choice, type Key } from "../read/definition.js"
import type { DefinitionMacro } from "../read/definition-macro.js"
import { classesOf } from "../read/list.js"
import { finishTerms, guard, spaced } from "./classes.js"
import { type Code, joinCode, js, literal, objectLiteral, propertyKey } from "./code.js"
import type { Runtime } from "./runtime.js"

// A `tv` definition keeps the shape of its config, with classes in place of the lists, because
// tailwind-variants reads that from a parent, and users read `variants` and `variantKeys`.

/** For each imported list, code for its classes. */
type Imported = Map<Choice, string>

function groupBy<Group>(
  choices: Choice[],
  groupOf: (choice: Choice) => Group,
): Map<Group, Choice[]> {
  const groups = new Map<Group, Choice[]>()
  for (const choice of choices) obtain(groups, groupOf(choice), () => []).push(choice)
  return groups
}

const printObject = (fields: [string, string][]): string =>
  `{ ${fields.map(([name, code]) => `${propertyKey(name)}: ${code}`).join(", ")} }`

function printList(choices: Choice[], imported: Imported): string {
  const terms = choices.map((choice) => {
    const code = imported.get(choice)
    return code ? [code] : spaced(classesOf(choice.list))
  })
  return finishTerms(terms).join("")
}

/** A list, or a map from slots to lists. */
function printStyles(choices: Choice[], imported: Imported): string {
  if (choices.every(({ slot }) => slot === BASE_SLOT)) return printList(choices, imported)
  const slots = [...groupBy(choices, ({ slot }) => slot)]
  return printObject(slots.map(([slot, own]) => [slot, printList(own, imported)]))
}

function printConditions(when: Choice["when"]): [string, string][] {
  const toValue = (key: Key): unknown => (key === "true" || key === "false" ? key === "true" : key)
  return [...when].map(([variant, keys]) => {
    const values = keys.filter((key) => typeof key === "string").map(toValue)
    return [variant, literal(values.length === 1 ? values[0] : values)]
  })
}

export function generateTv(runtime: Runtime, macro: DefinitionMacro, imported: Imported): Code {
  const { steps, slots, options, defaults } = macro.definition
  const parts = groupBy(steps.flat(), ({ part }) => part)
  const bases = groupBy(parts.get("base") ?? [], ({ slot }) => slot)
  const printBase = (slot: string): string => printList(bases.get(slot) ?? [], imported)

  const variants = [...options].map(([variant, keys]): [string, string] => {
    const byKey = groupBy(parts.get("variants") ?? [], ({ when }) => when.get(variant)?.[0])
    const lists = keys.map((key): [string, string] => [
      key,
      printStyles(byKey.get(key) ?? [], imported),
    ])
    return [variant, printObject(lists)]
  })
  // The choices of one compound share their conditions.
  const compoundsIn = (part: Choice["part"]): [Choice["when"], Choice[]][] => [
    ...groupBy(parts.get(part) ?? [], ({ when }) => when),
  ]
  const compounds = compoundsIn("compoundVariants").map(([when, choices]) =>
    printObject([...printConditions(when), ["class", printStyles(choices, imported)]]),
  )
  const compoundSlots = compoundsIn("compoundSlots").flatMap(([when, choices]) =>
    [...groupBy(choices, ({ slot }) => slot)].map(([slot, own]) =>
      printObject([
        ...printConditions(when),
        ["slots", literal([slot])],
        ["class", printList(own, imported)],
      ]),
    ),
  )
  // Unlike `base`, `slots.base` would take the place of a parent's base.
  const ownSlots = slots.filter((slot) => slot !== BASE_SLOT || macro.definition.hasBaseSlot)
  const config = printObject([
    ["base", printBase(BASE_SLOT)],
    [
      "slots",
      slots.length > 0 ? printObject(ownSlots.map((slot) => [slot, printBase(slot)])) : "null",
    ],
    ["variants", printObject(variants)],
    ["defaultVariants", objectLiteral(defaults)],
    ["compoundVariants", `[${compounds.join(", ")}]`],
    ["compoundSlots", `[${compoundSlots.join(", ")}]`],
  ])
  return js`/* @__PURE__ */ ${runtime.helper("tv")}(${config}, [${joinCode(macro.parents.map(guard), ", ")}])`
}
