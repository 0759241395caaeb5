import type { Node } from "@babel/types"
import { type Definition, mergeShapes, TV_KEYS } from "../read/definitions/definition.js"
import type { DefinitionMacro } from "../read/definitions/definition-macro.js"
import { unwrap } from "../read/syntax/tree.js"
import { literal, propertyKey } from "./code.js"

// Compiled TypeScript needs nothing from tailfold, so these spell its types out. They accept all
// that the macros' own types accept, and may accept more.

/** Stand-ins for the exported types. */
export const TYPE_ALIASES: Record<string, string> = {
  VariantProps:
    '<T extends { (props: any): unknown; options: object }> = Pick<NonNullable<Parameters<T>[0]>, keyof T["options"] & keyof NonNullable<Parameters<T>[0]>>',
  ClassValue:
    " = string | number | bigint | boolean | null | undefined | readonly any[] | { readonly [name: string]: any }",
}

const CLASS_PROPS_TYPE = "{ class?: unknown; className?: unknown }"

/** What the libraries' own definitions show of their configs. */
const FIELDS_OF_LIBRARIES: Record<string, string[]> = {
  "cva 1.0": ["config"],
  tv: [...TV_KEYS, "variantKeys"],
}

const union = (types: string[]): string => [...new Set(types)].join(" | ") || "never"

function typeOfKey(key: string): string {
  if (key === "true" || key === "false") return "boolean"
  return Number.isFinite(Number(key)) && String(Number(key)) === key
    ? `${key} | ${literal(key)}`
    : literal(key)
}

/** `a` or `a.b.c`, as `typeof` takes it. */
function pathOf(expression: Node): string | undefined {
  const node = unwrap(expression)
  if (node.type === "Identifier") return node.name
  if (node.type !== "MemberExpression" || node.computed || node.property.type !== "Identifier")
    return undefined
  const object = pathOf(node.object)
  return object && `${object}.${node.property.name}`
}

function typeOfValue(node: Node): string {
  if (node.type === "StringLiteral") return literal(node.value)
  const path = pathOf(node)
  return path ? `typeof ${path}` : "any"
}

interface TypeParts {
  /** The variant props. */
  props: string
  options: string
  /** The union of the slots' names. */
  slots: string
  hasRequired: boolean
}

function partsOf(lineage: Definition[]): TypeParts {
  const { options, slots, responsive } = mergeShapes(lineage)
  const required = new Set(lineage.flatMap((definition) => definition.required))
  const fields = [...options].map(([name, keys]) => {
    const value = union([
      ...keys.map(typeOfKey),
      ...(required.has(name) ? [] : ["null", "undefined"]),
    ])
    const breakpoints = responsive.get(name)
    const byWidth = breakpoints
      ? ` | { [K in ${union(["base", ...breakpoints].map(literal))}]?: ${value} | undefined }`
      : ""
    return `${propertyKey(name)}${required.has(name) ? "" : "?"}: ${value}${byWidth}`
  })
  const names = [...options].map(
    ([name, keys]) => `${propertyKey(name)}: (${union(keys.map(literal))})[]`,
  )
  return {
    props: `{ ${fields.join("; ")} }`,
    options: `{ ${names.join("; ")} }`,
    slots: union(slots.map(literal)),
    hasRequired: required.size > 0,
  }
}

/** With a parent in another file, the type checker is left to work out what is inherited. */
function inheritedParts(definition: Definition, parents: string[]): TypeParts {
  const own = partsOf([definition])
  const unite = (types: string[], field: (value: string) => string): string =>
    `(${union(types)} extends infer _U ? { [_K in _U extends unknown ? keyof _U : never]${field("(_U extends unknown ? _K extends keyof _U ? _U[_K] : never : never)")} } : never)`
  // Once a child makes a variant responsive, it is so for the parents' options too.
  const isResponsive = `[${literal([...definition.responsive.keys()])}[number]]`
  const props = unite(
    [
      own.props,
      ...parents.map(
        (parent) => `Omit<NonNullable<Parameters<${parent}>[0]>, "class" | "className">`,
      ),
    ],
    (value) =>
      `?: ${value} | ([_K] extends ${isResponsive} ? object : Extract<${value}, object> extends never ? never : object)`,
  )
  return {
    props,
    options: unite(
      [own.options, ...parents.map((parent) => `(${parent})["options"]`)],
      (value) => `: ${value}`,
    ),
    slots: union([
      own.slots,
      ...parents.map(
        (parent) => `(ReturnType<${parent}> extends string ? never : keyof ReturnType<${parent}>)`,
      ),
    ]),
    hasRequired: false,
  }
}

function styledType({ tag, attrs }: NonNullable<DefinitionMacro["styled"]>, props: string): string {
  const react = 'import("react")'
  const type = typeOfValue(tag)
  const own = `{ className?: {} | null | undefined | (${react}.ComponentProps<${type}> extends { className?: infer _C } ? Extract<_C, Function> : never); [name: \`$\${string}\`]: unknown }`
  const replaced = `keyof ${props} | "className" | "as"`
  const all = `(${react}.ComponentPropsWithRef<${type}> extends infer _P ? _P extends unknown ? Omit<_P, ${replaced}> : never : never) & ${props}`
  return (
    `<_As extends ${react}.ElementType>(props: { as: _As; [name: string]: unknown } & Partial<Omit<${react}.ComponentPropsWithRef<_As>, ${replaced}>>): ${react}.ReactNode; ` +
    `(props: ${attrs ? `Partial<${all}>` : all} & ${own}): ${react}.ReactNode; displayName?: string`
  )
}

/** The type of a compiled definition or styled component. */
export function definitionType({ definition, lineage, parents, styled }: DefinitionMacro): string {
  const types = parents.map(typeOfValue)
  if (!lineage && types.includes("any")) return "any"
  const { props, options, slots, hasRequired } = lineage
    ? partsOf(lineage)
    : inheritedParts(definition, types)
  const bySlot = `{ [_K in ${slots}]: (props?: Partial<${props}> & ${CLASS_PROPS_TYPE}) => string }`
  let result = slots === "never" ? "string" : bySlot
  if (!lineage) result = `[${slots}] extends [never] ? string : ${bySlot}`
  const call = styled
    ? styledType(styled, props)
    : `(props${hasRequired ? "" : "?"}: ${props} & ${CLASS_PROPS_TYPE}): ${result}`
  const defaults = `{ [_K in keyof ${props}]?: Exclude<${props}[_K], object> }`
  const fields = FIELDS_OF_LIBRARIES[definition.flavor ?? ""] ?? []
  return `{ ${call}; options: ${options}; defaults: ${defaults}${fields.map((name) => `; ${name}: any`).join("")} }`
}
