import { MACRO_SPECIFIER } from "../find/specifier.js"

/**
 * How a function treats utilities that contradict each other: not at all, as a configured merger, or
 * as the one in a package. The packages differ in what they drop.
 */
export type Merge = "none" | "custom" | "tailwind-merge" | "tailwind-variants" | "cn"

/** An export of a class-name library, a project's helper that stands for one, or a macro. */
export interface ClassFunction {
  role:
    | "join"
    | "define"
    | "compose"
    | "tag"
    /** A function that configures and returns one of the others. */
    | "factory"
    | "VariantProps"
    | "ClassValue"
    | "other"
  name: string
  merge: Merge
  /** Whether definitions follow tailwind-variants' rules, and not cva's. */
  isTv?: boolean
  /** Whether it ignores arguments that are not strings. */
  isLite?: boolean
  isMacro?: boolean
  /** Why its calls cannot be converted. */
  refusal?: string
}

type Exports = Record<string, Omit<ClassFunction, "name">>

const JOIN = { role: "join", merge: "none" } as const
const FACTORY = { role: "factory", merge: "none" } as const
const TYPES = {
  VariantProps: { role: "VariantProps", merge: "none" },
  ClassValue: { role: "ClassValue", merge: "none" },
} as const
const CLSX = { default: JOIN, clsx: JOIN, ClassValue: TYPES.ClassValue }
const LITE = { default: { ...JOIN, isLite: true }, clsx: { ...JOIN, isLite: true } }
const mergerOf = (merge: Merge): Exports => ({
  twMerge: { role: "join", merge },
  cn: { role: "join", merge },
  twJoin: JOIN,
  extendTailwindMerge: FACTORY,
  ClassNameValue: TYPES.ClassValue,
})
const CVA = {
  ...TYPES,
  cva: { role: "define", merge: "none" },
  cx: JOIN,
  compose: { role: "compose", merge: "none" },
  defineConfig: FACTORY,
} as const
const tailwindVariants = (merge: Merge): Exports => ({
  ...CLSX,
  ...mergerOf(merge),
  ...TYPES,
  tv: { role: "define", merge, isTv: true },
  createTV: { role: "factory", merge, isTv: true },
  cx: JOIN,
  cnBase: JOIN,
  cnMerge: { role: "join", merge },
})

const LIBRARIES = new Map<string, Exports>(
  Object.entries<Exports>({
    "class-variance-authority": CVA,
    cva: CVA,
    "cva/config": CVA,
    clsx: CLSX,
    "clsx/lite": LITE,
    classnames: { default: JOIN, Argument: TYPES.ClassValue },
    "tailwind-merge": mergerOf("tailwind-merge"),
    cn: { ...CLSX, ...mergerOf("cn") },
    "cn/lite": LITE,
    cnfast: {
      ...CLSX,
      ...mergerOf("tailwind-merge"),
      default: { role: "join", merge: "tailwind-merge" },
      createCn: FACTORY,
    },
    "tailwind-variants": tailwindVariants("tailwind-variants"),
    "tailwind-variants/config": tailwindVariants("tailwind-variants"),
    "tailwind-variants/merge": tailwindVariants("tailwind-variants"),
    "tailwind-variants/lite": tailwindVariants("none"),
  }),
)

const MACROS: Exports = {
  cx: JOIN,
  tw: { role: "tag", merge: "none" },
  variants: { role: "define", merge: "none" },
}

export const packageOf = (specifier: string): string =>
  /^(?:@[^/]*\/)?[^/]*/.exec(specifier)?.[0] ?? specifier

/** The packages that a migration replaces. */
export const PACKAGES: string[] = [...new Set([...LIBRARIES.keys()].map(packageOf))]

export const isClassLibrary = (specifier: string): boolean =>
  PACKAGES.includes(packageOf(specifier))

const HELPER_NAMES = "cn|cx|clsx|class[nN]ames|twMerge|cva|tv"
const HELPER_NAME = new RegExp(`^(?:${HELPER_NAMES})$`)
const HELPER_WORD = new RegExp(`\\b(?:${HELPER_NAMES})\\b`)

/** Whether a function is named as class functions usually are. */
export const isHelperName = (name: string): boolean => HELPER_NAME.test(name)
export const mentionsHelper = (text: string): boolean => HELPER_WORD.test(text)

/** The modules that a text imports, found without parsing it. */
export function specifiersIn(text: string): string[] {
  const imports = text.matchAll(/\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)["']/g)
  return [...imports].map((match) => match[1] as string)
}

export function classFunctionOf(specifier: string, name: string): ClassFunction {
  const isMacro = specifier === MACRO_SPECIFIER
  const exports = (isMacro ? MACROS : LIBRARIES.get(specifier)) ?? {}
  const known = Object.hasOwn(exports, name) ? exports[name] : undefined
  if (known) return { ...known, name, isMacro }
  const label = name === "default" ? `\`${specifier}\`` : `\`${name}\` from \`${specifier}\``
  const refusal = `tailfold has no counterpart of ${label}.`
  return { role: "other", name, merge: "none", isMacro, refusal }
}
