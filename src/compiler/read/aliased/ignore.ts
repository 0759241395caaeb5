import type { Span } from "../../errors/diagnostic.js"

// The comments are found in the text, since SWC's tree has none and all hosts must agree.

const COMMENT =
  /\/\/[ \t]*tailfold-ignore(?![\w-]).*|\/\*\s*tailfold-ignore(?![\w-])[\s\S]*?\*\/\}?|<!--\s*tailfold-ignore(?![\w-])[\s\S]*?-->/g
const NEXT_LINE = /(?:\s|\/\/.*)*.*/y

export function isFileIgnored(text: string): boolean {
  return /(?:\/[/*]|<!--)\s*tailfold-ignore-file(?![\w-])/.test(text)
}

/** For each `tailfold-ignore`, the stretch in which a call must start: up to the end of the next code's line. */
export function ignoredSpans(text: string): Span[] {
  return [...text.matchAll(COMMENT)].map((match) => {
    const start = match.index + match[0].length
    NEXT_LINE.lastIndex = start
    NEXT_LINE.test(text)
    return { start, end: NEXT_LINE.lastIndex }
  })
}
