import { gzipSync } from "node:zlib"
import postcss from "postcss"
import { type Build, requireCompiled } from "../cascade/build.js"
import { obtain } from "../maps.js"
import { minifyCss } from "../print/addition.js"
import type { Owners } from "./owners.js"
import type { Route, Routing } from "./routes.js"
import { splitStylesheet } from "./split.js"

export interface Finished {
  entry: string
  /** The same after Tailwind's minifier, for a host that has not had the stylesheet from Tailwind's plugin. */
  minifiedEntry: string
  /** For the name of each route, the minified sheets that it has to load. */
  sheets: Map<string, string[]>
  summary: string
}

const kilobytes = (bytes: number): string => `${(bytes / 1000).toFixed(1)} kB`

/** Compares what the pages load with the `whole` stylesheet. All texts are minified. */
function sumUp(whole: string, entry: string, sheets: Map<Route, string[]>): string {
  const sizes = new Map<string, number>()
  const sizeOf = (text: string): number => obtain(sizes, text, () => gzipSync(text).length)
  const pages = [...sheets.keys()]
    .filter(({ isPage }) => isPage)
    .map((page) => {
      const texts = new Set([page, ...page.above].flatMap((each) => sheets.get(each) ?? []))
      return { ...page, size: [entry, ...texts].reduce((sum, text) => sum + sizeOf(text), 0) }
    })
    .sort((a, b) => a.size - b.size)
  const median = pages[pages.length >> 1]
  const rows = Object.entries({ lightest: pages[0], median, heaviest: pages.at(-1) }).flatMap(
    ([label, page]) =>
      page ? `\n  ${label.padEnd(9)}${kilobytes(page.size).padStart(9)}  ${page.name}` : [],
  )
  if (median && median.size >= sizeOf(whole))
    rows.push('\n  Most routes need nearly every rule, so "split" gains this app nothing.')
  return `The CSS that a route loads, gzip, where the one file has ${kilobytes(sizeOf(whole))}:${rows.join("")}`
}

/** Splits the text of the one file, and sums up the result. */
export function finishSplit(css: string, build: Build, owners: Owners, routing: Routing): Finished {
  const { sheet, tailwind } = requireCompiled(build)
  const from = tailwind.loaded.entry
  const minified = new Map<string, string>()
  const minify = (text: string): string =>
    obtain(minified, text, () => minifyCss(tailwind, { css: text, from, map: undefined }).css)
  const split = splitStylesheet(
    postcss.parse(css, { from, map: false }),
    sheet,
    owners.names,
    routing,
  )
  const sheets = new Map([...split.sheets].map(([route, texts]) => [route, texts.map(minify)]))
  const minifiedEntry = minify(split.entry)
  return {
    entry: split.entry,
    minifiedEntry,
    sheets: new Map([...sheets].map(([{ name }, texts]) => [name, texts])),
    summary: sumUp(minify(css), minifiedEntry, sheets),
  }
}
