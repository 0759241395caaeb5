// A browser reads on until it finds the end of a bracket or a quote. Tailwind lets some values
// through that have no such end, as in `w-(--{)`, and one of them would swallow every later rule.

const ESCAPE = String.raw`\\[^]`
const quoted = (quote: string): string =>
  String.raw`${quote}[^${quote}\\\n]*(?:${ESCAPE}[^${quote}\\\n]*)*${quote}`
/** Without quotes, a URL runs to the first `)`, whatever stands before it. */
const BARE_URL = String.raw`(?<![\w\\\u0080-\uffff@#-])url\((?!\s*["'])[^)\\]*(?:${ESCAPE}[^)\\]*)*\)`
const TOKEN = new RegExp(
  String.raw`${ESCAPE}|${quoted('"')}|${quoted("'")}|${BARE_URL}|/\*(?:[^]*?\*/)?|[()[\]{}"'\\;]`,
  "gi",
)
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" }

/** Throws unless a value, a selector or the head of an at-rule ends where it seems to end. */
export function requireClosed(text: string): void {
  const open: string[] = []
  for (const [token] of text.matchAll(TOKEN)) {
    if (token.length > 1 && token !== "/*") continue
    const closer = CLOSERS[token]
    if (closer) open.push(closer)
    else if (token === ";" ? open.length === 0 : open.pop() !== token)
      throw new Error(`it has a stray \`${token}\``)
  }
  if (open.length > 0) throw new Error(`it lacks a \`${open.at(-1)}\``)
}
