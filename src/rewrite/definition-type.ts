import { type Definition, mergeShapes } from "../read/definition.js"
import { literal, propertyKey } from "./code.js"

/** Stand-ins for the exported types, so that compiled TypeScript needs nothing from tailfold. */
export const TYPE_ALIASES: Record<string, string> = {
  VariantProps:
    '<T extends (props: any) => unknown> = Omit<NonNullable<Parameters<T>[0]>, "class" | "className">',
  ClassValue: " = unknown",
}

function typeOfKey(key: string): string {
  if (key === "true" || key === "false") return "boolean"
  return Number.isFinite(Number(key)) && String(Number(key)) === key
    ? `${key} | ${literal(key)}`
    : literal(key)
}

/** The type of a compiled definition. One with a parent in another file has no known shape. */
export function definitionType(lineage: Definition[] | undefined): string {
  if (!lineage) return "any"
  const { options, slots, responsive } = mergeShapes(lineage)
  const required = new Set(lineage.flatMap((definition) => definition.required))
  const fields = [...options].map(([name, keys]) => {
    const value =
      [...new Set(keys.map(typeOfKey)), ...(required.has(name) ? [] : ["null", "undefined"])].join(
        " | ",
      ) || "never"
    const breakpoints = responsive.get(name)
    const byWidth = breakpoints
      ? ` | { [K in ${["base", ...breakpoints].map(literal).join(" | ")}]?: ${value} }`
      : ""
    return `${propertyKey(name)}${required.has(name) ? "" : "?"}: ${value}${byWidth}; `
  })
  const props = `{ ${fields.join("")}class?: unknown; className?: unknown }`
  const result =
    slots.length > 0
      ? `{ [K in ${slots.map(literal).join(" | ")}]: (props?: Partial<${props}>) => string }`
      : "string"
  const names = [...options].map(
    ([name, keys]) => `${propertyKey(name)}: (${keys.map(literal).join(" | ") || "never"})[]`,
  )
  return `{ (props${required.size > 0 ? "" : "?"}: ${props}): ${result}; options: { ${names.join("; ")} }; defaults: Partial<${props}> }`
}
