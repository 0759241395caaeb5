import { expect, test } from "vitest"
import { Project } from "../../../../dist/src/compiler/project.js"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"

test("Tailwind is loaded again for the names of many edits, and not for those of a host's first stylesheet", async () => {
  const app = project({})
  const warm = new Project({ root: app.root })
  const current = async () => (await warm.build()).compiled.tailwind
  const save = (name) => {
    app.write({ "index.js": `${IMPORT}export default tw\`${name}\`` })
    return current()
  }
  const many = (stem) => Array.from({ length: 2100 }, (_, at) => `${stem}-${at}`)
  const first = await save("p-1")
  // Under Next.js, scripts ask for their verdicts before the stylesheet is printed.
  await current()
  first.learn(many("order"))
  expect(await current()).toBe(first)
  expect(await save("p-2")).toBe(first)
  first.learn(many("z"))
  expect(await save("p-3")).not.toBe(first)
})
