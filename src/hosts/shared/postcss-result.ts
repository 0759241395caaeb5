import postcss, { type Result, type Root } from "postcss"
import type { Scanned } from "../../compiler/reach/mentions.js"

/** The files that Tailwind's PostCSS plugin has read. */
export function filesToldIn({ messages }: Pick<Result, "messages">): string[] {
  return messages
    .filter(({ plugin, type }) => plugin === "@tailwindcss/postcss" && type === "dependency")
    .map(({ file }) => file as string)
}

/** Those files, whatever the plugin's `base` is, or else `bases`. */
export function scannedIn(result: Pick<Result, "messages">, bases: string[]): Scanned {
  const files = filesToldIn(result)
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
