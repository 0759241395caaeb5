import { execFileSync } from "node:child_process"
import fs from "node:fs"
import path from "node:path"
import { pathToFileURL } from "node:url"
import { expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { REPOSITORY } from "../support/project.js"

const { newPage } = useBrowser()

test("the Babel example builds to plain strings, and its overrides win", async () => {
  const output = execFileSync(process.execPath, ["examples/babel/build.js"], {
    cwd: REPOSITORY,
    encoding: "utf8",
  })
  const html = /Open (.*) in a browser/.exec(output)[1]
  const js = fs.readFileSync(path.join(path.dirname(html), "main.js"), "utf8")
  expect(js).not.toMatch(/tailfold\/|bg-brand|rounded-full|items-center|slate-/)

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
