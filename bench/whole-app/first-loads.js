import { gzipSync } from "node:zlib"
import { mapValues } from "./app.js"

const KINDS = ["document", "stylesheet", "script"]
const MOST_ROUTES = 40

export const sum = (numbers) => numbers.reduce((a, b) => a + b, 0)

/** The size of a file by itself, in kB after gzip. */
export const sizeOf = (body) => gzipSync(body, { level: 9 }).length / 1000

/** Loads a route in a new page. */
async function loadOf(open, server, route) {
  const page = await open(server)
  // What Next.js fetches ahead for other routes is no part of this one.
  await page.route(/[?&]_rsc=/, (request) => request.abort())
  const responses = []
  page.on("response", (response) => responses.push(response))
  const answer = await page.goto(server.url + route, { waitUntil: "networkidle" })
  const html = await answer.text()
  const files = new Map()
  for (const response of responses) {
    const kind = response.request().resourceType()
    if (!KINDS.includes(kind) || (response.status() >= 300 && response.status() < 400)) continue
    const size = sizeOf(await response.body())
    const isCss = kind === "stylesheet"
    // By the file's name, since SvelteKit writes relative URLs.
    const isBlocking = isCss && html.includes(new URL(response.url()).pathname.split("/").pop())
    files.set(response.url(), { size, isCss, isBlocking })
  }
  const sumOf = (test) => sum([...files.values()].filter(test).map(({ size }) => size))
  const load = {
    total: sumOf(() => true),
    css: sumOf(({ isCss }) => isCss),
    blocking: sumOf(({ isBlocking }) => isBlocking),
    isPage: answer.ok() && new URL(page.url()).pathname === new URL(server.url + route).pathname,
    elements: await page.$$eval("*", (all) => all.length),
    links: await page.$$eval("a[href^='/']", (all) => all.map(({ pathname }) => pathname)),
  }
  await page.close()
  return load
}

/** Without given routes, it takes "/" and the routes that this links to without tailfold. */
export async function routesOf({ routes }, servers, open) {
  if (routes.length > 0) return [...new Set(routes)]
  const { links } = await loadOf(open, Object.values(servers)[1], "/")
  return [...new Set(["/", ...links])].slice(0, MOST_ROUTES)
}

const rowsOfInput = new WeakMap()

/** Each route with its first load in each app, measured once for all parts of a run. */
export async function firstLoads(input, servers, open) {
  if (!rowsOfInput.has(input)) {
    const rows = []
    for (const route of await routesOf(input, servers, open))
      rows.push({ route, loads: await mapValues(servers, (server) => loadOf(open, server, route)) })
    rowsOfInput.set(input, rows)
  }
  return rowsOfInput.get(input)
}
