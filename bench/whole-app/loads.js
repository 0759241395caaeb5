import { recalculationOf } from "../recalculation.js"
import { inTurns } from "../statistics.js"
import { buildIfNeeded, mapValues, withServers } from "./app.js"
import { firstLoads, sum } from "./first-loads.js"

/** In kB. Two loads of one page differ by some bytes, if it holds a time or a nonce. */
const LEAST_GROWTH = 0.05

async function timeToRender(url) {
  const begin = performance.now()
  await (await fetch(url)).arrayBuffer()
  return performance.now() - begin
}

export async function loads(input) {
  const { apps } = input
  await buildIfNeeded(apps)
  return withServers(input, "serve", async (servers, open) => {
    const [ours, theirs] = Object.keys(servers)
    const rows = await firstLoads(input, servers, open)
    const averageOf = (key) =>
      mapValues(servers, (_, name) => sum(rows.map((row) => row.loads[name][key])) / rows.length)
    const greatest = (measure) => rows.toSorted((a, b) => measure(b.loads) - measure(a.loads))[0]
    const growthOf = (each) => each[ours].total - each[theirs].total
    const worst = greatest(growthOf)
    const larger = rows.filter((row) => growthOf(row.loads) >= LEAST_GROWTH)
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
      {
        title: `Routes whose first load is larger with tailfold: ${larger.length} of ${rows.length}`,
        notes: larger.map(
          ({ route, loads: each }) =>
            `${route}: ${growthOf(each).toFixed(1)} kB more, ratio ${(each[ours].total / each[theirs].total).toFixed(3)}`,
        ),
      },
      {
        title: "CSS that a route loads, gzip, on average",
        unit: "kB",
        values: await averageOf("css"),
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
