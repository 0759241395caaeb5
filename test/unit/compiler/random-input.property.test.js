import { expect, test } from "vitest"
import { Project } from "../../../dist/src/compiler/project.js"
import { checkTokens, TOKENS } from "../../fuzz/lists.js"
import { checkProgram, PROGRAM } from "../../fuzz/reader.js"
import { project } from "../../support/fixtures.js"
import { forAll, TIMEOUT } from "../../support/property.js"

// A short run of what `npm run fuzz` does at length.

test("random programs are refused with a place, or compile to code that parses", {
  timeout: TIMEOUT,
}, async () => {
  let compiled = 0
  await forAll(500, [PROGRAM], (program) => {
    compiled += checkProgram(program)
  })
  expect(compiled).toBeGreaterThan(100)
})

test("random tokens get an error, or CSS that stays in its rule", {
  timeout: TIMEOUT,
}, async () => {
  const app = project({})
  const warm = new Project({ root: app.root })
  let compiled = 0
  await forAll(15, [TOKENS], async (tokens) => {
    compiled += await checkTokens(app, warm, tokens)
  })
  expect(compiled).toBeGreaterThan(30)
})
