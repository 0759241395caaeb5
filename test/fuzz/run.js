// Usage: npm run fuzz -- [seconds for each target] [seed] [reader|lists]
import fc from "fast-check"
import { Project } from "../../dist/src/compiler/project.js"
import { createProject } from "../support/project.js"
import { checkTokens, TOKENS } from "./lists.js"
import { checkProgram, PROGRAM } from "./reader.js"

const [seconds = 60, seed = Date.now() % 1e9, only] = process.argv.slice(2)
const app = createProject()
let warm = new Project({ root: app.root })

async function checkTokensAfresh(tokens) {
  try {
    return await checkTokens(app, warm, tokens)
  } catch (error) {
    // What Tailwind remembers of a failing token must not fail the next ones.
    warm = new Project({ root: app.root })
    throw error
  }
}

const TARGETS = {
  reader: { input: PROGRAM, check: checkProgram, size: () => 1, unit: "programs", batch: 500 },
  lists: {
    input: TOKENS,
    check: checkTokensAfresh,
    size: (all) => all.length,
    unit: "tokens",
    batch: 10,
  },
}

for (const [name, { input, check, size, unit, batch }] of Object.entries(TARGETS)) {
  if (only && only !== name) continue
  let [tried, compiled, failure] = [0, 0]
  const property = fc.asyncProperty(input, async (value) => {
    tried += size(value)
    compiled += Number(await check(value))
  })
  const end = Date.now() + seconds * 1000
  for (let round = 0; Date.now() < end && !failure?.failed; round++)
    failure = await fc.check(property, { seed: Number(seed) + round * 7919, numRuns: batch })
  console.log(`${name}: ${tried} ${unit}, of which ${compiled} compiled (seed ${seed})`)
  if (!failure.failed) continue
  console.error(failure.counterexample[0], failure.errorInstance)
  process.exitCode = 1
}
app.remove()
