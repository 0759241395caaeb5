import { expect, test } from "vitest"
import { listsOfPages, mapClasses, twSource } from "../parity/corpus.js"
import { useBrowser } from "../support/browser.js"
import { compileProject, plainCss } from "../support/compile.js"
import { project } from "../support/fixtures.js"
import { PAGES, PAGES_CSS } from "../support/pages.js"
import { IMPORT } from "../support/project.js"
import { compareStyles, createStateForcer } from "../support/styles.js"

const { open } = useBrowser()

async function differences(html, spoil = (css) => css) {
  const lists = listsOfPages([{ html }])
  const app = project({
    "app.css": PAGES_CSS,
    "index.jsx": `${IMPORT}export default [${lists.map(twSource)}]`,
  })
  const { css, exports } = await compileProject(app)
  const pages = [
    await open(await plainCss(app, lists.join(" ").split(" ")), html),
    await open(
      (await plainCss(app)) + spoil(css),
      mapClasses(html, (list) => exports.default[lists.indexOf(list)]),
    ),
  ]
  const found = (await compareStyles(...pages)).differences
  for (const page of pages) await (await createStateForcer(page, "body *"))(["hover"])
  return [...found, ...(await compareStyles(...pages)).differences]
}

test.each(Object.entries(PAGES))("%s renders as in plain Tailwind", async (_, html) => {
  expect(await differences(html)).toEqual([])
})

test("the comparison sees a wrong value, also on a pseudo-element", async () => {
  const found = await differences('<p class="before:block before:opacity-50">a</p>', (css) =>
    css.replace("50%", "40%"),
  )
  expect(found[0].changes).toEqual(["::before opacity: 0.5 ≠ 0.4"])
})
