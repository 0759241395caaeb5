import postcss from "postcss"
import { expect, test } from "vitest"
import { insertAddition, printAddition } from "../../../../dist/src/compiler/print/addition.js"
import { setAside } from "../../../../dist/src/compiler/print/set-aside.js"
import { Project } from "../../../../dist/src/compiler/project.js"
import { addToText } from "../../../../dist/src/hosts/shared/css-text.js"
import { plainCss } from "../../../support/compile.js"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"

const PLAIN = [
  "flex",
  "2xl:p-1",
  "hover:bg-red-500/50",
  "group-hover:underline",
  "[.border-b]:pb-6",
  "md:[.border-b]:pb-2",
  "[&_svg:not([class*='size-'])]:size-4",
  "after:content-['{$&']",
  "framed",
]

const ENTRY = `@import "tailwindcss" source(none);
@utility framed { ${Array.from({ length: 40 }, (_, at) => `--a${at}: 0;`).join(" ")} & .border-b { color: blue } }
@layer utilities {
  .first,
  .the-second .border-b { color: green }
}
.border-b { color: teal }`

const squeeze = (css) => css.replace(/\s+/g, "")

test("utilities that are not parsed come out as if they had been", async () => {
  const app = project({
    "app.css": ENTRY,
    "a.js": `${IMPORT}export default tw\`border-b size-3\``,
  })
  const css = await plainCss(app, PLAIN)
  const build = await new Project({ root: app.root }).build()
  const { css: abridged } = setAside(css, build.compiled.sheet)
  expect(abridged).not.toContain(".flex")
  expect(abridged).not.toContain("group-hover")
  expect(abridged).toContain("pb-6")

  const parsed = postcss.parse(css)
  insertAddition(parsed, printAddition(parsed, build, { sourceMap: false }))
  const { code } = await addToText(css, app.path("app.css"), build, { sourceMap: false })
  expect(code).toMatch(/\.the-second :is\(\.border-b, \.tf\w+\)/)
  expect(squeeze(code)).toBe(squeeze(String(parsed)))
})
