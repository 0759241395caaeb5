import postcss, { type Root } from "postcss"
import { prepareHostSheet } from "../print/host-sheet.js"
import { printSheet } from "../print/print.js"
import { type Build, requireCompiled } from "../project.js"

export interface StylesheetOptions {
  sourceMap: boolean
}

/** Adds a build's classes to Tailwind's finished stylesheet, or throws the build's errors. */
export function addToStylesheet(stylesheet: Root, build: Build, options: StylesheetOptions): void {
  const { sheet, tailwind } = requireCompiled(build)
  const printed = printSheet(sheet, prepareHostSheet(stylesheet, sheet))
  // Beside the entry, so that hosts resolve `url()` as they do for plain utilities.
  const from = `${tailwind.loaded.entry}.tailfold.css`
  const map = options.sourceMap && { prev: printed.sourceMap() }
  stylesheet.append(postcss.parse(printed.css, { from, map }).nodes)
}
