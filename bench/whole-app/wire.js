import { once } from "node:events"
import http from "node:http"
import { pipeline } from "node:stream"
import { constants, createGzip } from "node:zlib"

const COMPRESSIBLE = /^text\/|javascript|json|xml/

/** A proxy on `port` that sends gzip whether or not the server does, as `vite preview` does not. */
export async function withGzip(url, port) {
  const server = http.createServer((request, response) => {
    const headers = { ...request.headers, "accept-encoding": "gzip" }
    // Without an agent, no request goes to a connection that the server is just closing.
    const options = { path: request.url, method: request.method, headers, agent: false }
    const onward = http.request(url, options, (answer) => {
      const sent = { ...answer.headers }
      const steps = []
      const hasBody = request.method !== "HEAD" && ![204, 206, 304].includes(answer.statusCode)
      if (hasBody && !sent["content-encoding"] && COMPRESSIBLE.test(sent["content-type"] ?? "")) {
        sent["content-encoding"] = "gzip"
        delete sent["content-length"]
        // A streamed page must not wait for its end.
        steps.push(createGzip({ flush: constants.Z_SYNC_FLUSH }))
      }
      pipeline(answer, ...steps, response.writeHead(answer.statusCode, sent), () => {})
    })
    request.pipe(onward.on("error", () => response.destroy()))
  })
  await once(server.listen(port, "127.0.0.1"), "listening")
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    stop: () => server.close().closeAllConnections(),
  }
}
