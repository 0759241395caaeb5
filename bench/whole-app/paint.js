import { inTurns, median } from "../statistics.js"
import { buildIfNeeded, mapValues, withServers } from "./app.js"
import { firstLoads } from "./first-loads.js"

const ROUNDS = 5
const TRIES = 3
const NETWORK = {
  offline: false,
  latency: 150,
  downloadThroughput: 1_600_000 / 8,
  uploadThroughput: 750_000 / 8,
}

/** Runs in the page. It gives nothing after half a minute. */
const firstPaint = () =>
  new Promise((resolve) => {
    setTimeout(resolve, 30_000)
    new PerformanceObserver((entries) => {
      const [entry] = entries.getEntriesByName("first-contentful-paint")
      if (entry) resolve(entry.startTime)
    }).observe({ type: "paint", buffered: true })
  })

/** A new page has a context of its own, and so an empty cache. */
async function paintOf(open, server, route, tries = 1) {
  const page = await open(server)
  const session = await page.context().newCDPSession(page)
  await session.send("Network.enable")
  await session.send("Network.emulateNetworkConditions", NETWORK)
  await page.goto(server.url + route, { waitUntil: "commit" })
  const time = await page.evaluate(firstPaint)
  await page.close()
  if (time !== undefined) return time
  // On a very busy machine, a load now and then reports no paint at all.
  const message = `${server.url + route} reported no paint, on try ${tries} of ${TRIES}.`
  if (tries === TRIES) throw new Error(message)
  console.warn(message)
  return paintOf(open, server, route, tries + 1)
}

/** The lightest route has the smallest first load without tailfold, and neither fails nor redirects. */
export async function paint(input) {
  await buildIfNeeded(input.apps)
  return withServers(input, "serve", async (servers, open) => {
    const theirs = Object.keys(servers)[1]
    const rows = await firstLoads(input, servers, open)
    const [{ route }] = rows.toSorted(
      ({ loads: { [theirs]: a } }, { loads: { [theirs]: b } }) =>
        b.isPage - a.isPage || a.total - b.total,
    )
    const painters = await mapValues(servers, (server) => () => paintOf(open, server.gzip, route))
    const middle = await inTurns(ROUNDS, painters, median)
    const title = `First contentful paint at 1.6 Mbit/s and 150 ms: ${route}, the median of ${ROUNDS}`
    return [{ title, unit: "ms", values: middle() }]
  })
}
