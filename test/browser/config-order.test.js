import { expect, test } from "vitest"
import { aliasedFiles } from "../support/aliases.js"
import { useBrowser } from "../support/browser.js"
import { IMPORT } from "../support/project.js"

const { render } = useBrowser()

/** The padding of an element for each of the class strings that `all` in `source` holds. */
async function paddingsOf(source, files) {
  const view = "export default <>{all.map((each, at) => <p key={at} className={each} />)}</>"
  const page = await render({ ...files, "index.jsx": `${source}\n${view}` })
  return page.$$eval("p", (all) =>
    all.map((each) => Number.parseInt(getComputedStyle(each).paddingTop, 10) / 4),
  )
}

test("an imported list takes its place in the written order", async () => {
  const shared = `${IMPORT}export const ring = tw\`p-6\`, parts = { icon: ring }`
  const source = `${IMPORT}import { parts, ring } from "./shared.js"
    const a = variants({ base: [ring, "p-2"] }), b = variants({ base: ["p-2", ring] })
    const c = variants({ slots: { icon: "p-1" }, variants: { on: { true: parts }, up: { true: { icon: "p-3" } } } })
    const all = [a(), b(), c({ on: true }).icon(), c({ on: true, up: true }).icon()]`
  expect(await paddingsOf(source, { "shared.js": shared })).toEqual([2, 6, 6, 3])
})

const TV = 'import { tv } from "tailwind-variants"\n'
const PARENT = `export const parent = tv({ base: "p-1", variants: { size: { lg: "p-3" }, on: { false: "p-4" } },
  compoundVariants: [{ size: "lg", tone: "a", class: "p-7" }] })\n`
const CHILD = `const child = tv({ extend: parent, base: "p-2", variants: { tone: { a: "p-5" }, size: { lg: "p-6" } } })
  const all = [{ on: true }, {}, { tone: "a" }, { on: true, size: "lg" }, { size: "lg", tone: "a" }].map((each) => child(each))`

test.each([
  ["the same file", TV + PARENT + CHILD],
  ["another file", `${TV}import { parent } from "./parent.js"\n${CHILD}`],
])("`tv` keeps its own order for a parent in %s", async (_, source) => {
  const files = { ...aliasedFiles(), "parent.js": TV + PARENT }
  expect(await paddingsOf(source, files)).toEqual([2, 4, 4, 6, 7])
})
