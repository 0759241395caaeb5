import { TAILWIND } from "../test/hosts/support/install.js"
import { coldBuild, mapApps, withApps } from "./app.js"
import { inTurns } from "./statistics.js"

const NEXT = { ...TAILWIND, next: "16.5.2", "@tailwindcss/postcss": "4.3.5" }

const hostFiles = (isOurs) => ({
  "app/layout.jsx":
    'import "../src/app.css"\nexport default ({ children }) => <html lang="en"><body>{children}</body></html>',
  "app/page.jsx": '"use client"\nexport { default } from "../src/app.jsx"',
  "postcss.config.mjs": 'export default { plugins: { "@tailwindcss/postcss": {} } }',
  // The packages are installed two folders up.
  "next.config.js": `${isOurs ? 'import { withTailfold } from "tailfold/next"' : ""}
const config = { turbopack: { root: new URL("../..", import.meta.url).pathname } }
export default ${isOurs ? "withTailfold(config)" : "config"}`,
})

export function next(input) {
  return withApps(input, NEXT, hostFiles, async (apps) => {
    const builds = await inTurns(
      3,
      mapApps(apps, (app) => coldBuild(app, "next", ["build"])),
    )
    return [{ title: "next build of 1,000 components", unit: "ms", values: builds() }]
  })
}
