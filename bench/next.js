import { setTimeout as sleep } from "node:timers/promises"
import { TAILWIND } from "../test/hosts/support/install.js"
import { startNext } from "../test/hosts/support/next.js"
import { editOf, measureBuilds, measureSaves, withApps } from "./app.js"
import { BASELINE, OURS } from "./contenders.js"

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

/** Returns a function that saves a new utility, and gives the milliseconds until the page has fetched its CSS. */
async function saving(page, app, name, input) {
  const { url } = await startNext(app, ["dev"])
  await page.goto(url, { timeout: 0, waitUntil: "networkidle" })
  return async (round) => {
    await sleep(3000)
    const { value, files } = editOf(name, input, round)
    const arrival = page.waitForResponse(async (response) => {
      if (response.request().resourceType() !== "stylesheet") return false
      return (await response.text()).includes(value)
    })
    const start = Date.now()
    app.write(files)
    const { startTime, responseEnd } = (await arrival).request().timing()
    return startTime + responseEnd - start
  }
}

export function next(input) {
  return withApps(input, NEXT, HOSTS, async (apps) => [
    await measureBuilds(apps, "next", 3),
    await measureSaves(apps, "Next.js", 7, (...opened) => saving(...opened, input)),
  ])
}
