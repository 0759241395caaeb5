import { inTurns } from "../statistics.js"
import { mapValues, withServers } from "./app.js"

/** Runs in the page: whether it has painted something, under Tailwind's preflight. */
const isStyled = () =>
  performance.getEntriesByName("first-contentful-paint").length > 0 &&
  getComputedStyle(document.body).boxSizing === "border-box"

/** Starts each dev server without its cache, and opens the first route. */
export async function starts({ apps, port, routes: [route = "/"], rounds }) {
  const starters = await mapValues(apps, (app) => () => {
    app.clearDevCache()
    return withServers({ apps: { app }, port }, "dev", async ({ app: server }, open) => {
      const page = await open(server)
      await page.goto(server.url + route, { waitUntil: "commit", timeout: 0 })
      await page.waitForFunction(isStyled, undefined, { polling: 50 })
      return performance.now() - server.startedAt
    })
  })
  const best = await inTurns(rounds, starters)
  const title = `From starting the dev server to the first styled page: ${route}`
  return [{ title, unit: "ms", values: best() }]
}
