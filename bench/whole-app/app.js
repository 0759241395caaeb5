import fs from "node:fs"
import path from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { run, start } from "../../test/hosts/support/processes.js"
import { freePort } from "../../test/hosts/support/serve.js"
import { startFence } from "../../test/parity/app/fence.js"
import { launch } from "../../test/support/chromium.js"
import { withGzip } from "./wire.js"

const HOSTS = {
  next: {
    output: ".next",
    devCache: ".next/dev",
    serve: (port) => ["start", "-H", "127.0.0.1", "-p", port],
    dev: (port) => ["dev", "-H", "127.0.0.1", "-p", port],
  },
  vite: {
    output: "dist",
    devCache: "node_modules/.vite",
    serve: (port) => ["preview", "--host", "127.0.0.1", "--port", port, "--strictPort"],
    dev: (port) => ["--host", "127.0.0.1", "--port", port, "--strictPort"],
  },
}

/** A Next.js, Vite or SvelteKit app whose packages are installed. */
export function appAt(folder) {
  const root = path.resolve(folder)
  const binOf = (name) => path.join(root, "node_modules/.bin", name)
  const name = Object.keys(HOSTS).find((each) => fs.existsSync(binOf(each)))
  if (!name) throw new Error(`${folder} has neither Next.js nor Vite installed.`)
  const isKit = name === "vite" && fs.existsSync(path.join(root, "node_modules/@sveltejs/kit"))
  const host = isKit ? { ...HOSTS.vite, output: ".svelte-kit/output" } : HOSTS[name]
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
    clearDevCache: () =>
      fs.rmSync(path.join(root, host.devCache), { recursive: true, force: true }),
    /** Starts the `serve` or the `dev` server, and gives it with its `url` once it answers. */
    async start(kind, wanted) {
      const port = String(wanted || (await freePort()))
      const startedAt = performance.now()
      const server = start(binOf(name), host[kind](port), options)
      const url = `http://127.0.0.1:${port}`
      await server.waitFor(new RegExp(port))
      const answers = () => fetch(`${url}/favicon.ico`).then(Boolean, () => false)
      for (let tries = 0; tries < 100 && !(await answers()); tries++) await sleep(200)
      return { ...server, url, startedAt }
    },
  }
}

export async function buildIfNeeded(apps) {
  for (const app of Object.values(apps)) if (!app.isBuilt()) await app.build()
}

/**
 * Runs `work` with a server for each app, and a function that opens a page which reaches nothing
 * else. A server's `gzip` is the same app behind compression. Ports count up from `port`, if given.
 */
export async function withServers({ apps, port }, kind, work) {
  const browser = await launch()
  const servers = {}
  const stops = []
  const nextPort = () => (port ? port++ : 0)
  try {
    for (const [name, app] of Object.entries(apps)) {
      const server = await app.start(kind, nextPort())
      stops.push(server.stop)
      const gzip = await withGzip(server.url, nextPort())
      stops.push(gzip.stop)
      servers[name] = { ...server, gzip }
    }
    return await work(servers, async ({ url }) => {
      // Request interception would delay each request, and turn the cache off.
      const fence = await startFence([url])
      stops.push(fence.close)
      const viewport = { width: 1440, height: 900 }
      const page = await browser.newPage({ viewport, proxy: fence.proxy })
      page.setDefaultTimeout(300_000)
      return page
    })
  } finally {
    await browser.close()
    await Promise.all(stops.map((stop) => stop()))
  }
}

export const mapValues = async (object, map) => {
  const result = {}
  for (const [name, value] of Object.entries(object)) result[name] = await map(value, name)
  return result
}
