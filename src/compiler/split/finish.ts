import { gzipSync } from "node:zlib"
import postcss from "postcss"
import { type Build, requireCompiled } from "../cascade/build.js"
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

/** Splits the text of the one file, and sums up the result. */
export function finishSplit(css: string, build: Build, owners: Owners, routing: Routing): Finished {
  const { sheet, tailwind } = requireCompiled(build)
  const from = tailwind.loaded.entry
  const minify = (text: string): string =>
    minifyCss(tailwind, { css: text, from, map: undefined }).css
  const split = splitStylesheet(
    postcss.parse(css, { from, map: false }),
    sheet,
    owners.names,
    routing,
  )
  const texts = new Map([...split.sheets].map(([route, text]) => [route, minify(text)]))
  const sheets = new Map(
    routing.routes.map((route) => {
      const common = route.above.filter((each) => !routing.routes.includes(each))
      return [route.name, [...common, route].flatMap((each) => texts.get(each) ?? [])]
    }),
  )

  const sizes = new Map([...texts].map(([route, text]) => [route, gzipSync(text).length]))
  const minifiedEntry = minify(split.entry)
  const entrySize = gzipSync(minifiedEntry).length
  const sizeOf = (route: Route): number =>
    [route, ...route.above].reduce((sum, each) => sum + (sizes.get(each) ?? 0), entrySize)
  const pages = routing.routes.filter(({ isPage }) => isPage).sort((a, b) => sizeOf(a) - sizeOf(b))
  const rows = Object.entries({ lightest: 0, median: pages.length >> 1, heaviest: -1 }).flatMap(
    ([label, at]) => {
      const page = pages.at(at)
      return page
        ? `\n  ${label.padEnd(9)}${kilobytes(sizeOf(page)).padStart(9)}  ${page.name}`
        : []
    },
  )
  const whole = gzipSync(minify(css)).length
  const median = pages[pages.length >> 1]
  if (median && sizeOf(median) >= whole)
    rows.push('\n  Most routes need nearly every rule, so "split" gains this app nothing.')
  const summary = `The CSS that a route loads, gzip, where the one file has ${kilobytes(whole)}:${rows.join("")}`
  return { entry: split.entry, minifiedEntry, sheets, summary }
}
