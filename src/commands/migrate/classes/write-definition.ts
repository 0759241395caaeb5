import type { Node, ObjectExpression } from "@babel/types"
import { scalarOf } from "../../../compiler/read/constants.js"
import { isClassProp } from "../../../compiler/read/definition.js"
import { type Call, literalKey, spanOf, type Tree, userOf } from "../../../compiler/read/tree.js"
import type { Draft } from "../draft.js"
import { lineBreakOf, quoteOf } from "../imports.js"
import type { Script } from "../workspace.js"
import type { DefinitionCall } from "./names.js"
import { itemsAt, objectAt, propertiesOf, valueAt } from "./objects.js"
import type { Refusal } from "./sites.js"

export const compoundsOf = (tree: Tree, config: Node | undefined): Node[] =>
  ["compoundVariants", "compoundSlots"].flatMap((key) => itemsAt(tree, valueAt(tree, config, key)))

/** Each variant that a compound names, with a value that it tests for. */
function testsOf(tree: Tree, config: Node | undefined): { variant: string; value: unknown }[] {
  return compoundsOf(tree, config)
    .flatMap((compound) => [...propertiesOf(tree, compound)])
    .filter(([key]) => !isClassProp(key) && key !== "slots")
    .flatMap(([variant, { value }]) =>
      itemsAt(tree, value).map((item) => ({
        variant,
        value: (scalarOf(item) ?? { value: literalKey(item) ?? "" }).value,
      })),
    )
}

/** tailwind-variants takes an unset variant for `false`. For these variants that matters. */
export function falseVariantsOf(tree: Tree, config: Node | undefined): string[] {
  const variants = [...propertiesOf(tree, valueAt(tree, config, "variants"))]
  const names = [
    ...variants.flatMap(([name, { value }]) => (valueAt(tree, value, "false") ? [name] : [])),
    ...testsOf(tree, config).flatMap(({ variant, value }) => (value === false ? [variant] : [])),
  ]
  return [...new Set(names)]
}

/** Why a definition would compile, but mean something else. */
export function vetDefinition(
  { tree, source }: Script,
  call: Call,
  { library, parents, addedDefaults }: DefinitionCall,
): Refusal | undefined {
  const [config, options] = call.arguments
  const user = userOf(tree, call)
  const annotation = "id" in user && (user.id as { typeAnnotation?: Node } | null)?.typeAnnotation
  if (call.typeParameters || annotation)
    return {
      reason: "It is typed by hand, with types that `variants` does not have.",
      hint: "Remove the annotation.",
    }
  if (parents.includes(undefined))
    return { reason: "It builds on a definition that is not in this project." }
  if (valueAt(tree, config, "composes") && !objectAt(config))
    return { reason: "Its `composes` is not written in the call." }
  if (!library.isTv) return undefined
  if (valueAt(tree, config, "base") && valueAt(tree, config, "slots", "base"))
    return {
      reason:
        "It has both `base` and `slots.base`, and the versions of tailwind-variants differ on that.",
      hint: "Keep one of them.",
    }
  if (testsOf(tree, config).some(({ value }) => value == null))
    return {
      reason:
        "A compound tests for `undefined` or `null`, which tailwind-variants takes for `false`.",
      hint: "Test for `false`.",
    }
  const [name] = addedDefaults
  if (name && !(objectAt(config) && objectAt(valueAt(tree, config, "defaultVariants") ?? config)))
    return {
      reason: `An unset \`${name}\` counts as \`false\` in tailwind-variants.`,
      hint: `Add \`${name}: false\` to its \`defaultVariants\`.`,
    }
  if (options && source.text.slice(options.start ?? 0, call.end ?? 0).includes("responsiveVar"))
    return {
      reason: "It has `responsiveVariants`.",
      hint: "Use `responsive`, which takes `base` where tailwind-variants takes `initial`.",
    }
  return undefined
}

/** Adds properties at the end of an object, in its layout. */
export function appendProperties(
  draft: Draft,
  object: ObjectExpression,
  properties: string[],
): void {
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

export function writeDefinition(
  draft: Draft,
  tree: Tree,
  { callee, arguments: args }: Call,
  { library, addedDefaults }: DefinitionCall,
): void {
  const [first, last] = [args[0], args.at(-1)]
  draft.replace(spanOf(callee), draft.macro("variants"))
  if (!first || !last) return
  if (library.role === "compose") {
    draft.insert(spanOf(first).start, "{ extend: [")
    draft.insert(spanOf(last).end, "] }")
    return
  }
  const config = objectAt(first)
  const composes = propertiesOf(tree, config).get("composes")
  if (composes?.shorthand) draft.insert(spanOf(composes).start, "extend: ")
  else if (composes) draft.replace(spanOf(composes.key), "extend")
  if (library.isTv && last !== first)
    draft.replace({ start: spanOf(first).end, end: spanOf(last).end }, "")

  const quote = quoteOf(draft.source.text)
  const defaults = addedDefaults.map(
    (name) => `${/^[a-z_$][\w$]*$/i.test(name) ? name : quote + name + quote}: false`,
  )
  if (!config || defaults.length === 0) return
  const known = objectAt(valueAt(tree, config, "defaultVariants"))
  appendProperties(
    draft,
    known ?? config,
    known ? defaults : [`defaultVariants: { ${defaults.join(", ")} }`],
  )
}
