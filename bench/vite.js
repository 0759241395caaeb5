import { setTimeout as sleep } from "node:timers/promises"
import { htmlFor, startDev, VITE_REACT } from "../test/hosts/support/vite.js"
import { editOf, measureBuilds, measureRebuilds, measureSaves, withApps } from "./app.js"
import { BASELINE, OURS } from "./contenders.js"

const hostFiles = (plugin = "") => ({
  "index.html": htmlFor("/src/main.jsx"),
  "src/main.jsx": `import { createRoot } from "react-dom/client"
import App from "./app.jsx"
import "./app.css"
createRoot(document.getElementById("root")).render(<App />)`,
  "vite.config.js": `import tailwind from "@tailwindcss/vite"
import react from "@vitejs/plugin-react"
${plugin}
export default { plugins: [react(), tailwind(), ${plugin && "plugin()"}] }`,
})

const HOSTS = {
  [OURS]: hostFiles('import plugin from "tailfold/vite"'),
  [BASELINE]: hostFiles(),
  // The least that a compiler on Babel's parser can cost.
  "the same, each file parsed": hostFiles(`import { createRequire } from "node:module"
const { parse } = createRequire(import.meta.url)("@babel/parser")
const handler = (code) => void parse(code, { sourceType: "module", plugins: ["jsx"] })
const transform = { filter: { code: "class-variance-authority", id: /jsx$/ }, handler }
const plugin = () => ({ name: "parse", enforce: "pre", transform })`),
}

/** Runs in the page: resolves once a style element holds the text. */
function appears(text) {
  const holds = () =>
    [...document.querySelectorAll("style")].some((style) => style.textContent.includes(text))
  globalThis.arrival = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!holds()) return
      observer.disconnect()
      resolve()
    })
    observer.observe(document.head, { subtree: true, childList: true, characterData: true })
  })
}

/** Returns a function that saves a new utility, and gives the milliseconds until the page has its CSS. */
async function saving(page, app, name, input) {
  const { url } = await startDev(app)
  await page.goto(url, { timeout: 0 })
  await page.waitForSelector("#root > *", { state: "attached", timeout: 0 })
  return async (round) => {
    await sleep(1000)
    const { value, files } = editOf(name, input, round)
    await page.evaluate(appears, value)
    const start = performance.now()
    app.write(files)
    await page.evaluate(() => globalThis.arrival)
    const time = performance.now() - start
    // The page goes on to restyle itself, which must not run into the other app's turn.
    await page.evaluate(
      () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))),
    )
    return time
  }
}

export function vite(input) {
  return withApps(input, VITE_REACT, HOSTS, async (apps) => [
    await measureBuilds(apps, "vite", 7),
    await measureRebuilds(apps, "vite", 5, input),
    await measureSaves(apps, "Vite", 25, (...opened) => saving(...opened, input)),
  ])
}
