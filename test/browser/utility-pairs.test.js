// Renders every ordered pair of utility families that can conflict, against tailwind-merge's result.
import fs from "node:fs"
import path from "node:path"
import { afterAll, beforeAll, expect, test } from "vitest"
import { VITE } from "../parity/builds.js"
import { sharedBrowser } from "../support/chromium.js"
import { findFamilies } from "../support/pairs/families.js"
import { pairsOf } from "../support/pairs/pairs.js"
import { renderPairs } from "../support/pairs/render.js"
import { describePairs } from "../support/pairs/report.js"
import { ENTRY, REPOSITORY } from "../support/project.js"

const THEME = `${ENTRY}@import "tw-animate-css";
@plugin "@tailwindcss/typography";
@plugin "@tailwindcss/forms" { strategy: class }
@theme { --color-*: initial; --color-red-500: #ef4444; --color-sky-500: #0ea5e9 }`

const SIDE = /\b(?:top|right|bottom|left)\b(?:-(?:left|right))?/
const LINE_HEIGHT = ["self line-height", "self --tw-leading"]

/** The box properties whose sides or corners a utility sets, if it sets nothing else. */
const boxOf = ({ sets }) =>
  sets.every((key) => SIDE.test(key) && !key.includes("--"))
    ? [...new Set(sets.map((key) => key.replace(SIDE, "*")))].sort().join()
    : undefined

const isOfPlugin = ({ name }) => /^(?:form-|prose|shadow-(?:in|out))/.test(name)

const laterWins = ({ later, looks }, key) =>
  later.sets.includes(key) ? looks.later[key] : looks.earlier[key]

/**
 * Where tailfold differs on purpose. `row` is text from a row of docs/who-wins.md, and `instead` gives
 * the value that a property must then have.
 */
const ACCEPTED = [
  {
    why: "the later wins between overlapping sides or corners of one box property",
    row: "`ms-4`, then `ml-2`",
    covers: ({ earlier, later, isDropped }) =>
      !isDropped && boxOf(earlier) !== undefined && boxOf(earlier) === boxOf(later),
    instead: laterWins,
  },
  {
    why: "the later wins if it sets the very same properties, or is an arbitrary property",
    row: "`[padding:0]`",
    covers: ({ earlier, later, isDropped }) =>
      !isDropped && (earlier.sets.join() === later.sets.join() || later.name.startsWith("[")),
    instead: laterWins,
  },
  {
    why: "both apply if they share no property",
    row: "`text-white`, then a theme's `text-micro`",
    covers: ({ shared }) => shared.length === 0,
    instead: ({ looks }, key) => looks.both[key],
  },
  {
    why: "both apply if tailwind-merge only takes a plugin's utilities for colours",
    row: "`shadow-in`, then `shadow-out`",
    covers: (pair) => pair.isDropped && [pair.earlier, pair.later].every(isOfPlugin),
    instead: (pair, key, layer) =>
      layer === "components" ? laterWins(pair, key) : pair.looks.both[key],
  },
  {
    why: "the later wins if one of the two is a plugin's, and the earlier is not merely a part of it",
    row: "`flex-auto`, then `form-radio`",
    onlyIn: "components",
    covers: ({ earlier, later, isDropped }) =>
      !isDropped &&
      [earlier, later].some(isOfPlugin) &&
      !earlier.sets.every((key) => later.sets.includes(key)),
    instead: laterWins,
  },
  {
    why: "a later font size keeps the earlier leading and line height",
    row: "`leading-8`, then `text-lg`",
    onlyIn: "components",
    covers: ({ later, isDropped }) => isDropped && later.sets.includes("self font-size"),
    instead: ({ looks }, key) => (LINE_HEIGHT.includes(key) ? looks.earlier : looks.later)[key],
  },
]

const quote = JSON.stringify

/** How the later utility reaches the element. Each has a build of its own. */
const ROUTES = {
  "compiled, then compiled": (pairs) => ({
    source: `export default [\n${pairs.map(({ earlier, later }) => `cx(${quote(earlier.name)}, ${quote(later.name)})`).join(",\n")}\n]`,
    classOf: (built, _, index) => built[index],
  }),
  "compiled, then plain": (pairs) => ({
    source: `export default {\n${[...new Set(pairs.map(({ earlier }) => quote(earlier.name)))].map((name) => `${name}: (className) => cx(${name}, className)`).join(",\n")}\n}`,
    plain: pairs.map(({ later }) => later.name),
    classOf: (built, { earlier, later }) => built[earlier.name](later.name),
  }),
}

let page
let unsampled
let pairs

beforeAll(async () => {
  page = await (await sharedBrowser()).newPage()
  const found = await findFamilies(THEME, page)
  unsampled = found.unsampled
  pairs = pairsOf(found.families)

  const plain = found.families.flatMap(({ samples }) => samples)
  const css = await VITE.reference({ theme: THEME, plain })
  const classesOf = {
    earlier: ({ earlier }) => earlier.name,
    later: ({ later }) => later.name,
    both: ({ earlier, later }) => `${earlier.name} ${later.name}`,
  }
  for (const [name, classOf] of Object.entries(classesOf)) {
    const looks = await renderPairs(page, css, pairs, classOf)
    for (const [at, pair] of pairs.entries()) pair.looks = { ...pair.looks, [name]: looks[at] }
  }
})
afterAll(() => page?.close())

async function differencesOf(layer, route) {
  const { source, plain, classOf } = ROUTES[route](pairs)
  const { css, exports } = await VITE.compile({ theme: THEME, layer, source, plain })
  const looks = await renderPairs(page, css, pairs, (pair, index) =>
    classOf(exports.default, pair, index),
  )
  return pairs.flatMap((pair, index) => {
    const expected = pair.isDropped ? pair.looks.later : pair.looks.both
    const actual = looks[index]
    const differing = pair.touched.filter((key) => expected[key] !== actual[key])
    return differing.length > 0 ? [{ ...pair, expected, actual, differing }] : []
  })
}

const excuses = ({ covers, instead }, difference, layer) =>
  covers(difference) &&
  difference.touched.every((key) => difference.actual[key] === instead(difference, key, layer))

test("every root is sampled, and pairs are found through each kind of common property", () => {
  expect(unsampled).toEqual([])
  const names = pairs
    .filter(({ shared }) => shared.length > 0)
    .map(({ earlier, later }) => `${earlier.name} ${later.name}`)
  for (const pattern of [
    /^col-start-\S+ col-span-/,
    /^ms-\S+ ml-/,
    /^space-x-reverse space-x-/,
    /^shadow-\S+\/\d+ shadow-/,
    /^text-\S+ text-\[\dpx\]$/,
    /^placeholder-\S+ placeholder-/,
    /^max-w-\S+ prose$/,
    /^form-input px-/,
    /^repeat-\S+ animate-/,
  ])
    expect(names).toContainEqual(expect.stringMatching(pattern))
})

test.each(ACCEPTED)("docs/who-wins.md has a row for $row", ({ row }) => {
  const docs = fs.readFileSync(path.join(REPOSITORY, "docs/who-wins.md"), "utf8")
  expect(docs.match(/^\|.*/gm)).toContainEqual(expect.stringContaining(row))
})

test.each([
  ["components", ["compiled, then compiled"]],
  ["utilities", Object.keys(ROUTES)],
])("pairs render as under tailwind-merge, in %s", { timeout: 180_000 }, async (layer, routes) => {
  const accepted = ACCEPTED.filter(({ onlyIn = layer }) => onlyIn === layer)
  const idle = new Set(accepted)
  const reports = []
  for (const route of routes) {
    const unexcused = []
    for (const difference of await differencesOf(layer, route)) {
      const entry = accepted.find((each) => excuses(each, difference, layer))
      if (entry) idle.delete(entry)
      else unexcused.push(difference)
    }
    if (unexcused.length > 0)
      reports.push(
        `${route}: ${unexcused.length} of ${pairs.length} pairs differ\n${describePairs(unexcused)}`,
      )
  }
  for (const { why } of idle) reports.push(`This accepted difference excuses nothing: ${why}`)
  if (reports.length > 0) expect.fail(reports.join("\n\n"))
})
