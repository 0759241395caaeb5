import type { Node, ObjectExpression } from "@babel/types"
import type { Script } from "../../../compiler/edit/script.js"
import { lineBreakOf, quoteOf } from "../../../compiler/edit/script.js"
import { type Call, literalKey, spanOf, userOf } from "../../../compiler/read/syntax/tree.js"
import { objectAt, valueAt } from "../../shared/class-functions/objects.js"
import type { DefinitionCall } from "../../shared/class-functions/resolver.js"
import { testsOf } from "../../shared/class-functions/tv-additions.js"
import type { Draft } from "../draft.js"
import type { Refusal } from "./units.js"

/** Why a definition would compile, but mean something else. */
export function vetDefinition(
  script: Script,
  call: Call,
  { library, parents, additions }: DefinitionCall,
): Refusal | undefined {
  const [config, options] = call.arguments
  const user = userOf(script.tree, call)
  const annotation = "id" in user && (user.id as { typeAnnotation?: Node } | null)?.typeAnnotation
  if (call.typeParameters || annotation)
    return {
      reason: "It is typed by hand, with types that `variants` does not have.",
      hint: "Remove the annotation.",
    }
  if (parents.includes(undefined))
    return { reason: "It builds on a definition that is not in this project." }
  if (valueAt(script, config, "composes") && !objectAt(config))
    return { reason: "Its `composes` is not written in the call." }
  if (!library.isTv) return undefined
  if (valueAt(script, config, "base") && valueAt(script, config, "slots", "base"))
    return {
      reason:
        "It has both `base` and `slots.base`, and the versions of tailwind-variants differ on that.",
      hint: "Keep one of them.",
    }
  if (testsOf(script, config).some(({ value }) => value == null))
    return {
      reason:
        "A compound tests for `undefined` or `null`, which tailwind-variants takes for `false`.",
      hint: "Test for `false`.",
    }
  const [name] = additions.falseDefaults
  if (name && !(objectAt(config) && objectAt(valueAt(script, config, "defaultVariants") ?? config)))
    return {
      reason: `An unset \`${name}\` counts as \`false\` in tailwind-variants.`,
      hint: `Add \`${name}: false\` to its \`defaultVariants\`.`,
    }
  if (
    options &&
    script.source.text.slice(options.start ?? 0, call.end ?? 0).includes("responsiveVar")
  )
    return {
      reason: "It has `responsiveVariants`.",
      hint: "Use `responsive`, which takes `base` where tailwind-variants takes `initial`.",
    }
  return undefined
}

/** Adds properties at the end of an object, in its layout. */
function appendProperties(draft: Draft, object: ObjectExpression, properties: string[]): void {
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
  script: Script,
  { callee, arguments: args }: Call,
  { library, additions }: DefinitionCall,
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
  const composes = config?.properties
    .filter((each) => each.type === "ObjectProperty")
    .find(({ key, computed }) => literalKey(key, computed) === "composes")
  if (composes?.shorthand) draft.insert(spanOf(composes).start, "extend: ")
  else if (composes) draft.replace(spanOf(composes.key), "extend")
  if (library.isTv && last !== first)
    draft.replace({ start: spanOf(first).end, end: spanOf(last).end }, "")

  const quote = quoteOf(draft.source.text)
  const entry = (name: string, value: string): string =>
    `${/^[a-z_$][\w$]*$/i.test(name) ? name : quote + name + quote}: ${value}`
  const empty = (name: string): string => entry(name, quote + quote)
  const sections = {
    slots: additions.slots.map(empty),
    variants: [...additions.variants].map(([name, options]) =>
      entry(name, `{ ${options.map(empty).join(", ")} }`),
    ),
    defaultVariants: additions.falseDefaults.map((name) => entry(name, "false")),
  }
  const missing: string[] = []
  for (const [key, entries] of Object.entries(sections).filter(([, each]) => each.length > 0)) {
    const section = valueAt(script, config, key)
    const written = objectAt(section)
    if (written) appendProperties(draft, written, entries)
    else if (!section) missing.push(`${key}: { ${entries.join(", ")} }`)
  }
  if (config && missing.length > 0) appendProperties(draft, config, missing)
}
