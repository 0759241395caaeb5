import { createElement } from "react"
import { renderToStaticMarkup } from "react-dom/server"
import { expect, test } from "vitest"
import { aliasedFiles } from "../support/aliases.js"
import { useBrowser } from "../support/browser.js"
import { project } from "../support/fixtures.js"
import { TAILWIND } from "../support/style-cases.js"
import { buildWithVite } from "../support/vite-build.js"

const { open } = useBrowser()

const SOURCE = `import { cn } from "./src/lib/utils"
  import { sorted } from "./src/sorted.js"
  const PAD = { sm: "p-2", lg: "p-6" }
  const LOOK = sorted({ sm: { root: "p-9", inner: "p-1" }, lg: { root: ["p-1"], inner: "p-9" } })
  const Sized = ({ size, flush }) => {
    const { root, inner } = LOOK[size]
    const pad = flush ? "p-8" : "p-3"
    return <>
      <p className={cn(PAD[size], flush && "p-4")} />
      <p className={cn("p-4", PAD[size])} />
      <p className={cn(root, inner)} />
      <p className={cn(pad, PAD[flush] ?? PAD[size], size === "lg" && "p-5")} />
      <p className={PAD[size]} />
    </>
  }
  export default () => ["sm", "lg"].map((size) => <Sized key={size} size={size} flush={size.length > 1} />)`

test("a table's rows win and lose as under tailwind-merge, which leaves the bundle", async () => {
  const app = project({
    ...aliasedFiles(),
    "app.css": TAILWIND,
    "src/sorted.js": "export function sorted(table) { return table }",
    "index.jsx": SOURCE,
  })
  const { code, css, exports, warnings } = await buildWithVite(app)
  const page = await open(css, renderToStaticMarkup(createElement(exports.default)))
  const paddings = await page.$$eval("p", (all) =>
    all.map((each) => Number.parseInt(getComputedStyle(each).paddingTop, 10)),
  )
  expect(paddings).toEqual([...[16, 8, 4, 8, 8], ...[16, 24, 36, 20, 24]])
  expect(code).not.toContain("conflictingClassGroups")
  expect(warnings).toEqual([])
})
