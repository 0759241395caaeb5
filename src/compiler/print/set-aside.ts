import { arrange, type Sheet } from "../cascade/sheet.js"
import { ownershipOf } from "./ownership.js"
import { ONE_CLASS, readsCompiled } from "./widen.js"

// Tailwind's output is parsed anew after each save, though nearly all of it is utilities that stay as
// they are. These patterns only know Tailwind's own layout. What they miss is simply parsed.

const LAYER = /^@layer utilities \{\n.*?^\}$/gms
const DECLARATIONS = String.raw`(?: [^{}\n]*;\n)*`
const FALLBACK = String.raw` +@supports [^{}\n]* \{\n${DECLARATIONS} +\}\n`
/** A rule with declarations alone, apart from a feature query. The line before it ends a rule or opens a condition. */
const RULE = new RegExp(
  String.raw`(?<=\}\n|^ *@[^\n]*\{\n) +((?:\.|:is\(|:where\()[^{}\n]*) \{\n${DECLARATIONS}(?:${FALLBACK}${DECLARATIONS})? +\}\n`,
  "gm",
)
const PLACEHOLDER = /@tailfold-aside (\d+);/g

export interface Abridged {
  css: string
  /** Puts the rules back into what has become of `css`. */
  restore(css: string): string
}

/** Takes the utilities that `printAddition` would leave alone out of Tailwind's text. */
export function setAside(css: string, sheet: Sheet): Abridged {
  // Under "utilities", compiled rules go between them.
  if (sheet.layer === "utilities" || css.includes("@tailfold-aside"))
    return { css, restore: (text) => text }
  const { tests } = arrange(sheet)
  const ownership = ownershipOf(sheet.tailwind)
  const mayChange = (selector: string): boolean =>
    ONE_CLASS.test(selector)
      ? ownership.mayBeHandWritten(selector)
      : readsCompiled(selector, sheet.tailwind, tests)
  const runs: string[] = []
  const abridge = (layer: string): string => {
    let end = -1
    return layer.replace(RULE, (rule, selector: string, start: number) => {
      if (mayChange(selector)) return rule
      const follows = start === end
      end = start + rule.length
      if (!follows) return `@tailfold-aside ${runs.push(rule) - 1};`
      runs[runs.length - 1] += rule
      return ""
    })
  }
  return {
    css: css.replace(LAYER, abridge),
    restore: (text) =>
      text.replace(PLACEHOLDER, (_, index: string) => runs[Number(index)] as string),
  }
}
