import { gzipSync } from "node:zlib"
import { recalculationOf } from "../recalculation.js"
import { inTurns } from "../statistics.js"
import { mapValues, withServers } from "./app.js"

const KINDS = ["document", "stylesheet", "script"]
const MOST_ROUTES = 40

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0)

/** Loads a route in a new page. Sizes are of each file by itself, in kB after gzip. */
async function loadOf(open, server, route) {
  const page = await open(server)
  // What Next.js fetches ahead for other routes is no part of this one.
  await page.route(/[?&]_rsc=/, (request) => request.abort())
  const responses = []
  page.on("response", (response) => responses.push(response))
  const html = await (await page.goto(server.url + route, { waitUntil: "networkidle" })).text()
  const files = new Map()
  for (const response of responses) {
    const kind = response.request().resourceType()
    if (!KINDS.includes(kind) || (response.status() >= 300 && response.status() < 400)) continue
    const size = gzipSync(await response.body(), { level: 9 }).length / 1000
    const isBlocking = kind === "stylesheet" && html.includes(new URL(response.url()).pathname)
    files.set(response.url(), { size, isBlocking })
  }
  const load = {
    total: sum([...files.values()].map(({ size }) => size)),
    blocking: sum([...files.values()].map(({ size, isBlocking }) => (isBlocking ? size : 0))),
    elements: await page.$$eval("*", (all) => all.length),
    links: await page.$$eval("a[href^='/']", (all) => all.map(({ pathname }) => pathname)),
  }
  await page.close()
  return load
}

async function timeToRender(url) {
  const begin = performance.now()
  await (await fetch(url)).arrayBuffer()
  return performance.now() - begin
}

/** Without routes, it takes "/" and the routes that this links to. */
export async function loads({ apps, routes: given }) {
  for (const app of Object.values(apps)) if (!app.isBuilt()) await app.build()
  return withServers(apps, "serve", async (servers, open) => {
    const [ours, theirs] = Object.keys(servers)
    const linked =
      given.length > 0 ? given : ["/", ...(await loadOf(open, servers[theirs], "/")).links]
    const rows = []
    for (const route of [...new Set(linked)].slice(0, given.length || MOST_ROUTES))
      rows.push({ route, loads: await mapValues(servers, (server) => loadOf(open, server, route)) })

    const averageOf = (key) =>
      mapValues(servers, (_, name) => sum(rows.map((row) => row.loads[name][key])) / rows.length)
    const greatest = (measure) => rows.toSorted((a, b) => measure(b.loads) - measure(a.loads))[0]
    const worst = greatest((each) => each[ours].total - each[theirs].total)
    const heaviest = greatest((each) => each[theirs].elements).route
    const results = [
      {
        title: `First load, gzip: the average of ${rows.length} routes`,
        unit: "kB",
        values: await averageOf("total"),
      },
      {
        title: `First load, gzip: ${worst.route}, which gains least`,
        unit: "kB",
        values: await mapValues(worst.loads, ({ total }) => total),
      },
      { title: "Blocking CSS, gzip", unit: "kB", values: await averageOf("blocking") },
    ]
    if (apps[ours].host === "next") {
      const best = await inTurns(
        30,
        await mapValues(servers, (server) => () => timeToRender(server.url + heaviest)),
      )
      results.push({ title: `Server rendering: ${heaviest}`, unit: "ms", values: best() })
    }
    const restylers = await mapValues(servers, async (server) => {
      const page = await open(server)
      await page.goto(server.url + heaviest, { waitUntil: "networkidle" })
      return recalculationOf(page)
    })
    const best = await inTurns(21, restylers)
    return [...results, { title: `Style recalculation: ${heaviest}`, unit: "ms", values: best() }]
  })
}
