import { execFileSync } from "node:child_process"
import { combinationsOf } from "../test/parity/corpus.js"
import { bundleOf, withProject } from "./build-artifacts.js"
import { CONTENDERS } from "./contenders.js"
import { inTurns } from "./statistics.js"

/** Runs in a process of its own, so that no contender warms or spoils the engine for another. */
function measure(bundle, mixes) {
  const time = (action) => {
    const start = process.hrtime.bigint()
    action()
    return Number(process.hrtime.bigint() - start)
  }
  time(() => {})
  const startUp = time(() => new Function(bundle)())
  const [call] = globalThis.all
  const first = time(() => call(mixes[0]))
  let sum = 0
  const CALLS = 300_000
  const loop = () => {
    // An engine joins the parts of a string only once it is read, as the DOM will read this one.
    for (let index = 0; index < CALLS; index++)
      sum += call(mixes[index % mixes.length]).charCodeAt(3)
  }
  const steady = Math.min(time(loop), time(loop), time(loop)) / CALLS
  console.log(JSON.stringify({ startUp: startUp / 1000, first: first / 1000, steady, sum }))
}

/** Calls the recipe with the most combinations, with each of them in turn and a changing className. */
export async function calls({ components }) {
  const recipes = components.flatMap((component) => Object.values(component.recipes))
  const [recipe] = recipes.toSorted((a, b) => combinationsOf(b).length - combinationsOf(a).length)
  const full = combinationsOf(recipe).filter((mix) => Object.values(mix).every(Boolean))
  const mixes = full.map((mix, index) => ({
    ...mix,
    className: ["w-full", "px-8 mt-2", "bg-red-500"][index % 3],
  }))

  const contenders = {}
  for (const [name, contender] of Object.entries(CONTENDERS)) {
    const source = `${contender.header}\nconst look = ${contender.recipe(recipe)}\nexport const call = (props) => ${contender.merge("look(props)")}`
    const bundle = await withProject({ ...contender.files, "src/index.js": source }, (project) =>
      bundleOf(project, "src/index.js", ["call"]),
    )
    const input = `(${measure})(${JSON.stringify(bundle)}, ${JSON.stringify(mixes)})`
    contenders[name] = () =>
      JSON.parse(execFileSync(process.execPath, ["-"], { input, encoding: "utf8" }))
  }
  const best = await inTurns(9, contenders)
  return [
    { title: "A variants() call whose result is read", unit: "ns", values: best("steady") },
    { title: "The first call", unit: "µs", values: best("first") },
    { title: "Module start-up", unit: "µs", values: best("startUp") },
  ]
}
