// Compares two running apps in Chromium, element by element, and prints the differences by cause.
import { parseArgs } from "node:util"
import { launch } from "../support/chromium.js"
import { Causes } from "./app/causes.js"
import { Comparison } from "./app/comparison.js"
import { Explorer } from "./app/explorer.js"
import { startFence } from "./app/fence.js"
import { printCauses } from "./app/report.js"
import { Side } from "./app/side.js"

const USAGE = `Usage: npm run parity:app -- [flags] <url before> <url after> <route>...
  --quick    one width, light only
  --open     also open each kind of dialog, menu, popover, select, calendar and tab, two levels deep
  --buttons  as --open, and also press buttons that do not say what they open
  --verbose  print each state as it is compared, and every change of a cause`
const FLAGS = ["quick", "open", "buttons", "verbose"]
const WIDTHS = [1440, 375]
const SCHEMES = ["light", "dark"]

function readArguments() {
  try {
    const { values, positionals } = parseArgs({
      options: Object.fromEntries(FLAGS.map((flag) => [flag, { type: "boolean" }])),
      allowPositionals: true,
    })
    if (positionals.length < 3) throw new Error("Two URLs and a route are needed.")
    const urls = positionals.slice(0, 2)
    const invalid = urls.find((url) => !/^https?:\/\//.test(url) || !URL.canParse(url))
    if (invalid) throw new Error(`${invalid} is not an http or https URL.`)
    return { ...values, urls, routes: positionals.slice(2) }
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`)
    process.exit(2)
  }
}

const { urls, routes, quick, open, buttons, verbose } = readArguments()
const [widths, schemes] = [WIDTHS, SCHEMES].map((all) => (quick ? all.slice(0, 1) : all))
const browser = await launch()
const fence = await startFence(urls)
const sides = await Promise.all(urls.map((url) => Side.create(browser, url, fence.proxy)))
const causes = new Causes()
const comparison = new Comparison(sides, causes, { schemes, verbose })
const explorer = new Explorer(sides, comparison, { buttons })

async function compareRoute(route) {
  for (const width of widths) {
    await Promise.all(sides.map((side) => side.show(route, width)))
    await comparison.compare({ route, width, opened: [] })
    if (open || buttons) await explorer.explore(route, width)
  }
}

let failed = 0
for (const route of routes) {
  const start = { ...comparison.totals, time: Date.now() }
  try {
    await compareRoute(route)
    const since = (name) => comparison.totals[name] - start[name]
    const seconds = ((Date.now() - start.time) / 1000).toFixed(1)
    console.log(
      `${route}: ${since("differing")} of ${since("compared")} differ (${since("states")} states, ${seconds} s)`,
    )
  } catch (error) {
    failed++
    console.error(`${route}: could not be compared. ${error.message.split("\n")[0]}`)
  }
}
await browser.close()
fence.close()

printCauses(causes.list(), { verbose })
const { differing, compared } = comparison.totals
console.log(`\n${differing} of ${compared} element renderings differ.`)
if (failed > 0) console.error(`${failed} of ${routes.length} routes could not be compared.`)
process.exitCode = failed > 0 ? 2 : differing > 0 ? 1 : 0
