import fc from "fast-check"
import { expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { load, plainCss } from "../support/compile.js"
import { project } from "../support/fixtures.js"
import { settings, TIMEOUT } from "../support/property.js"
import {
  chainFiles,
  indexOf,
  MACROS,
  MERGING_IMPORT,
  markupOf,
  packageJsonOf,
  ROUTES,
  SHARED_FILES,
} from "../support/routes.js"
import { compareReadings, readStyles } from "../support/styles.js"
import { buildWithVite } from "../support/vite-build.js"

const { open } = useBrowser()

/** The pairs in which docs/who-wins.md lists a difference from tailwind-merge do not occur among these. */
const FAMILIES = [
  ["p-2", "p-6", "px-1", "px-8", "pt-3"],
  ["m-1", "m-5", "mt-2", "mt-7"],
  ["rounded-none", "rounded-lg", "rounded-full"],
  ["bg-red-500", "bg-sky-600"],
  ["flex", "block", "grid"],
  ["size-8", "w-4", "w-20"],
  ["md:p-1", "md:p-9"],
]
const PROPERTIES = [
  ...["padding-top", "padding-left", "padding-bottom", "margin-top", "margin-left"],
  ...["border-top-left-radius", "background-color", "display", "width", "height"],
]

const link = fc.record({
  list: fc
    .tuple(...FAMILIES.map((family) => fc.option(fc.constantFrom(...family), { freq: 2 })))
    .map((utilities) => utilities.filter(Boolean).join(" ") || "p-4"),
  macro: fc.constantFrom(...Object.keys(MACROS)),
  route: fc.constantFrom(...Object.keys(ROUTES)),
  sharesFile: fc.boolean(),
})
/** Up to four routes, between five lists. */
const chain = fc.array(link, { minLength: 2, maxLength: 5, size: "max" })

const CHAINS_IN_A_BUILD = 60
const NAMES = ["Base", "Field", "Search", "Panel", "Page"]

const named = (links) => links.map((each, index) => ({ ...each, name: NAMES[index] }))

/** Chains with the same names and lists: each name with the list of another, and each with its own. */
const oppositesOf = (links) => [named(links.toReversed()), named(links).toReversed()]

function filesOf(prefix, chains, macros) {
  const withRoutes = (links) =>
    links.map((each, index) => ({ ...each, route: index < links.length - 1 && ROUTES[each.route] }))
  const all = chains.map((links, index) => chainFiles(prefix + index, withRoutes(links), macros))
  return Object.assign({}, ...all)
}

const read = async (css, markup) =>
  readStyles(await open(css, markup), { selector: "p", only: PROPERTIES })

const { seed, numRuns } = settings(1)

test.each(Array.from({ length: numRuns }, (_, run) => seed + run))(
  "chains of random routes equal tailwind-merge, with and without unrelated ones (seed %i)",
  async (seed) => {
    const sample = fc.sample(chain, { seed, numRuns: CHAINS_IN_A_BUILD, unbiased: true })
    const chains = sample.map(named)
    const shared = { ...SHARED_FILES, "index.jsx": indexOf(chains.map((_, index) => `c${index}`)) }
    const peer = project({ ...shared, ...filesOf("c", chains, MERGING_IMPORT) })
    const markup = markupOf(await load(peer))
    const expected = await read(await plainCss(peer, markup.split(/[" ]/)), markup)

    for (const layer of ["components", "utilities"]) {
      const app = project({
        ...shared,
        ...filesOf("c", chains),
        "package.json": packageJsonOf(layer),
      })
      for (const unrelated of [{}, filesOf("other", sample.flatMap(oppositesOf))]) {
        app.write(unrelated)
        const { css, exports, warnings } = await buildWithVite(app)
        const actual = await read(css, markupOf(exports))
        const { compared, differences } = compareReadings(expected, actual)
        const wrong = differences.map(({ label, changes }) => ({
          chain: chains[Number(label.slice(1))].map((each) => Object.values(each).join(" | ")),
          changes,
        }))
        expect({ layer, compared, wrong, warnings }).toEqual({
          layer,
          compared: CHAINS_IN_A_BUILD,
          wrong: [],
          warnings: [],
        })
      }
    }
  },
  TIMEOUT,
)
