import { onFirstUse } from "../files/on-first-use.js"
import type { DesignSystem } from "../tailwind/load.js"

const tailwindMerge = onFirstUse<typeof import("tailwind-merge")>("tailwind-merge")

/** The namespaces of Tailwind's theme whose keys tailwind-merge has to be told. Any key may be a colour. */
const NAMESPACES = [
  "animate",
  "aspect",
  "blur",
  "breakpoint",
  "container",
  "drop-shadow",
  "ease",
  "font",
  "font-weight",
  "inset-shadow",
  "leading",
  "perspective",
  "radius",
  "shadow",
  "spacing",
  "text",
  "text-shadow",
  "tracking",
] as const

/** Whether tailwind-merge drops one class name for a later one. */
export type DropTest = (earlier: string, later: string) => boolean

/** Asks a tailwind-merge that knows the project's theme, and so takes `text-micro` for a size. */
export function createDropTest({ theme }: DesignSystem): DropTest {
  const keys = NAMESPACES.map((name) => [name, theme.keysInNamespaces([`--${name}`])])
  const merge = tailwindMerge().extendTailwindMerge({ extend: { theme: Object.fromEntries(keys) } })
  return (earlier, later) => merge(earlier, later) === later
}
