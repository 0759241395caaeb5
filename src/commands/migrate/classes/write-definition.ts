import type { Node, ObjectExpression, ObjectProperty } from "@babel/types"
import { type Call, literalKey, spanOf, unwrap, userOf } from "../../../compiler/read/tree.js"
import type { Draft } from "../draft.js"
import { lineBreakOf, quoteOf } from "../imports.js"
import { compoundsOf, conditionsOf, lineageOf } from "./definitions.js"
import { refuse } from "./units.js"
import { type Definition, get, keysOf, keysSelectedBy, type Value } from "./value.js"

function objectAt(node: Node | undefined): ObjectExpression | undefined {
  const inner = node && unwrap(node)
  return inner?.type === "ObjectExpression" ? inner : undefined
}

function propertyOf(
  object: ObjectExpression | undefined,
  name: string,
): ObjectProperty | undefined {
  return object?.properties.find(
    (each): each is ObjectProperty =>
      each.type === "ObjectProperty" && literalKey(each.key, each.computed) === name,
  )
}

const configOf = ({ unit }: Definition): ObjectExpression | undefined =>
  objectAt((unit.node as Call).arguments[0])

function allConditions(definition: Definition): [string, Value[]][] {
  return ["compoundVariants", "compoundSlots"]
    .flatMap((key) => compoundsOf(definition, key))
    .flatMap(conditionsOf)
}

/** tailwind-variants takes an unset variant for `false`. These need a default to say so. */
function impliedFalse(definition: Definition): string[] {
  if (!definition.unit.library?.isTv) return []
  const variants = get(definition.config, "variants")
  const names = [
    ...keysOf(variants).filter((name) => keysOf(get(variants, name)).includes("false")),
    ...allConditions(definition).flatMap(([name, of]) =>
      keysSelectedBy({ kind: "any", of })?.includes("false") ? [name] : [],
    ),
  ]
  const settled = lineageOf(definition).flatMap((each) => [
    ...keysOf(get(each.config, "defaultVariants")),
    ...(each === definition ? [] : impliedFalse(each)),
  ])
  return [...new Set(names)].filter((name) => !settled.includes(name))
}

/** Refuses a definition that would compile, but mean something else. */
export function vetDefinition(definition: Definition): void {
  const { unit, config } = definition
  const call = unit.node as Call
  const user = userOf(unit.script.tree, call)
  if (
    call.typeParameters ||
    (user.type === "VariableDeclarator" && (user.id as { typeAnnotation?: Node }).typeAnnotation)
  )
    refuse(
      unit,
      "It is typed by hand, with types that `variants` does not have.",
      "Remove the annotation.",
    )
  if (keysOf(config).includes("composes") && !propertyOf(configOf(definition), "composes"))
    refuse(unit, "Its `composes` is not written in the call.")
  if (!unit.library?.isTv) return
  if (keysOf(config).includes("base") && keysOf(get(config, "slots")).includes("base"))
    refuse(
      unit,
      "It has both `base` and `slots.base`, and the versions of tailwind-variants differ on that.",
      "Keep one of them.",
    )
  const values = allConditions(definition).flatMap(([, of]) => of)
  if (values.some((each) => each.kind === "scalar" && each.value == null))
    refuse(
      unit,
      "A compound tests for `undefined` or `null`, which tailwind-variants takes for `false`.",
      "Test for `false`.",
    )
  const hasDefaults = keysOf(config).includes("defaultVariants")
  const home = hasDefaults
    ? objectAt(propertyOf(configOf(definition), "defaultVariants")?.value)
    : configOf(definition)
  const [name] = impliedFalse(definition)
  if (name && !home)
    refuse(
      unit,
      `An unset \`${name}\` counts as \`false\` in tailwind-variants.`,
      `Add \`${name}: false\` to its \`defaultVariants\`.`,
    )
  if (
    call.arguments[1] &&
    unit.script.source.text
      .slice(call.arguments[1].start ?? 0, call.end ?? 0)
      .includes("responsiveVariants")
  )
    refuse(
      unit,
      "It has `responsiveVariants`.",
      "Use `responsive`, which takes `base` where tailwind-variants takes `initial`.",
    )
}

/** Adds properties at the end of an object, in its layout. */
function append(draft: Draft, object: ObjectExpression, properties: string[]): void {
  const { text } = draft.source
  const last = object.properties.at(-1)
  if (!last) {
    draft.insert(spanOf(object).start + 1, ` ${properties.join(", ")} `)
    return
  }
  const { start, end } = spanOf(last)
  const indent = /[\r\n]([ \t]*)$/.exec(text.slice(spanOf(object).start, start))?.[1]
  const gap = indent === undefined ? " " : lineBreakOf(text) + indent
  const added = properties.map((each) => gap + each).join(",")
  // A comment at the end of the line stays with its property.
  const [rest = "", comma] =
    (indent === undefined ? null : /^(\s*,)?(?:[ \t]*\/\/.*)?/.exec(text.slice(end))) ?? []
  if (!comma) draft.insert(end, ",")
  draft.insert(end + rest.length, comma ? `${added},` : added)
}

export function writeDefinition(draft: Draft, definition: Definition): void {
  const { library, node } = definition.unit
  const { callee, arguments: args } = node as Call
  const [first, last] = [args[0], args.at(-1)]
  draft.replace(spanOf(callee), draft.macro("variants"))
  if (!first || !last) return
  if (library?.role === "compose") {
    draft.insert(spanOf(first).start, "{ extend: [")
    draft.insert(spanOf(last).end, "] }")
    return
  }
  const config = configOf(definition)
  const composes = propertyOf(config, "composes")
  if (composes?.shorthand) draft.insert(spanOf(composes).start, "extend: ")
  else if (composes) draft.replace(spanOf(composes.key), "extend")
  if (library?.isTv && last !== first)
    draft.replace({ start: spanOf(first).end, end: spanOf(last).end }, "")

  const quote = quoteOf(draft.source.text)
  const defaults = impliedFalse(definition).map(
    (name) => `${/^[a-z_$][\w$]*$/i.test(name) ? name : quote + name + quote}: false`,
  )
  if (!config || defaults.length === 0) return
  const known = objectAt(propertyOf(config, "defaultVariants")?.value)
  append(draft, known ?? config, known ? defaults : [`defaultVariants: { ${defaults.join(", ")} }`])
}
