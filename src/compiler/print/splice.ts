import { randomUUID } from "node:crypto"
import type { AtRule } from "postcss"
import { partHead } from "./interleave.js"

// Parsing the compiled classes only to print them again would be much of a save. As long as they are
// as the writer left them, their lines go straight into the text of the host's stylesheet.

/** No text of the user's has it. */
const TOKEN = randomUUID()
const MARK = new RegExp(`^\\s*@tailfold-part ${TOKEN} (\\d+);?\\s*$`)

/** Some lines of one of the two texts. */
export interface Stretch {
  from: "host" | "addition"
  start: number
  end: number
}

const onNewLine = (space = ""): string => (space.startsWith("\n") ? space : `\n${space}`)

/** Numbers the placeholders, and gives each a line of its own. */
export function markPlaceholders(placeholders: AtRule[]): void {
  for (const [index, placeholder] of placeholders.entries()) {
    placeholder.params = `${TOKEN} ${index}`
    placeholder.raws = { before: "\n", afterName: " ", between: "" }
    const next = placeholder.next()
    const parent = placeholder.parent as AtRule
    if (next) next.raws.before = onNewLine(next.raws.before)
    else parent.raws.after = onNewLine(parent.raws.after)
  }
}

/** The writer puts the parts first and in order, and indents all that is inside them. */
function partsIn(lines: string[]): Stretch[] {
  const parts: Stretch[] = []
  for (let at = 0; lines[at] === `${partHead(parts.length)} {`; ) {
    const end = lines.indexOf("}", at)
    parts.push({ from: "addition", start: at + 1, end })
    at = end + 1
  }
  return parts
}

/** Puts the parts in the place of their marks, and the rest at the end. */
export function splice(host: string, addition: string): { code: string; stretches: Stretch[] } {
  const lines = { host: host.split("\n"), addition: addition.split("\n") }
  const parts = partsIn(lines.addition)
  const stretches: Stretch[] = []
  let start = 0
  for (const [at, line] of lines.host.entries()) {
    const part = parts[Number(MARK.exec(line)?.[1])]
    if (!part) continue
    stretches.push({ from: "host", start, end: at }, part)
    start = at + 1
  }
  stretches.push(
    { from: "host", start, end: lines.host.length },
    { from: "addition", start: (parts.at(-1)?.end ?? -1) + 1, end: lines.addition.length },
  )
  const code = stretches
    .filter(({ start, end }) => start < end)
    .map(({ from, start, end }) => lines[from].slice(start, end).join("\n"))
    .join("\n")
  return { code, stretches }
}
