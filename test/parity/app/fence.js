import { once } from "node:events"
import net from "node:net"

/**
 * A proxy that drops every connection, and that only the given origins bypass. Unlike request
 * interception, it also stops redirects and sockets, and leaves the browser's cache on.
 */
export async function startFence(urls) {
  const server = net.createServer((socket) => socket.destroy()).listen(0, "127.0.0.1")
  await once(server, "listening")
  const origins = urls.map((url) => {
    const { protocol, hostname, port } = new URL(url)
    return `${hostname}:${port || (protocol === "https:" ? 443 : 80)}`
  })
  return {
    proxy: {
      server: `http://127.0.0.1:${server.address().port}`,
      // Chromium lets every loopback address bypass a proxy, unless told otherwise.
      bypass: ["<-loopback>", ...origins].join(","),
    },
    close: () => server.close(),
  }
}
