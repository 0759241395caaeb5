import fs from "node:fs"
import path from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { run, start } from "../../test/hosts/support/processes.js"
import { freePort } from "../../test/hosts/support/serve.js"
import { launch } from "../../test/support/chromium.js"

const HOSTS = {
  next: {
    output: ".next",
    serve: (port) => ["start", "-H", "127.0.0.1", "-p", port],
    dev: (port) => ["dev", "-H", "127.0.0.1", "-p", port],
  },
  vite: {
    output: "dist",
    serve: (port) => ["preview", "--host", "127.0.0.1", "--port", port],
    dev: (port) => ["--host", "127.0.0.1", "--port", port],
  },
}

/** A Next.js or Vite app whose packages are installed. */
export function appAt(folder) {
  const root = path.resolve(folder)
  const binOf = (name) => path.join(root, "node_modules/.bin", name)
  const name = Object.keys(HOSTS).find((each) => fs.existsSync(binOf(each)))
  if (!name) throw new Error(`${folder} has neither Next.js nor Vite installed.`)
  const host = HOSTS[name]
  const options = { cwd: root, env: { NEXT_TELEMETRY_DISABLED: "1" } }
  return {
    root,
    host: name,
    isBuilt: () => fs.existsSync(path.join(root, host.output, name === "next" ? "BUILD_ID" : "")),
    /** Builds without any cache, and gives the milliseconds. */
    async build() {
      for (const cache of [host.output, "node_modules/.cache"])
        fs.rmSync(path.join(root, cache), { recursive: true, force: true })
      const begin = performance.now()
      await run(binOf(name), ["build"], options)
      return performance.now() - begin
    },
    /** Starts the `serve` or the `dev` server, and gives it with its `url` once it answers. */
    async start(kind) {
      const port = String(await freePort())
      const server = start(binOf(name), host[kind](port), options)
      const url = `http://127.0.0.1:${port}`
      await server.waitFor(new RegExp(port))
      const answers = () => fetch(`${url}/favicon.ico`).then(Boolean, () => false)
      for (let tries = 0; tries < 100 && !(await answers()); tries++) await sleep(200)
      return { ...server, url }
    },
  }
}

/** Runs `work` with a server for each app, and a function that opens a page which reaches nothing else. */
export async function withServers(apps, kind, work) {
  const browser = await launch()
  const servers = {}
  try {
    for (const [name, app] of Object.entries(apps)) servers[name] = await app.start(kind)
    return await work(servers, async ({ url }) => {
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 } })
      page.setDefaultTimeout(300_000)
      await page.route(
        (target) => target.origin !== url,
        (route) => route.abort(),
      )
      return page
    })
  } finally {
    await browser.close()
    await Promise.all(Object.values(servers).map(({ stop }) => stop()))
  }
}

export const mapValues = async (object, map) => {
  const result = {}
  for (const [name, value] of Object.entries(object)) result[name] = await map(value, name)
  return result
}
