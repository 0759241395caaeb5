import type { Node, TemplateLiteral } from "@babel/types"
import { quasisOf } from "../constants/constants.js"
import type { Literal } from "./list.js"

/** A stretch of a template: whole utilities, a hole on its own, or a name that is put together. */
export type TemplatePart = { text: Literal } | { hole: Node } | { pieces: (string | Node)[] }

const SPACE = /([ \t\n\r\f]+)/

/** Splits a template at its white space, so that `p-4 flag:${code}` still has a list to compile. */
export function splitTemplate(template: TemplateLiteral): TemplatePart[] {
  const parts: TemplatePart[] = []
  let word: (Literal | Node)[] = []
  const endWord = (): void => {
    const [first, second] = word
    const last = parts.at(-1)
    if (second) parts.push({ pieces: word.map((each) => ("spans" in each ? each.text : each)) })
    else if (first && !("spans" in first)) parts.push({ hole: first })
    else if (first && last && "text" in last) last.text.text += ` ${first.text}`
    else if (first) parts.push({ text: first })
    word = []
  }
  for (const [index, { text, spans }] of quasisOf(template, false).entries()) {
    for (const piece of text.split(SPACE)) {
      if (SPACE.test(piece)) endWord()
      else if (piece) word.push({ text: piece, spans })
    }
    const hole = template.expressions[index]
    if (hole) word.push(hole)
  }
  endWord()
  return parts
}
