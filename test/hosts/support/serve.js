import fs from "node:fs"
import http from "node:http"
import path from "node:path"
import { onTestFinished } from "vitest"

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".css": "text/css",
  ".png": "image/png",
  ".svg": "image/svg+xml",
}

const listen = (server) =>
  new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(server.address().port)))

/** A port on loopback that nothing uses. */
export async function freePort() {
  const server = http.createServer()
  const port = await listen(server)
  await new Promise((resolve) => server.close(resolve))
  return port
}

/**
 * Serves a folder until the test ends, and returns its URL. `/a` is also `a.html` or `a/index.html`.
 * With `cssDelay`, stylesheets come that many milliseconds late, and may be cached as hashed files are.
 */
export async function serve(folder, { cssDelay } = {}) {
  const server = http.createServer((request, response) => {
    const name = path.normalize(decodeURIComponent(request.url.replace(/\?.*/, "")))
    const file = [name, `${name}.html`, `${name}/index.html`]
      .map((each) => path.join(folder, each))
      .find((each) => fs.existsSync(each) && fs.statSync(each).isFile())
    if (!file) return response.writeHead(404).end()
    const type = TYPES[path.extname(file)] ?? "application/octet-stream"
    const isLate = cssDelay && type === "text/css"
    const caching = isLate ? "max-age=31536000, immutable" : "no-store"
    const body = fs.readFileSync(file)
    response.writeHead(200, { "content-type": type, "cache-control": caching })
    if (isLate) setTimeout(() => response.end(body), cssDelay)
    else response.end(body)
  })
  onTestFinished(() => {
    server.close().closeAllConnections()
  })
  return `http://127.0.0.1:${await listen(server)}/`
}
