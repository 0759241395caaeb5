import { setTimeout as sleep } from "node:timers/promises"
import { navigate, urlOf } from "../../test/parity/app/navigation.js"
import { buildIfNeeded, mapValues, withServers } from "./app.js"
import { routesOf, sizeOf, sum } from "./first-loads.js"

const QUIET = 500
const PATIENCE = 10_000

/** Returns a function that waits until the page is idle and has fetched nothing for a while. */
function settlerOf(page) {
  const pending = new Set()
  let last = 0
  const end = (request) => {
    pending.delete(request)
    last = Date.now()
  }
  page.on("request", (request) => pending.add(request))
  page.on("requestfinished", end).on("requestfailed", end)
  const idle = () => new Promise((resolve) => requestIdleCallback(resolve, { timeout: 5000 }))
  return async () => {
    const deadline = Date.now() + PATIENCE
    do {
      // Routers prefetch once the page is idle.
      await page.evaluate(idle)
      await sleep(QUIET)
    } while ((pending.size > 0 || Date.now() - last < QUIET) && Date.now() < deadline)
    pending.clear()
  }
}

/** Each stylesheet counts once. It is known by its type, since a prefetch has no kind. */
async function walkOf(open, server, [first, ...others]) {
  const page = await open(server)
  const settle = settlerOf(page)
  const sheets = new Set()
  page.on("response", (response) => {
    const isCss = response.headers()["content-type"]?.startsWith("text/css")
    if (isCss && response.ok()) sheets.add(response.url())
  })
  const load = async (route) => {
    await page.goto(urlOf(server.url, route), { waitUntil: "networkidle" })
    await settle()
  }
  await load(first)
  const loaded = []
  for (const route of others) {
    const [{ problem }] = await navigate([{ page, url: urlOf(server.url, route) }], settle)
    if (!problem) continue
    loaded.push(`${route} (${problem})`)
    await load(route)
  }
  await page.close()
  if (others.length > 0 && loaded.length === others.length)
    throw new Error(`No client-side navigation took place: ${loaded.join(", ")}`)
  const sizes = []
  for (const url of sheets) sizes.push(sizeOf(await (await fetch(url)).arrayBuffer()))
  return { size: sum(sizes), count: sheets.size, loaded }
}

export async function walk(input) {
  await buildIfNeeded(input.apps)
  return withServers(input, "serve", async (servers, open) => {
    const routes = await routesOf(input, servers, open)
    const walks = await mapValues(servers, (server) => walkOf(open, server, routes))
    return [
      {
        title: `All CSS fetched on a walk through ${routes.length} routes, prefetches included, gzip`,
        unit: "kB",
        values: await mapValues(walks, ({ size }) => size),
        notes: Object.entries(walks).flatMap(([name, { loaded }]) =>
          loaded.map((stop) => `${name} needed a full load for ${stop}`),
        ),
      },
      {
        title: "Stylesheets fetched on that walk",
        unit: "",
        values: await mapValues(walks, ({ count }) => count),
      },
    ]
  })
}
