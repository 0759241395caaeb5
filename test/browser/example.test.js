import { execFileSync } from "node:child_process"
import fs from "node:fs"
import path from "node:path"
import { pathToFileURL } from "node:url"
import { expect, test } from "vitest"
import { serve } from "../hosts/support/serve.js"
import { useBrowser } from "../support/browser.js"
import { project } from "../support/fixtures.js"
import { REPOSITORY } from "../support/project.js"
import { buildPages } from "../support/split.js"

const { newPage } = useBrowser()

test("the Babel example builds to plain strings, and its overrides win", async () => {
  const output = execFileSync(process.execPath, ["examples/babel/build.js"], {
    cwd: REPOSITORY,
    encoding: "utf8",
  })
  const html = /Open (.*) in a browser/.exec(output)[1]
  const js = fs.readFileSync(path.join(path.dirname(html), "main.js"), "utf8")
  expect(js).not.toMatch(/tailfold\/|bg-brand|rounded-full|inline-flex|ring-slate-/)

  const page = await newPage()
  await page.goto(pathToFileURL(html).href)
  await page.addStyleTag({ content: "* { transition: none !important }" })
  const colours = async (id) => {
    const rest = await page.style(id, "background-color")
    await page.hover(id)
    return [rest, await page.style(id, "background-color")]
  }
  const [red, deep] = ["oklch(0.577 0.245 27.325)", "oklch(0.45 0.19 262)"]
  expect(await colours("#default")).toEqual(["oklch(0.55 0.19 262)", deep])
  expect(await colours("#plain")).toEqual([red, red])
  expect(await colours("#compiled")).toEqual(["oklch(0.596 0.145 163.225)", deep])
})

test("the drop-in example ships no merger, and each route brings its own CSS", async () => {
  const app = project({ "app.css": null })
  const filter = (file) => !/^(?:node_modules|dist)$/.test(path.basename(file))
  fs.cpSync(path.join(REPOSITORY, "examples/drop-in"), app.root, { recursive: true, filter })
  // This stands in for the example's config, whose React plugin the repository does not install.
  const paths = { name: "paths", config: () => ({ resolve: { tsconfigPaths: true } }) }
  const { split } = JSON.parse(app.read("package.json")).tailfold
  const { entry, sheetsOf } = await buildPages(app, { split, plugins: [paths] })

  const scripts = fs.readdirSync(app.path("dist/assets")).filter((name) => name.endsWith(".js"))
  const js = scripts.map((name) => app.read(`dist/assets/${name}`)).join("\n")
  expect(js).toContain("max-w-md")
  expect(js).not.toMatch(/conflictingClassGroups|compoundVariants|rounded-md/)
  const [overview, settings] = ["overview", "settings"].map((route) =>
    sheetsOf(`src/routes/${route}.tsx`).join("\n"),
  )
  const sheetsWith = (text) => [entry, overview, settings].map((css) => css.includes(text))
  expect(sheetsWith(".tabular-nums")).toEqual([false, true, false])
  expect(sheetsWith(":user-invalid")).toEqual([false, false, true])

  const page = await newPage()
  await page.goto(await serve(app.path("dist")))
  await page.waitForSelector("section")
  expect(await page.style("section", "padding")).toBe("16px")
  await page.click("text=Settings")
  await page.waitForSelector("form")
  expect(await page.style("section", "padding")).toBe("24px")
  expect(await page.style("[type=reset]", "padding")).toBe("0px 16px")
  expect(await page.style("[type=submit]", "padding")).toBe("0px 32px")
})
