import { groupBy } from "../maps.js"
import { BASE_SLOT, type Choice, type OptionForm } from "../read/definitions/definition.js"
import type { DefinitionMacro } from "../read/definitions/definition-macro.js"
import { classesOf } from "../read/lists/list.js"
import { finishTerms, spaced } from "./classes.js"
import { arrayOf, type Code, js, literal, objectLiteral, printObject } from "./code.js"
import type { Runtime } from "./runtime.js"

// A `tv` definition keeps the shape of its config, with classes in place of the lists, because
// tailwind-variants reads that from a parent, and users read `variants` and `variantKeys`.

/** For each imported list, code for its classes. */
type Imported = Map<Choice, string>

function printList(choices: Choice[], imported: Imported): string {
  const terms = choices.map((choice) => {
    const code = imported.get(choice)
    return code ? [code] : spaced(classesOf(choice.list))
  })
  return finishTerms(terms).join("")
}

function printMap(choices: Choice[], imported: Imported): string {
  const slots = [...groupBy(choices, ({ slot }) => slot)]
  return printObject(slots.map(([slot, own]) => [slot, printList(own, imported)]))
}

/** A list, or a map from slots to lists. */
function printStyles(choices: Choice[], imported: Imported): string {
  const print = choices.every(({ slot }) => slot === BASE_SLOT) ? printList : printMap
  return print(choices, imported)
}

function printOption(choices: Choice[], imported: Imported, form?: OptionForm): string {
  if (form === "nothing") return "null"
  if (form === "map") return printMap(choices, imported)
  return form === "array" ? `[${printList(choices, imported)}]` : printStyles(choices, imported)
}

/** JSON would turn an `undefined` in an array into `null`. */
function printConditions([choice]: Choice[]): [string, string][] {
  return [...(choice?.written ?? [])].map(([variant, value]) => [
    variant,
    Array.isArray(value) ? `[${value.map(literal).join(", ")}]` : literal(value),
  ])
}

export function generateTv(runtime: Runtime, macro: DefinitionMacro, imported: Imported): Code {
  const { steps, slots, options, defaults, forms, tvRelease } = macro.definition
  const parts = groupBy(steps.flat(), ({ part }) => part)
  const bases = groupBy(parts.get("base") ?? [], ({ slot }) => slot)
  const printBase = (slot: string): string => printList(bases.get(slot) ?? [], imported)

  const variants = [...options].map(([variant, keys]): [string, string] => {
    const byKey = groupBy(parts.get("variants") ?? [], ({ when }) => when.get(variant)?.[0])
    const lists = keys.map((key): [string, string] => [
      key,
      printOption(byKey.get(key) ?? [], imported, forms?.get(variant)?.get(key)),
    ])
    return [variant, printObject(lists)]
  })
  // The choices of one compound share their conditions.
  const compoundsIn = (part: Choice["part"]): Choice[][] => [
    ...groupBy(parts.get(part) ?? [], ({ when }) => when).values(),
  ]
  const compounds = compoundsIn("compoundVariants").flatMap((choices) =>
    [...groupBy(choices, ({ isArray }) => isArray)].map(([isArray, own]) =>
      printObject([
        ...printConditions(own),
        ["class", printOption(own, imported, isArray ? "array" : undefined)],
      ]),
    ),
  )
  const compoundSlots = compoundsIn("compoundSlots").flatMap((choices) =>
    [...groupBy(choices, ({ slot }) => slot)].map(([slot, own]) =>
      printObject([
        ...printConditions(choices),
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
  return js`/* @__PURE__ */ ${runtime.helper("tv")}(${config}, ${arrayOf(macro.parents)}${tvRelease === undefined ? "" : `, ${tvRelease}`})`
}
