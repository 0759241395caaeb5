import { LIMITS } from "../limits.js"

/** Splits a class name at the colons that are outside brackets. */
export function splitVariants(token: string): { variants: string[]; utility: string } {
  const variants: string[] = []
  if (!token.includes(":")) return { variants, utility: token }
  let [depth, start] = [0, 0]
  for (const { 0: sign, index } of token.matchAll(/\\.|[[\]():]/g)) {
    if (sign === "[" || sign === "(") depth++
    else if (sign === "]" || sign === ")") depth--
    else if (sign === ":" && depth === 0) {
      variants.push(token.slice(start, index))
      start = index + 1
    }
  }
  return { variants, utility: token.slice(start) }
}

/** Throws for a class name that Tailwind might never finish with, or whose CSS could not be kept apart. */
export function checkCandidate(name: string): void {
  const { variants } = splitVariants(name)
  if (variants.length > LIMITS.variants)
    throw new Error(`it has more than ${LIMITS.variants} variants`)
  if (
    variants.some((variant) => variants.filter((each) => each === variant).length > LIMITS.repeats)
  )
    throw new Error(`it has one variant more than ${LIMITS.repeats} times`)
  if (name.includes("\0") || /\p{Surrogate}/u.test(name))
    throw new Error("it has a character that CSS cannot hold")
}
