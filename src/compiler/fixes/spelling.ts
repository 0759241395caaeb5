import { packageOfFile } from "../config/package.js"
import type { Source } from "../errors/diagnostic.js"
import { createList } from "../read/lists/list.js"
import { namingOf } from "../read/lists/name.js"
import type { Tailwind } from "../tailwind/tailwind.js"

/** Plain classes as a macro takes them, with a dot before each class of the user's own. */
export function spellForMacro(
  tailwind: Tailwind,
  source: Source,
  text: string,
): string | undefined {
  // These mean something else in a macro or in its template.
  if (/[`\\]|\$\{|(?:^|\s)\./.test(text)) return undefined
  const { utilities } = createList(
    { source, naming: namingOf(packageOfFile(source.file)) },
    { text, spans: [] },
    { macro: "tw", level: 0, scope: "", position: "" },
  )
  const own = utilities.filter((name) => !tailwind.accepts(name))
  if (own.some((name) => tailwind.faultOf(name) !== undefined)) return undefined
  return text.replace(/[^ \t\n\r\f]+/g, (name) => (own.includes(name) ? `.${name}` : name))
}
