import fs from "node:fs"
import { expect, test } from "vitest"
import { Project } from "../../../../dist/src/compiler/project.js"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"

test("in a large project, the anchors of the files that were saved last get rules", async () => {
  const names = Array.from({ length: 26 }, (_, index) => `f${index}.js`)
  const source = `${IMPORT}export default [${"tw`flex group`,".repeat(100)}]`
  const app = project(Object.fromEntries(names.map((name) => [name, source])))
  for (const [index, name] of names.entries()) fs.utimesSync(app.path(name), index, index)
  const warm = new Project({ root: app.root, anchored: true })
  const anchoredFiles = async () => {
    const { sheet, collection } = (await warm.build()).compiled
    const printed = new Set(sheet.classes.flatMap(({ anchors }) => anchors))
    const lists = collection.lists.filter(({ anchor }) => printed.has(anchor))
    return new Set(lists.map(({ source }) => source.file))
  }
  const pathsOf = (some) => new Set(some.map((name) => app.path(name)))
  expect(await anchoredFiles()).toEqual(pathsOf(names.slice(6)))
  app.write({ "f0.js": source.replace("flex", "grid") })
  expect(await anchoredFiles()).toEqual(pathsOf(["f0.js", ...names.slice(7)]))
  app.write({ "f1.js": null })
  expect((await anchoredFiles()).size).toBe(25)
})
