import { expect, onTestFinished, test } from "vitest"
import { IMPORT } from "../support/project.js"
import { createApp } from "./support/install.js"

const BUILD = `import fs from "node:fs"
import tailwind from "@tailwindcss/postcss"
import postcss from "postcss"
import tailfold from "tailfold/postcss"
for (const optimize of [false, true]) {
  const plugins = [tailwind({ optimize }), tailfold()]
  const { css } = await postcss(plugins).process(fs.readFileSync("app.css"), { from: "app.css", map: true })
  fs.mkdirSync("dist", { recursive: true })
  fs.writeFileSync("dist/" + optimize + ".css", css.replace(/\\/\\*# sourceMappingURL.*/, ""))
}
`

test("prunes and minifies the nested output of Tailwind 4.1", async () => {
  const app = await createApp(
    { tailwindcss: "4.1.1", "@tailwindcss/postcss": "4.1.1", postcss: "^8" },
    {
      "build.js": BUILD,
      "app.css": '@import "tailwindcss"; @source inline("m-2");',
      "src/a.js": `${IMPORT}export default tw\`md:hover:p-11 space-y-12 md:hover:m-1 m-2\``,
      "src/page.html": '<p class="md:hover:m-1"></p>',
    },
    { folder: "app" },
  )
  onTestFinished(() => app.remove())
  await app.run("node", ["build.js"], { env: { NODE_ENV: "production" } })
  for (const isMinified of [false, true]) {
    const css = app.read(`dist/${isMinified}.css`)
    for (const name of ["p-11", "space-y-12"]) expect(css).not.toContain(name)
    for (const text of [".md\\:hover\\:m-1", ".m-2", ":where(.tf"]) expect(css).toContain(text)
    expect(css.trim().split("\n").length < 4).toBe(isMinified)
  }
})
