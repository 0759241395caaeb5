// Compares computed styles in Chromium: compiled classes against plain Tailwind on a corpus's pages,
// and against cva with tailwind-merge on its components. `SEED=7` compiles another half of the pages.
import { launch } from "../support/chromium.js"
import { UNMINIFIED, VITE } from "./builds.js"
import { checkComponents } from "./components.js"
import { readCorpus } from "./corpus.js"
import { OVERRIDES } from "./overrides.js"
import { checkPages } from "./pages.js"
import { describeDifferences } from "./report.js"

const LAYERS = ["components", "utilities"]

const [folder, onlyLayer] = process.argv.slice(2)
if (!folder || (onlyLayer && !LAYERS.includes(onlyLayer))) {
  console.error(
    "Usage: npm run parity -- <folder with pages.json, components.json and theme.css> [components | utilities]",
  )
  process.exit(1)
}
const corpus = readCorpus(folder)
const layers = onlyLayer ? [onlyLayer] : LAYERS
const hasUtilities = layers.includes("utilities")
const whole = layers.map((layer) => ({ layer }))
const mixed = hasUtilities ? [{ layer: "utilities", seed: Number(process.env.SEED ?? 1) }] : []

function report(buildName, results) {
  for (const { name, compared, differences } of results) {
    if (differences.length > 0) {
      console.log(describeDifferences(differences))
      process.exitCode = 1
    }
    console.log(
      `${buildName}, ${name}: ${differences.length} of ${compared} element renderings differ`,
    )
  }
}

const browser = await launch()
const newPage = () => browser.newPage()
try {
  if (layers.includes("components")) {
    report("Unminified", await checkPages(newPage, corpus, UNMINIFIED, [{ layer: "components" }]))
    report("Unminified", await checkComponents(newPage, corpus, UNMINIFIED, ["components"]))
  }
  report("Vite", await checkPages(newPage, corpus, VITE, [...whole, ...mixed]))
  report("Vite", await checkComponents(newPage, corpus, VITE, layers))
  if (hasUtilities)
    report("Vite", await checkComponents(newPage, corpus, VITE, ["utilities"], OVERRIDES))
} finally {
  await browser.close()
}
