import { execFileSync } from "node:child_process"
import fs from "node:fs"
import path from "node:path"
import { buildCss } from "tailfold"
import { expect, test } from "vitest"
import { serve } from "../hosts/support/serve.js"
import { useBrowser } from "../support/browser.js"
import { load } from "../support/compile.js"
import { project } from "../support/fixtures.js"
import { CLI, ENTRY, IMPORT, REPOSITORY } from "../support/project.js"

const { newPage, open } = useBrowser()

// Published libraries hold manifests like this one, and code that gives these strings. Every release
// must pass this test, so neither the fixture nor the strings may be brought up to date.
const FIXTURE = path.join(REPOSITORY, "test/fixtures/format-1/tailfold.manifest.json")
const BODY = `
<div id="card" data-busy class="tf8sjt94y"></div>
<div id="small" class="tf4913jrq tfprrcnn7"></div>
<div id="high" class="tf4913jrq tfprrcnn7 tfgwezs3n"></div>
<div id="responsive" class="tf4913jrq tfprrcnn7417lnpt tfdiltqdx417lnpt tf417lnpt_size_base_sm tf417lnpt_size_wide tf417lnpt_size_wide_lg"></div>`

function appWithFixture(files) {
  return project({
    "package.json": { tailfold: { libraries: ["format-one"] } },
    "node_modules/format-one/package.json": { name: "format-one", main: "index.js" },
    "node_modules/format-one/index.js": `export const button = Object.assign(() => "", {
      options: { size: ["sm", "lg"] }, defaults: {}, responsive: { size: ["wide"] } })`,
    "node_modules/format-one/tailfold.manifest.json": fs.readFileSync(FIXTURE),
    ...files,
  })
}

test("a manifest of format 1 can be adopted", async () => {
  const app = appWithFixture({ "app.css": `${ENTRY}@custom-variant dark (&:is(.dark *));` })
  const page = await open((await buildCss(app)).css, BODY)
  const styles = (id, names) => Promise.all(names.map((name) => page.style(id, name)))
  expect(
    await styles("#card", ["color", "background-color", "opacity", "width", "appearance"]),
  ).toEqual(["rgb(1, 2, 3)", "rgb(4, 5, 6)", "0.5", "33px", "none"])
  await page.evaluate(() => document.body.classList.add("dark"))
  expect(await styles("#card", ["color", "background-color"])).toEqual([
    "rgb(255, 255, 255)",
    "rgb(7, 8, 9)",
  ])

  expect(await page.style("#small", "padding-top")).toBe("4px")
  expect(await page.style("#high", "padding-top")).toBe("36px")
  expect(await page.style("#responsive", "padding-top")).toBe("24px")
  await page.resize(1100)
  expect(await page.style("#responsive", "padding-top")).toBe("4px")
})

test("a definition in a manifest of format 1 can be extended", async () => {
  const app = appWithFixture({
    "app.css": `${ENTRY}@theme { --breakpoint-wide: 70rem; }`,
    "index.jsx": `${IMPORT}import { button } from "format-one"
export const own = variants({ extend: button, variants: { size: { sm: "m-1", lg: "m-2" } } })`,
  })
  const classes = (await load(app)).own({ size: { base: "sm", wide: "lg" } })
  const page = await open((await buildCss(app)).css, `<div id="a" class="${classes}"></div>`)
  expect(await page.style("#a", "margin-top")).toBe("8px")
})

test("the library example renders on a page with neither Tailwind nor tailfold", async () => {
  const cwd = path.join(REPOSITORY, "examples/library")
  execFileSync(process.execPath, [CLI, "build", "src", "--library"], { cwd })
  const page = await newPage()
  await page.goto(await serve(cwd))
  expect(await page.style("#card", "border-top-width")).toBe("1px")
  expect(await page.style("#brand", "background-color")).toBe("oklch(0.55 0.19 262)")
  expect(await page.style("#brand", "border-top-width")).toBe("0px")
  expect(await page.style("#plain", "padding-left")).toBe("20px")
  expect(await page.style("#restyled", "background-color")).toBe("rgb(0, 128, 128)")
})
