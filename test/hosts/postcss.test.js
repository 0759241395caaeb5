import { expect, onTestFinished, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { CLIENT_ENTRY, caseFiles, checkCases, classesIn } from "./support/cases.js"
import { createApp, REACT, TAILWIND } from "./support/install.js"
import { serve } from "./support/serve.js"

const { newPage } = useBrowser()

test("the CLI's sources and the PostCSS plugin's stylesheet pass the shared cases", async () => {
  const app = await createApp(
    { ...REACT, ...TAILWIND, "@tailwindcss/postcss": "4.3.5", esbuild: "0.28.2" },
    {
      ...caseFiles(),
      "src/main.jsx": CLIENT_ENTRY.replace('import "./app.css"', ""),
      "index.html":
        '<link rel="stylesheet" href="src/all.css"><div id="root"></div><script src="dist/all.js"></script>',
      "css.js": `import fs from "node:fs"
        import tailwind from "@tailwindcss/postcss"
        import postcss from "postcss"
        import tailfold from "tailfold/postcss"
        const from = "src/app.css"
        const { css } = await postcss([tailwind(), tailfold()]).process(fs.readFileSync(from), { from })
        console.log(css)`,
    },
  )
  onTestFinished(() => app.remove())
  await app.run("tailfold", ["build", "src", "--out-dir", "dist"])
  await app.run("esbuild", [
    "dist/main.jsx",
    "--bundle",
    "--jsx=automatic",
    "--outfile=dist/all.js",
  ])
  const { output } = await app.run("node", ["css.js"])
  expect(classesIn(output)).toEqual(classesIn(app.read("dist/tailfold.css")))
  app.write({ "src/all.css": output })
  const page = await newPage()
  await page.goto(await serve(app.root))
  await checkCases(page, app)
})
