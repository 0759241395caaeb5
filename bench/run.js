// Measures tailfold beside its peers. Usage: npm run bench [-- <corpus folder>] [--only sizes,calls]
import os from "node:os"
import { parseArgs } from "node:util"
import { readCorpus } from "../test/parity/corpus.js"
import { generateInput } from "./input.js"

/** Each is the name of a file here, and of the function that it exports. */
const MEASURES = ["sizes", "calls", "recalculation", "vite", "next", "scale"]

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string" } },
})
const chosen = values.only?.split(",") ?? MEASURES
if (!chosen.every((name) => MEASURES.includes(name))) {
  console.error(`--only takes some of ${MEASURES.join(",")}.`)
  process.exit(1)
}
const input = positionals[0] ? readCorpus(positionals[0]) : generateInput()

console.log(
  `Input: ${positionals[0] ?? "generated"}. Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}.`,
)
console.log(
  "Each ratio is the first figure divided by the one beside it. Below 1, the first is smaller or faster.",
)
for (const name of chosen) {
  for (const { title, unit, values } of await (await import(`./${name}.js`))[name](input)) {
    console.log(`\n${title}`)
    const entries = Object.entries(values)
    for (const [index, [contender, value]] of entries.entries()) {
      const figure = value.toLocaleString("en", { maximumFractionDigits: value < 100 ? 1 : 0 })
      console.log(
        `  ${contender.padEnd(30)}${figure.padStart(9)} ${unit.padEnd(3)}${index > 0 ? `  ratio ${(entries[0][1] / value).toFixed(2)}` : ""}`,
      )
    }
  }
}
