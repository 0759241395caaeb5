import { context } from "esbuild"
import tailfold from "tailfold/esbuild"
import { expect, onTestFinished, test } from "vitest"
import { project } from "../../../support/fixtures.js"
import { outcomeOf, READING_BOX, VERDICT_FILES } from "../../../support/verdict-app.js"

test("builds again for a save that falls between the CSS pass's read and esbuild's", async () => {
  const app = project(VERDICT_FILES)
  let isSaved = false
  const editor = {
    name: "editor",
    setup: (build) =>
      build.onResolve({ filter: /box\.jsx$/ }, () => {
        if (!isSaved) app.write({ "src/box.jsx": READING_BOX })
        isSaved = true
      }),
  }
  const watcher = await context({
    absWorkingDir: app.root,
    entryPoints: ["src/page.jsx"],
    outdir: "dist",
    bundle: true,
    logLevel: "silent",
    plugins: [tailfold(), editor],
  })
  onTestFinished(() => watcher.dispose())
  await watcher.watch()
  const outcome = () => outcomeOf(app.read("dist/page.js"), app.read("dist/tailfold.css"))
  await expect.poll(outcome, { timeout: 30_000 }).toBe("left")
})
