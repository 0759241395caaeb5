import { type Diagnostic, errorAt, errorIn } from "../errors/diagnostic.js"
import { allNearest, nearest } from "../errors/nearest.js"
import { LIMITS } from "../limits.js"
import { compareText, obtain } from "../maps.js"
import { type List, placesOfToken } from "../read/lists/list.js"
import { splitVariants } from "./candidate.js"
import { perTailwind } from "./derived.js"
import type { Tailwind } from "./tailwind.js"

interface Problem {
  message: string
  hint: string
  /** The token that was probably meant. */
  suggestion?: string
}

const CHARACTERS: [RegExp, string, string][] = [
  [/[\u00a0\u202f]/, "a no-break space", "Replace it with a plain space."],
  [
    /[\u2018\u2019\u201c\u201d]/,
    "a curly quote",
    "Replace it with a straight quote, or remove it.",
  ],
  [/[\u2010-\u2015\u2212]/, "a typographic dash", "Replace it with a plain hyphen."],
  [
    /[\u200b-\u200f\u2060\ufeff\u00ad]/,
    "an invisible character",
    "Delete it, or type the utility again.",
  ],
  [
    /[\u1680\u2000-\u200a\u2028\u2029\u205f\u3000\v]/,
    "an unusual space",
    "Replace it with a plain space.",
  ],
]

/** Characters that come in by pasting. Inside a quoted value they are meant. */
function pastedCharacter(token: string): Problem | undefined {
  const unquoted = token.replace(/'[^']*'|"[^"]*"/g, "")
  for (const [pattern, name, hint] of CHARACTERS) {
    const code = pattern
      .exec(unquoted)?.[0]
      .charCodeAt(0)
      .toString(16)
      .toUpperCase()
      .padStart(4, "0")
    if (code) return { message: `\`${token}\` contains ${name} (U+${code}).`, hint }
  }
  return undefined
}

/** The names of Tailwind's class list, which takes ten times as long to sort them and add their modifiers. */
function utilityNamesOf({ system: { utilities } }: Tailwind): string[] {
  const names = utilities.keys("static")
  for (const root of utilities.keys("functional")) {
    for (const { values, supportsNegative } of utilities.getCompletions(root)) {
      for (const value of values) {
        const name = value === null ? root : `${root}-${value}`
        names.push(name)
        if (supportsNegative) names.push(`-${name}`)
      }
    }
  }
  return names
}

const vocabularyOf = perTailwind((tailwind) => ({
  utilities: utilityNamesOf(tailwind),
  variants: tailwind.system
    .getVariants()
    .flatMap(({ name, values, hasDash }) => [
      name,
      ...values.map((value) => `${name}${hasDash ? "-" : ""}${value}`),
    ]),
}))

/** By the alphabet, with `p-2` before `p-10`. */
function compareNames(a: string, b: string): number {
  const pad = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(8, "0"))
  return compareText(pad(a), pad(b))
}

/** Explains a token that has no CSS, from the most specific cause to the most general. */
function explainUnknown(tailwind: Tailwind, token: string): Problem {
  const { prefix } = tailwind
  const hint = `To keep a class of your own, write \`.${token}\`.`
  const works = (name: string): boolean => tailwind.utility(name) !== undefined
  const suggest = (message: string, ...guesses: string[]): Problem => {
    const suggestion = guesses.find(works)
    if (!suggestion) return { message, hint }
    return { message: `${message} Did you mean \`${suggestion}\`?`, hint, suggestion }
  }

  const fault = tailwind.faultOf(token)
  if (fault)
    return {
      message: `Tailwind's CSS for \`${token}\` cannot be compiled: ${fault}.`,
      hint: `Check its brackets, quotes and comments. To leave it to Tailwind, write \`.${token}\`.`,
    }
  if (!token.startsWith(prefix) && works(prefix + token))
    return suggest(`\`${token}\` lacks Tailwind's prefix.`, prefix + token)
  const count = (signs: RegExp): number => token.match(signs)?.length ?? 0
  if (count(/[[(]/g) !== count(/[\])]/g)) {
    return {
      message: `The brackets of \`${token}\` do not match.`,
      hint: "Inside brackets, write `_` for a space. Variant groups such as hover:(a b) are not supported.",
    }
  }
  const { variants, utility } = splitVariants(
    token.startsWith(prefix) ? token.slice(prefix.length) : token,
  )
  const join = (parts: string[], last: string): string => prefix + [...parts, last].join(":")
  const unknown = variants.find((variant) => !works(join([variant], "[color:red]")))
  if (unknown !== undefined) {
    const match = nearest(unknown, vocabularyOf(tailwind).variants)
    const mended = variants.map((each) => (each === unknown ? (match ?? each) : each))
    return suggest(`Tailwind has no variant \`${unknown}\`.`, join(mended, utility))
  }
  const [, before = "", stem = "", after = ""] = /^(!?)(.*?)((?:\/[^/]*)?!?)$/s.exec(utility) ?? []
  const [match] = allNearest(stem, vocabularyOf(tailwind).utilities).sort(compareNames)
  const guesses = match ? [join(variants, before + match + after), join(variants, match)] : []
  return suggest(`Tailwind has no utility \`${utility}\`.`, ...guesses)
}

export function isUnknownToken(tailwind: Tailwind, token: string): boolean {
  return (/[^ -~]/.test(token) && pastedCharacter(token) !== undefined) || !tailwind.accepts(token)
}

/** Looking for what was meant is slow, and an aliased call's typo is warned of after each save. */
const knownProblems = perTailwind(() => new Map<string, Problem>())

/** An error for each token of these lists that would have no CSS. */
export function diagnoseLists(tailwind: Tailwind, lists: List[]): Diagnostic[] {
  const problems = knownProblems(tailwind)
  const problemOf = (token: string): Problem | undefined => {
    if (!isUnknownToken(tailwind, token)) return undefined
    // A name that was cut from a source would keep all of that version of the source in memory.
    const name = structuredClone(token)
    return obtain(problems, name, () => pastedCharacter(name) ?? explainUnknown(tailwind, name))
  }
  const diagnostics: Diagnostic[] = []
  let [reported, unreported] = [0, 0]
  const isKnown = (token: string): boolean => !isUnknownToken(tailwind, token)
  for (const list of lists) {
    if (list.prefixed.length === 0 && list.utilities.every(isKnown)) continue
    const report = (token: string, { message, hint, suggestion }: Problem): void => {
      // A leading dot would change the class for the original function.
      const fix = list.isAliased
        ? `If it is a class of your own, add ${JSON.stringify(token)} to "keep" in the "tailfold" key of package.json.`
        : hint
      for (const place of placesOfToken(list, token)) {
        // Where escapes hide the token, the place is that of its whole list.
        const isExact = place.source.text.slice(place.start, place.end) === token
        const error = errorAt(place, message, fix)
        diagnostics.push(suggestion && isExact ? { ...error, suggestion } : error)
      }
    }
    for (const token of new Set(list.utilities)) {
      if (reported >= LIMITS.unknownUtilities) {
        if (isUnknownToken(tailwind, token)) unreported++
        continue
      }
      const problem = problemOf(token)
      if (!problem) continue
      reported++
      report(token, problem)
    }
    for (const token of new Set(list.prefixed)) {
      if (tailwind.prefix && token.startsWith(tailwind.prefix)) continue
      const marker = token.slice(token.indexOf(":") + 1)
      report(token, {
        message: `\`${marker}\` only marks an element, and takes no variant.`,
        hint: `Write \`${tailwind.prefix}${marker}\`.`,
      })
    }
  }
  if (unreported > 0)
    diagnostics.push(
      errorIn(
        undefined,
        `${unreported} more unknown utilities are not listed.`,
        "Check that the right Tailwind entry is used.",
      ),
    )
  return diagnostics
}
