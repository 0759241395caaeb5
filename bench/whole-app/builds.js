import { inTurns } from "../statistics.js"
import { mapValues } from "./app.js"

export async function builds({ apps, rounds }) {
  const best = await inTurns(rounds, await mapValues(apps, (app) => () => app.build()))
  return [{ title: "Cold build", unit: "ms", values: best() }]
}
