import postcss, { type Result, type Root } from "postcss"
import type { Scanned } from "../../compiler/reach/mentions.js"

/** The files that Tailwind's PostCSS plugin has read, whatever its `base` is, or else `bases`. */
export function scannedIn({ messages }: Result, bases: string[]): Scanned {
  const files = messages.flatMap(({ plugin, type, file }) =>
    plugin === "@tailwindcss/postcss" && type === "dependency" ? [file as string] : [],
  )
  return files.length > 0 ? { files } : { bases }
}

const MARK = "with tailfold's classes"

/** Tells tailfold/postcss, should it run later, that the classes are there. Minifiers drop the mark. */
export function markAsDone(stylesheet: Root): void {
  stylesheet.append(postcss.comment({ text: MARK, source: stylesheet.source }))
}

export function isDone(stylesheet: Root): boolean {
  return stylesheet.nodes.some((node) => node.type === "comment" && node.text === MARK)
}
