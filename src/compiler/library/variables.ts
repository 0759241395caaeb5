import { escapeIdentifier } from "../escape.js"
import type { FlatRule } from "../tailwind/flatten.js"
import type { Support } from "../tailwind/support.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { ConditionalValues } from "./manifest.js"
import { replaceNames } from "./values.js"

export interface ThemeToken {
  /** The variable's name under Tailwind's prefix. */
  variable: string
  value: string
  inline: boolean
  /** Whether Tailwind's own theme has it, unchanged. */
  stock: boolean
  /** False for a token that never becomes a variable, such as those from a JS config. */
  printed: boolean
}

/** What a Tailwind entry defines. Names are without Tailwind's prefix. */
export interface Variables {
  /** The value of each token, and of each variable that is set on the root. */
  values: Map<string, string>
  overrides: ConditionalValues[]
  /** The text of each `@property` and `@keyframes` rule, under its head. */
  globals: Map<string, string>
}

/** Tailwind's `ThemeOptions`, which it does not export. */
const [INLINE, REFERENCE, DEFAULT] = [1, 2, 4]

/** The theme, under names without Tailwind's prefix. */
export function tokensOf({ system: { theme } }: Tailwind): Map<string, ThemeToken> {
  return new Map(
    [...theme.entries()].map(([key, { value, options }]) => [
      escapeIdentifier(theme.prefix ? `--${key.slice(theme.prefix.length + 3)}` : key),
      {
        variable: escapeIdentifier(key),
        value,
        inline: Boolean(options & INLINE),
        stock: Boolean(options & DEFAULT),
        printed: !(options & INLINE && options & REFERENCE),
      },
    ]),
  )
}

/** Returns a function that takes Tailwind's prefix off the tokens in a text. */
export function createUnprefixer(tailwind: Tailwind): (text: string) => string {
  if (!tailwind.prefix) return (text) => text
  const tokens = [...tokensOf(tailwind)].filter(([, { printed }]) => printed)
  const bare = new Map(tokens.map(([name, { variable }]) => [variable, name]))
  return (text) => replaceNames(text, (name) => bare.get(name) ?? name)
}

const ROOT = /^(?::root|:host|html|:where\((?::root|:host|html|[,\s])+\))$/
const DARK_MEDIA = /^@media\s*\(\s*prefers-color-scheme\s*:\s*dark\s*\)$/
const DARK_SELECTOR = /\.dark(?![\w-])|\[[\w-]+~?=["']?dark["']?\]/g
const NEUTRAL = /:root|:host|html|body|:is|:where|[\s(),*]/g

export const isRoot = (selector: string): boolean => ROOT.test(selector)

function isDark(within: string[], selectors: string[]): boolean {
  const hasMedia = within.length > 0
  if (!within.every((each) => DARK_MEDIA.test(each))) return false
  return selectors.every((selector) => {
    // Beside the media query, `:not(.light)` is the way to opt out of the same dark mode.
    const rest = selector.replace(hasMedia ? /:not\([^()]*\)/g : DARK_SELECTOR, "")
    return (hasMedia || rest !== selector) && rest.replace(NEUTRAL, "") === ""
  })
}

/** Reads the theme, and the custom properties that the entry's plain CSS sets. */
export function variablesOf(tailwind: Tailwind, support: Support): Variables {
  const unprefix = createUnprefixer(tailwind)
  const values = new Map<string, string>()
  const overrides: ConditionalValues[] = []
  for (const [name, { value, printed }] of tokensOf(tailwind))
    if (printed) values.set(name, unprefix(value))

  const read = ({ within, selectors, declarations }: FlatRule): void => {
    const set = declarations
      .map(({ property, value }) => [unprefix(property), unprefix(value)] as const)
      .filter(([name]) => name.startsWith("--") && !name.startsWith("--tw-"))
    if (set.length === 0 || selectors.length === 0) return
    // Tailwind prints a value with `color-mix()` twice, and the real one comes last.
    const conditions = within.filter((each) => !/^@layer|^@supports.*color-mix\(/.test(each))
    const isBase = conditions.length === 0 && selectors.some(isRoot)
    if (isBase) for (const [name, value] of set) values.set(name, value)
    const rest = isBase ? selectors.filter((each) => !isRoot(each)) : selectors
    if (rest.length === 0) return
    overrides.push({
      within: conditions,
      selectors: rest,
      dark: isDark(conditions, rest),
      values: Object.fromEntries(set),
    })
  }
  // Tailwind's output has the values with its functions resolved. The entry's own rules go last.
  const { rules, globals } = tailwind.support.flatBaseline
  const isInTheme = ({ within }: FlatRule): boolean => within[0] === "@layer theme"
  for (const rule of rules.filter(isInTheme)) read(rule)
  for (const rule of support.theme) if (rule.within.length === 0) read(rule)
  for (const rule of rules) if (!isInTheme(rule)) read(rule)

  const all = [
    ...globals.map((node) => [`@${node.name} ${node.params}`, node.toString()] as const),
    ...support.globals,
  ]
  return {
    values,
    overrides,
    globals: new Map(all.map(([head, text]) => [head, unprefix(text)])),
  }
}
