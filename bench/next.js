import { TAILWIND } from "../test/hosts/support/install.js"
import { coldBuild, mapApps, withApps } from "./app.js"
import { BASELINE, OURS } from "./contenders.js"
import { inTurns } from "./statistics.js"

const NEXT = { ...TAILWIND, next: "16.5.2", "@tailwindcss/postcss": "4.3.5" }

const hostFiles = (config) => ({
  "app/layout.jsx":
    'import "../src/app.css"\nexport default ({ children }) => <html lang="en"><body>{children}</body></html>',
  "app/page.jsx": '"use client"\nexport { default } from "../src/app.jsx"',
  "postcss.config.mjs": 'export default { plugins: { "@tailwindcss/postcss": {} } }',
  // The packages are installed two folders up.
  "next.config.js": `const turbopack = { root: new URL("../..", import.meta.url).pathname }\n${config}`,
})

const HOSTS = {
  [OURS]: hostFiles(
    'import { withTailfold } from "tailfold/next"\nexport default withTailfold({ turbopack })',
  ),
  [BASELINE]: hostFiles("export default { turbopack }"),
  // The least that any compiler in a loader can cost.
  "the same, with an idle loader": {
    ...hostFiles(`const loaders = [new URL("idle.cjs", import.meta.url).pathname]
const rules = { "*.jsx": [{ condition: { content: /class-variance-authority/ }, loaders }] }
export default { turbopack: { ...turbopack, rules } }`),
    "idle.cjs": "module.exports = (code) => code",
  },
}

export function next(input) {
  return withApps(input, NEXT, HOSTS, async (apps) => {
    const builds = await inTurns(
      3,
      mapApps(apps, (app) => coldBuild(app, "next", ["build"])),
    )
    return [{ title: "next build of 1,000 components", unit: "ms", values: builds() }]
  })
}
