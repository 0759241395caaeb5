import { expect, test } from "vitest"
import { buildDropIn, survivingNames, useComparison } from "../support/drop-in.js"
import { settings, TIMEOUT } from "../support/property.js"
import { HAZARDS, PROPERTIES, randomApp, STATES, SURROUNDINGS } from "../support/random-drop-in.js"

const compare = useComparison()

const APPS_IN_A_BUILD = 160

/** What is wrong with one app in one state. */
function faultsOf({ hazards, plain }, { before, after, differences }) {
  const mustCompile = ({ tag }) => hazards.length === 0 || tag === "output"
  const left = survivingNames(before.filter(mustCompile), after.filter(mustCompile)).filter(
    (name) => !plain.has(name),
  )
  return left.length > 0 ? [...differences, `not compiled: ${left.join(" ")}`] : differences
}

const sourcesOf = ({ label, files }) =>
  Object.entries(files)
    .map(([name, text]) => `--- src/${label}/${name}\n${text.trimEnd()}`)
    .join("\n")

/** The shortest of the apps that fail, in full, and the labels of the others. */
function reportOf(seed, failing) {
  const [shortest] = failing.toSorted((a, b) => sourcesOf(a).length - sourcesOf(b).length)
  const named = ({ label, hazards }) => `${label} (${hazards.join(", ") || "no hazard"})`
  return [
    `With SEED=${seed}, ${failing.length} of ${APPS_IN_A_BUILD} apps fail. The shortest is ${named(shortest)}.`,
    "Values are given without the plugin, then with it.",
    ...shortest.faults,
    sourcesOf(shortest),
    `All that fail: ${failing.map(named).join("; ")}`,
  ].join("\n")
}

const { seed, numRuns } = settings(1)

test.each(Array.from({ length: numRuns }, (_, run) => seed + run))(
  "random apps render as without the plugin, and their ordinary calls are compiled (seed %i)",
  async (seed) => {
    const apps = Array.from({ length: APPS_IN_A_BUILD }, (_, index) => ({
      ...randomApp(seed, index),
      label: `App${index}`,
      faults: [],
    }))
    expect(new Set(apps.flatMap(({ hazards }) => hazards))).toEqual(new Set(HAZARDS))

    const folders = Object.fromEntries(apps.map(({ label, files }) => [label, files]))
    const builds = await buildDropIn({ ...SURROUNDINGS, folders })
    for (const state of STATES) {
      const resultOf = await compare(builds, { state, only: PROPERTIES })
      for (const app of apps) {
        const result = resultOf(app.label)
        expect(result.before.at(-1)?.tag, `${app.label} is shown`).toBe("output")
        app.faults.push(...faultsOf(app, result).map((each) => `${JSON.stringify(state)} ${each}`))
      }
    }
    const failing = apps.filter(({ faults }) => faults.length > 0)
    if (failing.length > 0) expect.fail(reportOf(seed, failing))
  },
  TIMEOUT,
)
