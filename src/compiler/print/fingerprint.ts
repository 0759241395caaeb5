import { classesIn, replaceClasses } from "../tailwind/selector.js"

// A minifier respells selectors: it drops quotes, spaces and needless `:is()`, and shortens `::before`.
// These keys are the same before and after.

/** Equal for selectors that name the same classes. */
export const classKeyOf = (selector: string): string => classesIn(selector).sort().join(" ")

const TOKEN = /\[[^\]]*\]|[#:]?[a-z_][\w-]*|[>+~]/gi
const GROUPING = /^:(?:is|where)$/

/** Equal for selectors that are made of the same parts. */
export function fingerprintOf(selector: string): string {
  const rest = replaceClasses(selector, () => " ")
  const tokens = (rest.match(TOKEN) ?? [])
    .map((token) => token.replace(/["'\s\\]/g, ""))
    .filter((token) => !GROUPING.test(token))
  return `${classKeyOf(selector)}\n${[...new Set(tokens)].sort().join(" ")}`
}
