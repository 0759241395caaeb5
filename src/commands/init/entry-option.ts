import path from "node:path"
import { configuredEntry, type Package } from "../../compiler/config/package.js"
import { isSamePath, relativePath, statOf } from "../../compiler/files/paths.js"
import { addOptions } from "../shared/package-options.js"
import { refuse } from "./refuse.js"
import type { Task } from "./task.js"

/** The file that `--css` names. Throws if it cannot become the project's entry. */
export function requireEntryOption({ folder, config }: Package, css: string): string {
  const entry = path.resolve(css)
  if (!statOf(entry)?.isFile())
    refuse(`There is no file ${css}.`, "Give --css the stylesheet that imports Tailwind.")
  const configured = configuredEntry(folder)
  if (configured && !isSamePath(configured, entry))
    refuse(
      `package.json has "css": "${config.css}", which is another file.`,
      "Change it there, and run this without --css.",
    )
  return entry
}

export function entryTask({ folder, source }: Package, entry: string): Task {
  const css = relativePath(folder, entry)
  return {
    file: source.file,
    summary: `named ${css} as the Tailwind entry`,
    lines: `"tailfold": { "css": ${JSON.stringify(css)} }`,
    edit: (file) => addOptions(file, { css }),
  }
}
