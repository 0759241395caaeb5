import fs from "node:fs"
import { expect, onTestFinished, test, vi } from "vitest"
import { withoutCovered } from "../../../../dist/src/hosts/next/child/lighten.js"
import { PolledProject } from "../../../../dist/src/hosts/shared/polled-project.js"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"

const source = (order) => `${IMPORT}export default tw\`order-${order}\``

test("finds every change without being told, and scans only when files come or go", async () => {
  const app = project({ "src/a.js": source(1), "../outside/e.js": source(6) })
  const polled = new PolledProject({ root: app.root })
  let last
  /** The utilities in use, and whether the folders were scanned for them. */
  const build = async (changes = {}) => {
    app.write(changes)
    const { compiled, scan } = await polled.build()
    const orders = compiled.collection.lists.flatMap(({ utilities }) => utilities).sort()
    const result = `${orders.join("").replaceAll("order-", "")}${scan === last ? "" : " scanned"}`
    last = scan
    return result
  }
  // The folders then count as settled, so that only their stamps are looked at.
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + 3_600_000)
  onTestFinished(() => vi.restoreAllMocks())
  await build()
  await build()
  expect(await build({ "src/a.js": source(2) })).toBe("2")
  app.write({ "src/a.js~": source(3) })
  fs.renameSync(app.path("src/a.js~"), app.path("src/a.js"))
  expect(await build()).toBe("3")
  fs.mkdirSync(app.path("src/new"))
  expect(await build()).toBe("3 scanned")
  expect(await build({ "src/new/b.js": source(4) })).toBe("34 scanned")
  expect(await build({ "src/new/c.js": source(5) })).toBe("345 scanned")
  expect(await build({ "src/new": null })).toBe("3 scanned")
  app.link("src/linked", "../later")
  await build()
  fs.renameSync(app.path("../outside"), app.path("../later"))
  expect(await build()).toBe("36 scanned")
  await build()
  const manifest = { name: "app", tailfold: { exclude: ["src/linked"] } }
  expect(await build({ "package.json": manifest })).toBe("3 scanned")
})

test("Turbopack is not told of what it watches as a part of a folder", () => {
  const hidden = ["/app/src/.hidden/a.js", "/app/src/node_modules/a.js"]
  const files = ["/app/src/a/b.js", "/app/src.js", "/app/src.js", ...hidden]
  expect(withoutCovered({ files, folders: ["/app/src", "/app/src/a", "/app/src"] })).toEqual({
    files: ["/app/src.js", ...hidden],
    folders: ["/app/src"],
  })
})
