// Compares two running apps in a browser, element by element, and prints the differences by cause.
import { parseArgs } from "node:util"
import { Causes } from "./app/causes.js"
import { Comparison } from "./app/comparison.js"
import { Explorer } from "./app/explorer.js"
import { startFence } from "./app/fence.js"
import { printCauses } from "./app/report.js"
import { Side } from "./app/side.js"
import { stopsOf, Walk } from "./app/walk.js"

const USAGE = `Usage: npm run parity:app -- [flags] <url before> <url after> <route>...
  --quick     one width, light only
  --open      also open each kind of dialog, menu, popover, select, calendar and tab, two levels deep
  --buttons   as --open, and also press buttons that do not say what they open
  --navigate  load only the first route, reach the others by client-side navigation, and go back
  --seed <n>  the order of the routes under --navigate (default 1)
  --browser   chromium or firefox (default: $PARITY_BROWSER, or chromium)
  --verbose   print each state as it is compared, and every change of a cause`
const FLAGS = ["quick", "open", "buttons", "navigate", "verbose"]
const BROWSERS = {
  chromium: async () => (await import("../support/chromium.js")).launchShell(),
  firefox: async () => (await import("./app/firefox.js")).launch(),
}
const WIDTHS = [1440, 375]
const SCHEMES = ["light", "dark"]

function readArguments() {
  try {
    const { values, positionals } = parseArgs({
      options: {
        ...Object.fromEntries(FLAGS.map((flag) => [flag, { type: "boolean" }])),
        seed: { type: "string" },
        browser: { type: "string", default: process.env.PARITY_BROWSER || "chromium" },
      },
      allowPositionals: true,
    })
    if (positionals.length < 3) throw new Error("Two URLs and a route are needed.")
    const urls = positionals.slice(0, 2)
    const invalid = urls.find((url) => !/^https?:\/\//.test(url) || !URL.canParse(url))
    if (invalid) throw new Error(`${invalid} is not an http or https URL.`)
    if (!Object.hasOwn(BROWSERS, values.browser))
      throw new Error("--browser takes chromium or firefox.")
    const routes = [...new Set(positionals.slice(2))]
    if (values.navigate && routes.length < 2) throw new Error("--navigate needs two routes.")
    if (values.seed !== undefined && !(values.navigate && /^\d+$/.test(values.seed)))
      throw new Error("--seed takes a whole number, and goes with --navigate.")
    return { ...values, urls, routes }
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`)
    process.exit(2)
  }
}

const options = readArguments()
const { urls, routes, quick, open, buttons, navigate, seed = 1, verbose } = options
const [widths, schemes] = [WIDTHS, SCHEMES].map((all) => (quick ? all.slice(0, 1) : all))
const browser = await BROWSERS[options.browser]().catch((error) => {
  console.error(error.message)
  process.exit(2)
})
const fence = await startFence(urls)
const sides = await Promise.all(urls.map((url) => Side.create(browser, url, fence.proxy)))
const causes = new Causes()
const comparison = new Comparison(sides, causes, { schemes, verbose })
const walk = new Walk(sides, routes)
const stops = navigate ? stopsOf(routes, seed) : routes.map((route) => ({ route, way: "load" }))
// More stylesheets are in the page on the way back, so each kind of control is opened again.
const [explorer, explorerBack] = [0, 1].map(() => new Explorer(sides, comparison, { buttons }))
const onBoth = (action) => Promise.all(sides.map(action))

/** Gives a note on how the stop was reached, under --navigate. */
async function compareStop(stop, label) {
  const load = () => onBoth((side) => side.load(stop.route))
  const reset = navigate ? () => walk.remount(stop.route, label) : load
  let note
  for (const width of widths) {
    await onBoth((side) => side.resize(width))
    if (width !== widths[0]) await onBoth((side) => side.settle())
    else if (navigate) note = await walk.reach(stop, label)
    else await load()
    await comparison.compare({ route: label, width, opened: [] })
    if (open || buttons)
      await (stop.way === "back" ? explorerBack : explorer).explore(label, width, reset)
  }
  return note
}

let failed = 0
for (const stop of stops) {
  const label = stop.way === "back" ? `${stop.route} (back)` : stop.route
  const start = { ...comparison.totals, time: Date.now() }
  try {
    const note = await compareStop(stop, label)
    const since = (name) => comparison.totals[name] - start[name]
    const seconds = ((Date.now() - start.time) / 1000).toFixed(1)
    console.log(
      `${label}: ${since("differing")} of ${since("compared")} differ (${since("states")} states, ${seconds} s)${note ? `, ${note}` : ""}`,
    )
  } catch (error) {
    failed++
    console.error(`${label}: could not be compared. ${error.message.split("\n")[0]}`)
  }
}
await browser.close()
fence.close()

printCauses(causes.list(), { verbose })
const { differing, compared } = comparison.totals
console.log(`\n${differing} of ${compared} element renderings differ.`)
const faults = []
if (failed > 0)
  faults.push(
    `${failed} of ${stops.length} ${navigate ? "stops" : "routes"} could not be compared.`,
  )
if (navigate) {
  console.log(
    `${walk.navigated} of ${stops.length - 1} stops were reached by client-side navigation (seed ${seed}).`,
  )
  if (walk.loaded.length > 0) console.log(`A full load was needed at: ${walk.loaded.join(", ")}`)
  if (walk.navigated === 0) faults.push("No client-side navigation took place.")
  if (walk.unlike.length > 0)
    faults.push(`The two apps did not navigate alike at: ${walk.unlike.join(", ")}`)
}
for (const fault of faults) console.error(fault)
process.exitCode = faults.length > 0 ? 2 : differing > 0 ? 1 : 0
