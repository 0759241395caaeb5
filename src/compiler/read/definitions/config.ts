import type { Node } from "@babel/types"
import { compact } from "../compact.js"
import { decide, resolveDecided } from "../constants/conditions.js"
import {
  entriesOf,
  itemsOf,
  joinLiterals,
  type ObjectEntry,
  resolve,
} from "../constants/constants.js"
import { readLevel } from "../lists/level.js"
import { classesOf, createList, type NameBasis, STEPS_PER_LIST } from "../lists/list.js"
import { declarationPath, hashName, usePath } from "../lists/name.js"
import { placeOf, type Reader, report, spend } from "../reader.js"
import { checkBorrowed } from "./borrowed.js"
import { isImported, readConfigList } from "./config-list.js"
import { isClassObject, readEntries, readItems, readNames, readPrimitive } from "./config-values.js"
import {
  BASE_SLOT,
  type Choice,
  CLASS_PROPS,
  type Definition,
  type Flavor,
  type ImportedList,
  type Key,
  toKey,
} from "./definition.js"

interface Context {
  reader: Reader
  root: Node
  basis: NameBasis
  definition: Definition
  imported: Map<Choice, ImportedList>
  /** The slots of the ancestors in this file. */
  inheritedSlots: string[]
}

type Conditions = Choice["when"]

/** A name that every props object already has could never be told from an unset prop. */
function isUsable(reader: Reader, name: string, key: Node, kind: string): boolean {
  const taken = name in Object.prototype || (kind === "variant" && CLASS_PROPS.includes(name))
  if (taken)
    report(
      reader,
      key,
      `\`${name}\` cannot be the name of a ${kind}, because it already has a meaning.`,
      "Choose another name.",
    )
  return !taken
}

/** The choices of one value, by step. An imported list parts the text around it into steps. */
type Steps = Choice[][]

/** Lays the steps of values side by side that never meet: other options, or other slots. */
function sideBySide(values: Steps[]): Steps {
  const steps: Steps = [[]]
  for (const value of values)
    for (const [index, choices] of value.entries()) {
      steps[index] ??= []
      steps[index].push(...choices)
    }
  return steps
}

function addSteps({ definition }: Context, part: Choice["part"], values: Steps[]): void {
  for (const step of sideBySide(values)) {
    for (const choice of step) choice.part = part
    definition.steps.push(compact(step))
  }
}

function chooseImported(
  { reader, root, basis, definition, imported }: Context,
  value: ImportedList,
  when: Conditions,
  slots: string[],
): Choice[] {
  checkBorrowed(reader, root, value.node)
  for (const variant of when.keys())
    definition.importedLists?.set(variant, placeOf(reader, value.node))
  return slots.map((slot) => {
    spend(reader, value.node, STEPS_PER_LIST)
    const choice = { list: createList(reader, { text: "", spans: [] }, basis), slot, when }
    imported.set(choice, value)
    return choice
  })
}

/** The choices of one list, from the step that is being read on. */
function choose(context: Context, node: Node, when: Conditions, slots = [BASE_SLOT]): Steps {
  const { reader, root, basis, definition } = context
  return readConfigList(reader, node, root).map((part, index) => {
    if ("imported" in part) return chooseImported(context, { node: part.imported }, when, slots)
    return slots
      .map((slot) => {
        spend(reader, node, STEPS_PER_LIST)
        const position = `${basis.position} ${definition.steps.length + index} ${slot}`
        const literal = joinLiterals(reader, node, [part], "")
        return { list: createList(reader, literal, { ...basis, position }), slot, when }
      })
      .filter(({ list }) => classesOf(list) !== "")
  })
}

/** The choices of a value that is either a list, or a map from slots to lists. */
function chooseBySlot(context: Context, written: Node, when: Conditions): Steps {
  const { reader, definition, inheritedSlots } = context
  const node = decide(reader, written)
  // cva has no slots, so there an object is always clsx's.
  if (definition.flavor?.startsWith("cva")) return choose(context, node, when)
  if (isImported(reader, node)) {
    const slots = [...new Set([BASE_SLOT, ...inheritedSlots, ...definition.slots])]
    return [chooseImported(context, { node, slots }, when, slots)]
  }
  const entries = entriesOf(reader, node)
  if (!entries || isClassObject(reader, entries)) return choose(context, node, when)
  return sideBySide(
    [...entries].map(([slot, { key, value }]) => {
      definition.mentions.push({ slot, place: placeOf(reader, key) })
      return choose(context, value, when, [slot])
    }),
  )
}

function readVariant(context: Context, name: string, written: Node): void {
  const { reader, definition } = context
  const node = decide(reader, written)
  if (isImported(reader, node))
    report(
      reader,
      node,
      "The options of a variant must be known at build time, and this value is imported.",
      "Name each option, as in { solid: colors.solid }. For a boolean's list, write { true: list }.",
    )
  const isShorthand = !definition.flavor && resolve(reader, node).type !== "ObjectExpression"
  const options = isShorthand
    ? new Map([["true", { value: node }]])
    : readEntries(reader, node, "A variant")
  definition.options.set(name, [...options.keys()])
  addSteps(
    context,
    "variants",
    [...options].map(([key, { value }]) => chooseBySlot(context, value, new Map([[name, [key]]]))),
  )
}

function mentionOption(
  { reader, definition }: Context,
  variant: string,
  key: Node,
  value: Node,
  option: Key,
): void {
  definition.mentions.push({ variant, place: placeOf(reader, key) })
  const place = placeOf(reader, value)
  if (typeof option === "string") definition.mentions.push({ variant, option, place })
}

function readCompound(context: Context, node: Node, forSlots: boolean): void {
  const { reader, definition } = context
  const entries = readEntries(reader, node, "A compound")
  const when: Conditions = new Map()
  const written: Choice["written"] = new Map()
  for (const [variant, { key, value }] of entries) {
    if (CLASS_PROPS.includes(variant) || (forSlots && variant === "slots")) continue
    const items = itemsOf(reader, value)
    const values = (items ?? [value]).map((item) => {
      const option = readPrimitive(reader, item, "A compound's option")
      mentionOption(context, variant, key, item, toKey(option))
      return option
    })
    when.set(variant, values.map(toKey))
    written.set(variant, items ? values : values[0])
  }
  const slots = readNames(reader, forSlots ? entries.get("slots")?.value : undefined, "`slots`")
  for (const [slot, item] of slots) definition.mentions.push({ slot, place: placeOf(reader, item) })
  if (forSlots && !entries.has("slots"))
    report(
      reader,
      node,
      "This compound does not say which slots it styles.",
      'Add `slots: ["title"]`.',
    )
  for (const prop of CLASS_PROPS) {
    const value = entries.get(prop)?.value
    if (!value) continue
    const steps = forSlots
      ? choose(context, value, when, [...slots.keys()])
      : chooseBySlot(context, value, when)
    if (definition.flavor) {
      const isArray = resolveDecided(reader, value).type === "ArrayExpression"
      for (const choice of steps.flat()) Object.assign(choice, { written, isArray })
    }
    addSteps(context, forSlots ? "compoundSlots" : "compoundVariants", [steps])
  }
}

function readResponsive({ reader, definition }: Context, node: Node | undefined): void {
  for (const [variant, { key, value }] of readEntries(reader, node, "`responsive`")) {
    const breakpoints = readNames(reader, value, "A variant's breakpoints")
    breakpoints.delete("base")
    definition.mentions.push({ variant, place: placeOf(reader, key) })
    definition.responsive.set(variant, [...breakpoints.keys()])
    for (const [name, item] of breakpoints)
      definition.breakpointPlaces.set(name, placeOf(reader, item))
  }
}

/** Reads the config of the macro at `root`. `bases` are lists that were given beside it. */
export function readConfig(
  reader: Reader,
  root: Node,
  bases: Node[],
  config: Map<string, ObjectEntry>,
  inheritedSlots: string[],
  flavor?: Flavor,
): Pick<Context, "definition" | "imported"> {
  const get = (key: string): Node | undefined => config.get(key)?.value
  const scope = declarationPath(reader.tree, root) + usePath(reader.tree, root)
  const position = config.has("extend") ? "child" : "root"
  const basis: NameBasis = {
    macro: "variants",
    level: readLevel(reader, get("level")),
    scope,
    position,
    isAliased: flavor !== undefined,
  }
  const definition: Definition = {
    id: "",
    place: placeOf(reader, root),
    options: new Map(),
    slots: [],
    responsive: new Map(),
    importedLists: new Map(),
    defaults: new Map(),
    required: [],
    flavor,
    steps: [],
    mentions: [],
    breakpointPlaces: new Map(),
  }
  const context: Context = { reader, root, basis, definition, imported: new Map(), inheritedSlots }

  for (const base of [...bases, get("base")])
    if (base) addSteps(context, "base", [choose(context, base, new Map())])
  if (config.has("slots")) {
    const slots = [...readEntries(reader, get("slots"), "`slots`")].filter(([slot, { key }]) =>
      isUsable(reader, slot, key, "slot"),
    )
    definition.hasBaseSlot = slots.some(([slot]) => slot === BASE_SLOT)
    definition.slots = [...new Set([BASE_SLOT, ...slots.map(([slot]) => slot)])]
    addSteps(
      context,
      "base",
      slots.map(([slot, { value }]) => choose(context, value, new Map(), [slot])),
    )
  }
  for (const [name, { key, value }] of readEntries(reader, get("variants"), "`variants`")) {
    if (isUsable(reader, name, key, "variant")) readVariant(context, name, value)
  }
  for (const item of readItems(reader, get("compoundVariants"), "`compoundVariants`"))
    readCompound(context, item, false)
  for (const item of readItems(reader, get("compoundSlots"), "`compoundSlots`"))
    readCompound(context, item, true)
  for (const [name, { key, value }] of readEntries(
    reader,
    get("defaultVariants"),
    "`defaultVariants`",
  )) {
    const fallback = readPrimitive(reader, value, "A default")
    mentionOption(context, name, key, value, toKey(fallback))
    // In the libraries, `undefined` takes back a parent's default.
    if (fallback !== undefined || flavor) definition.defaults.set(name, fallback)
  }
  for (const [variant, item] of readNames(reader, get("required"), "`required`")) {
    definition.mentions.push({ variant, place: placeOf(reader, item) })
    definition.required.push(variant)
  }
  readResponsive(context, get("responsive"))
  // The libraries pass over a name that does not exist.
  if (flavor) definition.mentions = []

  const names = definition.steps.flat().map(({ list }) => list.name)
  const identity = JSON.stringify([reader.naming.salt, scope, names, [...definition.responsive]])
  definition.id = hashName(identity, reader.naming.hashLength)
  return { definition, imported: context.imported }
}
