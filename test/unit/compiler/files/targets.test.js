import { expect, test } from "vitest"
import { isInside } from "../../../../dist/src/compiler/files/paths.js"
import { createStatOfTargets } from "../../../../dist/src/compiler/files/write-files.js"
import { project } from "../../../support/fixtures.js"

test.each([
  ["/a/b", "/a/b", true],
  ["/a/b", "/a/bc", false],
  ["/a/b", "/a", false],
  ["/a/b", "/a/b/..c", true],
  ["/a/b", "/a/b/../c", false],
  ["/a/b", "/a/c/../b/d", true],
  ["/a/b", "/a/./b", true],
  ["/a/b/", "/a//b/c", true],
  ["/", "/a", true],
])("whether %s holds %s", (folder, file, expected) => {
  expect(isInside(folder, file)).toBe(expected)
})

test("finds the targets that exist, beside staged files or not", () => {
  const app = project({ "full/a.js": "a", "staged/.tailfold-1-0.new": "b" })
  const statOfTarget = createStatOfTargets()
  const exists = (name) => statOfTarget(app.path(name)) !== undefined
  expect(["full/a.js", "staged/.tailfold-1-0.new"].every(exists)).toBe(true)
  expect(["full/b.js", "staged/a.js", "missing/a.js", "full/a.js/b.js"].some(exists)).toBe(false)
})
