// Measures tailfold beside its peers. Usage:
//   npm run bench [-- <corpus folder>] [--only sizes,calls] [--against <another built checkout>]
//   npm run bench -- --app <folder before> <folder after> [<route>...] [--only loads,paint,walk]
//     [--rounds 3] [--port <the first of four>] [--record <the app's name in the chart>]
// --against has the part `scale` also run the other checkout.
// --record stores the ratios in docs/whole-app.json, and redraws the README's chart from it.
// With --app, only the part `builds` builds an app that is built already.
import fs from "node:fs"
import os from "node:os"
import path from "node:path"
import { parseArgs } from "node:util"
import { readCorpus } from "../test/parity/corpus.js"
import { record } from "./chart.js"
import { generateInput } from "./input.js"
import { appAt } from "./whole-app/app.js"

/** Each is the name of a file here, or with --app in whole-app/, and of the function that it exports. */
const MEASURES = ["sizes", "calls", "recalculation", "vite", "next", "scale", "save"]
const APP_MEASURES = ["builds", "loads", "paint", "walk", "starts", "saves"]

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string" },
    against: { type: "string" },
    app: { type: "boolean" },
    rounds: { type: "string" },
    port: { type: "string" },
    record: { type: "string" },
  },
})
function refuse(message) {
  console.error(message)
  process.exit(1)
}
const known = values.app ? APP_MEASURES : MEASURES
const chosen = values.only?.split(",") ?? known
if (!chosen.every((name) => known.includes(name)))
  refuse(`--only takes some of ${known.join(",")}.`)
if (values.app && positionals.length < 2)
  refuse("--app takes the app without tailfold, and then the app with it.")
if (values.record !== undefined && !(values.app && values.record))
  refuse("--record goes with --app, and takes the name that the app has in the chart.")
if (values.against && !fs.existsSync(path.join(values.against, "dist")))
  refuse("--against takes a checkout of tailfold in which `npm run build` has been run.")
const port = values.port === undefined ? undefined : Number(values.port)
if (port !== undefined && !(Number.isInteger(port) && port > 0 && port <= 65_532))
  refuse("--port takes the first of four free ports.")

function readInput() {
  if (!values.app) return positionals[0] ? readCorpus(positionals[0]) : generateInput()
  const [before, after, ...routes] = positionals
  try {
    return {
      apps: { tailfold: appAt(after), "without tailfold": appAt(before) },
      routes,
      port,
      rounds: Number(values.rounds ?? 3),
    }
  } catch (error) {
    refuse(error.message)
  }
}
const input = readInput()

console.log(
  `Input: ${positionals.slice(0, 2).join(" and ") || "generated"}. Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}.`,
)
console.log(
  "Each ratio is the first figure divided by the one beside it. Below 1, the first is smaller or faster.",
)
for (const name of chosen) {
  const measure = (await import(`./${values.app ? "whole-app/" : ""}${name}.js`))[name]
  const rows = await measure(input, { against: values.against })
  for (const { title, unit, values = {}, notes = [] } of rows) {
    console.log(`\n${title}`)
    const entries = Object.entries(values)
    for (const [index, [contender, value]] of entries.entries()) {
      const figure = value.toLocaleString("en", { maximumFractionDigits: value < 100 ? 1 : 0 })
      console.log(
        `  ${contender.padEnd(30)}${figure.padStart(9)} ${unit.padEnd(3)}${index > 0 && value > 0 ? `  ratio ${(entries[0][1] / value).toFixed(2)}` : ""}`,
      )
    }
    for (const note of notes) console.log(`  ${note}`)
  }
  if (values.record) {
    const recorded = record(values.record, rows).join("; ") || `nothing, since it shows no ${name}`
    console.log(`\nRecorded for the chart: ${recorded}.`)
  }
}
