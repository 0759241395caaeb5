// Any bundler that runs Babel and PostCSS will do. This one uses esbuild to stay short.
import fs from "node:fs/promises"
import path from "node:path"
import { transformFileAsync } from "@babel/core"
import tailwind from "@tailwindcss/postcss"
import { build } from "esbuild"
import postcss from "postcss"
import tailfold from "tailfold/postcss"

process.chdir(import.meta.dirname)

const babel = {
  name: "babel",
  setup(bundler) {
    bundler.onLoad({ filter: /\.jsx$/ }, async (file) => ({
      contents: (await transformFileAsync(file.path)).code,
    }))
  },
}
await build({
  absWorkingDir: process.cwd(),
  entryPoints: ["src/main.jsx"],
  outdir: "dist",
  bundle: true,
  minify: true,
  plugins: [babel],
})

const from = "src/app.css"
const { css } = await postcss([tailwind(), tailfold()]).process(await fs.readFile(from), { from })
await fs.writeFile("dist/app.css", css)
await fs.copyFile("index.html", "dist/index.html")
console.log(`Built the example. Open ${path.resolve("dist/index.html")} in a browser.`)
