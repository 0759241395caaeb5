import fc from "fast-check"
import { expect, test } from "vitest"
import { Project } from "../../dist/src/compiler/project.js"
import { addToText } from "../../dist/src/hosts/shared/css-text.js"
import { useBrowser } from "../support/browser.js"
import { project } from "../support/fixtures.js"
import { countTailwindRuns, loadInNext, runsIn } from "../support/next-loader.js"
import { IMPORT } from "../support/project.js"
import { forAll, TIMEOUT } from "../support/property.js"
import { compareReadings, documentOf, readStyles } from "../support/styles.js"

const { newPage } = useBrowser()

const UTILITIES =
  "p-1 p-8 px-3 pt-[5px] m-2 flex block size-4 w-9 border border-b border-4 ring-2 shadow-lg bg-brand bg-brand/50 bg-red-500 text-sm text-2xl text-[13px] leading-8 animate-spin translate-x-1 scale-50 space-y-2 card p-2! before:block *:p-3 [&_i:not([class*='w-'])]:w-3 [.border-b]:pb-6 [&+&]:mt-1".split(
    " ",
  )
const VARIANTS = ["", "", "", "md:", "max-sm:", "not-hover:", "data-[a]:", "min-[900px]:"]
const NAME = fc
  .tuple(fc.constantFrom(...VARIANTS), fc.constantFrom(...UTILITIES))
  .map((parts) => parts.join(""))
const LIST = fc.array(NAME, { minLength: 1, maxLength: 4 }).map((names) => names.join(" "))
/** The first four are compiled, and the others plain. */
const LISTS = fc.array(LIST, { minLength: 8, maxLength: 8 })
const EDITS = fc.array(fc.tuple(fc.nat(7), LIST), { minLength: 8, maxLength: 8 })

const sourceOf = (lists) =>
  `${IMPORT}${lists
    .map((list, at) => `export const list${at} = ${at < 4 ? `cx("${list}")` : `"${list}"`}`)
    .join("\n")}`

/** Each list beside each other, with children and a sibling. */
function bodyOf(lists, { collection }) {
  const classes = lists.map((list, at) => (at < 4 ? collection.lists[at].name : list))
  const element = (names) => `<div data-a class="${names}"><i>a</i><i>b</i></div>`
  return classes
    .flatMap((one) => classes.slice(3).map((other) => element(`${one} ${other}`)))
    .join("")
}

test.each([
  ["components", '@import "tailwindcss";'],
  ["utilities", '@import "tailwindcss";'],
  ["utilities", '@import "tailwindcss" important;'],
])(
  "in the %s layer, with %s a stylesheet that is kept through saves styles as a new one does",
  { timeout: TIMEOUT },
  async (layer, head) => {
    const page = await newPage()
    const stylesUnder = async (css, body) => {
      await page.setContent(documentOf(css, body))
      return readStyles(page)
    }
    const counts = { saves: 0, kept: 0 }
    await forAll(2, [LISTS, EDITS], async (start, edits) => {
      const app = project({
        "package.json": { name: "app", tailfold: { layer } },
        "app.css": `${head}@theme { --color-brand: teal } @utility card { padding: 3px }
          @layer utilities { .border-b.flex { padding: 7px } }`,
      })
      countTailwindRuns(app)
      const cold = new Project({ root: app.root })
      let [lists, runs] = [start, 0]
      for (const edit of [undefined, ...edits]) {
        lists = edit ? lists.with(...edit) : lists
        app.write({ "index.js": sourceOf(lists) })
        const { css } = await loadInNext(app, "app.css", app.read("app.css"))
        const build = await cold.build()
        const { loaded } = build.compiled.tailwind
        const plain = (await loaded.createCompiler()).build(
          lists.flatMap((list) => list.split(" ")),
        )
        const { code } = await addToText(plain, loaded.entry, build, { sourceMap: false })
        const body = bodyOf(lists, build.compiled)
        const [expected, actual] = [await stylesUnder(code, body), await stylesUnder(css, body)]
        expect(compareReadings(expected, actual).differences).toEqual([])
        counts.saves++
        if (runsIn(css) === runs) counts.kept++
        runs = runsIn(css)
      }
    })
    expect(counts.kept).toBeGreaterThan(counts.saves / 2)
  },
)
