import { buildCss } from "tailfold"
import { expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { project } from "../support/fixtures.js"
import { ENTRY, IMPORT } from "../support/project.js"
import { buildWithVite } from "../support/vite-build.js"

const { newPage } = useBrowser()

test.each([
  [{ shadowRoot: true }, ["2px", "8px"]],
  [{ shadowRoot: true, layer: "utilities" }, ["2px", "8px"]],
  [{}, ["0px", "none"]],
])("an app's stylesheet inside a shadow root, with %j", async (tailfold, expected) => {
  const app = project({
    "package.json": { name: "app", type: "module", tailfold },
    "app.css": `${ENTRY}@source inline("translate-x-2");\n@layer base { * { border-style: none } }`,
    "index.jsx": `${IMPORT}export const box = tw\`border-2\``,
  })
  const { css, exports } = await buildWithVite(app)
  const page = await newPage()
  const stylesUnder = (sheet) =>
    page.evaluate((html) => {
      const root = document.body
        .appendChild(document.createElement("div"))
        .attachShadow({ mode: "open" })
      root.innerHTML = html
      const { borderTopWidth, translate } = getComputedStyle(root.lastChild)
      return [borderTopWidth, translate]
    }, `<style>${sheet}</style><p class="${exports.box} translate-x-2"></p>`)
  expect(await stylesUnder(css)).toEqual(expected)
  expect((await stylesUnder((await buildCss({ root: app.root })).css))[0]).toBe(expected[0])
})
