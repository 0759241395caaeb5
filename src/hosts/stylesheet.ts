import path from "node:path"
import postcss, { type Result, type Root } from "postcss"
import { prepareHostSheet } from "../print/host-sheet.js"
import { printSheet } from "../print/print.js"
import { pruneUtilities, type Scanned } from "../print/prune.js"
import { type Build, requireCompiled } from "../project.js"
import type { SourceMap } from "../rewrite/transform.js"
import type { Tailwind } from "../tailwind/tailwind.js"

export interface StylesheetOptions {
  sourceMap: boolean
  /** For production: drop the plain utilities that Tailwind found only inside macros. */
  prune?: Scanned | false
  /** Run Tailwind's minifier on the compiled classes. Default: if the stylesheet is minified. */
  minify?: boolean
}

function isMinified(stylesheet: Root): boolean {
  const block = stylesheet.nodes.find((node) => node.type === "atrule" && node.nodes?.length)
  return block?.raws.between === "" && !block.raws.after
}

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

/** The compiled classes, as they go at the end of Tailwind's stylesheet. */
export interface Addition {
  css: string
  /** A source map, as JSON. */
  map: string | undefined
  /** The path that the CSS goes by. No such file exists. */
  from: string
}

/** Readies Tailwind's finished stylesheet and prints what it lacks, or throws the build's errors. */
export function printAddition(
  stylesheet: Root,
  build: Build,
  options: StylesheetOptions,
): Addition {
  const { sheet, tailwind } = requireCompiled(build)
  const minify = options.minify ?? isMinified(stylesheet)
  if (options.prune) pruneUtilities(stylesheet, build, options.prune)
  const printed = printSheet(sheet, {
    present: prepareHostSheet(stylesheet, sheet),
    mapped: options.sourceMap,
  })
  // Beside the entry, so that hosts resolve `url()` as they do for plain utilities.
  const from = `${tailwind.loaded.entry}.tailfold.css`
  const map = options.sourceMap ? JSON.stringify(printed.sourceMap()) : undefined
  const addition = { css: printed.css, map, from }
  return minify ? minifyCss(tailwind, addition) : addition
}

export function minifyCss({ loaded }: Tailwind, { css, map, from }: Addition): Addition {
  // Early 4.1 releases return only the text.
  const result: string | { code: string; map?: string } = loaded.node.optimize(css, {
    file: from,
    minify: true,
    map,
  })
  if (typeof result === "string") return { css: result, map: undefined, from }
  const minified = result.map ? (JSON.parse(result.map) as SourceMap) : undefined
  // Lightning CSS takes the leading slash off each path.
  if (minified) minified.sources = minified.sources.map((source) => path.resolve("/", source))
  return { css: result.code, map: minified && JSON.stringify(minified), from }
}

/** Adds a build's classes to Tailwind's finished stylesheet, or throws the build's errors. */
export function addToStylesheet(stylesheet: Root, build: Build, options: StylesheetOptions): void {
  const { css, map, from } = printAddition(stylesheet, build, options)
  stylesheet.append(postcss.parse(css, { from, map: map ? { prev: map } : false }).nodes)
}
