import path from "node:path"
import { expect, onTestFinished, test, vi } from "vitest"
import { useBrowser } from "../support/browser.js"
import { createApp } from "./support/install.js"
import { configOf, LAYOUT, PACKAGES, POSTCSS_CONFIG, QUIET, SLOW } from "./support/next.js"
import { serve } from "./support/serve.js"

vi.setConfig({ testTimeout: SLOW })
const { newPage } = useBrowser()

const CN = 'import { cn } from "../lib/utils.js"\n'

async function appWith(files) {
  const tailfold = { layer: "utilities", aliases: { "./lib/utils": { cn: "cx" } } }
  const app = await createApp(
    PACKAGES,
    {
      ...POSTCSS_CONFIG,
      "package.json": { name: "web", type: "module", dependencies: PACKAGES, tailfold },
      "lib/utils.js": 'export const cn = (...inputs) => inputs.filter(Boolean).join(" ")',
      "app/globals.css": '@import "tailwindcss";',
      "app/layout.jsx": LAYOUT,
      "public/favicon.ico": "",
      ...files,
    },
    { folder: "apps/web" },
  )
  onTestFinished(() => app.remove())
  return app
}

test("a build from the repository's root compiles the aliases, however the config is written", async () => {
  const config = configOf('output: "export", typescript: { ignoreBuildErrors: true }')
  const app = await appWith({
    "../../package.json": { name: "repository", private: true },
    "../../shared.mjs": config,
    "app/page.jsx": `${CN}export default () => <p className={cn("pl-14")} />`,
  })
  const page = await newPage()
  const url = await serve(app.path("out"))
  const shared = 'export { default } from "../../shared.mjs"'
  for (const [flags, files] of [
    [[], { "next.config.ts": config }],
    [[], { "next.config.ts": null, "next.config.mjs": shared }],
    [["--webpack"], {}],
  ]) {
    app.write(files)
    const cwd = path.resolve(app.root, "../..")
    await app.run("next", ["build", "apps/web", ...flags], { ...QUIET, cwd })
    await page.goto(url)
    expect(await page.getAttribute("p", "class")).toMatch(/^tf\w+$/)
    expect(await page.style("p", "padding-left")).toBe("56px")
  }
})
