import { expect, onTestFinished, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { createApp, TAILWIND } from "./support/install.js"
import { configOf, LAYOUT, NEXT, POSTCSS_CONFIG, QUIET, SLOW, settle } from "./support/next.js"
import { freePort } from "./support/serve.js"

const { newPage } = useBrowser()

const PACKAGES = { ...NEXT, "@tailwindcss/postcss": TAILWIND.tailwindcss, bun: "1", clsx: "2" }
const view = (padding) => `import clsx from "clsx"
  export default () => <p className={clsx("${padding}", "flex")} />`

test("`bun --bun run dev` serves a Next app, and follows a save", { timeout: SLOW }, async () => {
  const port = await freePort()
  const app = await createApp(PACKAGES, {
    ...POSTCSS_CONFIG,
    "package.json": {
      scripts: { dev: `next dev -H 127.0.0.1 -p ${port}` },
      tailfold: { layer: "utilities", aliases: { clsx: { default: "cx" } } },
    },
    // The packages are installed two folders up.
    "next.config.mjs": `import path from "node:path"\n${configOf('turbopack: { root: path.resolve("../..") }')}`,
    "app/globals.css": '@import "tailwindcss";',
    "app/layout.jsx": LAYOUT,
    "app/page.jsx": view("pl-1"),
  })
  onTestFinished(() => app.remove())
  await app.start("bun", ["--bun", "run", "dev"], QUIET).waitFor(/Ready in/)
  const page = await newPage()
  await page.goto(`http://127.0.0.1:${port}/`, { timeout: 240_000 })
  expect(await page.getAttribute("p", "class")).toMatch(/^tf\w+/)
  expect(await page.style("p", "padding-left")).toBe("4px")
  await settle(page)
  app.write({ "app/page.jsx": view("pl-17") })
  await expect.poll(() => page.style("p", "padding-left"), { timeout: 120_000 }).toBe("68px")
})
