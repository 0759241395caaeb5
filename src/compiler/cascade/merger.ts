import { createRequire } from "node:module"
import path from "node:path"
import { findInstalled, findPackage } from "../config/package.js"
import type { Loaded } from "../tailwind/load.js"

const NAME = "tailwind-merge"

/** Releases differ in what they drop, so an app that has its own keeps its look by that one. */
function loadTailwindMerge(entry: string): typeof import("tailwind-merge") {
  const { folder, dependencies } = findPackage(path.dirname(entry))
  const own = dependencies.includes(NAME) ? findInstalled(NAME, folder) : undefined
  const isUsable = own !== undefined && findPackage(own).version.startsWith("3.")
  return createRequire(isUsable ? path.join(own, "package.json") : import.meta.url)(NAME)
}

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
export function createDropTest({ entry, system: { theme } }: Loaded): DropTest {
  const keys = NAMESPACES.map((name) => [name, theme.keysInNamespaces([`--${name}`])])
  const merge = loadTailwindMerge(entry).extendTailwindMerge({
    extend: { theme: Object.fromEntries(keys) },
  })
  return (earlier, later) => merge(earlier, later) === later
}
