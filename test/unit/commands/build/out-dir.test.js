import fs from "node:fs"
import { expect, test } from "vitest"
import { project } from "../../../support/fixtures.js"
import { contents, source } from "../../../support/output.js"

const FILES = { "src/a.js": source("p-1"), "src/sub/b.js": "// mine" }

test.each([
  ["a link to the source folder", "lib", {}, { lib: "src" }, /is the source folder/],
  ["a parent of the source folder", ".", {}, {}, /holds the source folder/],
  ["a link to a parent", "lib", {}, { lib: ".." }, /holds the source folder/],
  ["a file", "lib", { lib: "" }, {}, /is a file/],
  ["a folder among the sources", "src/sub", {}, {}, /holds sources, such as src\/sub\/b.js/],
  ["a folder with other code", "scripts", { "scripts/a.js": "// mine" }, {}, /holds sources/],
  [
    "a folder with macros and a tailfold.css",
    "lib",
    { "lib/tailfold.css": "", "lib/a.js": source("p-2") },
    {},
    /would overwrite the source lib\/a.js/,
  ],
  [
    "a folder with a link to a source",
    "dist",
    {},
    { "dist/sub": "src/sub" },
    /would overwrite the source src\/sub\/b.js/,
  ],
  [
    "a folder with a link into the sources",
    "dist",
    {},
    { "dist/sub": "src" },
    /into the source folder/,
  ],
  [
    "a folder that the sources link to",
    "lib",
    { "lib/tailfold.css": "" },
    { "src/out": "lib" },
    /through the link src\/out/,
  ],
])("%s is refused as the output folder", (_, outDir, files, links, message) => {
  const app = project({ ...FILES, ...files })
  for (const link of Object.entries(links)) app.link(...link)
  const { status, stderr } = app.cli(["build", "src", "--out-dir", outDir])
  expect(stderr).toMatch(message)
  expect(status).toBe(1)
  for (const [name, text] of Object.entries({ ...FILES, ...files }))
    expect(app.read(name)).toBe(text)
  expect(app.exists("src/b.js")).toBe(false)
})

test("the Tailwind entry is not overwritten", () => {
  const app = project({ ...FILES, "dist/tailfold.css": '@import "tailwindcss";' })
  expect(app.cli(["build", "src", "--css", "dist/tailfold.css"]).stderr).toMatch(/would overwrite/)
})

test("another tool's output in dist, and declarations anywhere, are no obstacle", () => {
  const app = project({ ...FILES, "dist/a.js": "// old", "lib/a.d.ts": "" })
  for (const outDir of ["dist", "lib"])
    expect(app.cli(["build", "src", "--out-dir", outDir]).stderr).toBe("")
})

test("loops of links end, and a linked source is written under each of its names", () => {
  const app = project({ ...FILES, "other.js": source("flexx") })
  const links = {
    self: "src/self",
    up: ".",
    "sub/up": "src",
    gone: "nowhere",
    "c.js": "src/a.js",
    twin: "src/sub",
  }
  for (const [name, target] of Object.entries(links))
    fs.symlinkSync(app.path(target), app.path(`src/${name}`))
  expect(app.cli(["build", "src"]).stderr).toBe("")
  const output = contents(app, "dist")
  expect(Object.keys(output).sort()).toEqual([
    "a.js",
    "c.js",
    "sub/b.js",
    "tailfold.css",
    "twin/b.js",
  ])
  expect(output["c.js"]).toBe(output["a.js"])
})
