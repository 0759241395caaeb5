import { execFile } from "node:child_process"
import { once } from "node:events"
import http from "node:http"
import { expect, onTestFinished, test } from "vitest"
import { SHORT_LIVED } from "../support/project.js"

const CSS = `
  .card { color: black; padding: 4px; transition: all 5s }
  .link:hover { color: blue }
  .badge::before { content: "•"; color: green }
  .spinner { animation: spin 1s infinite }
  @keyframes spin { to { rotate: 1turn } }`
const BODY = `
  <div class="card"><p>One</p><p>Two</p></div>
  <a class="link" href="/"><b>Link</b></a> <span class="badge">New</span> <i class="spinner">/</i>
  <p id="chance"></p>
  <button aria-haspopup="menu" onclick="menu.hidden = false">Actions</button>
  <div id="menu" hidden><div role="menuitem" onclick="edit.showModal()">Edit</div></div>
  <dialog id="edit"><p class="hint">Hint</p></dialog>
  <script>
    setInterval(() => {
      chance.textContent = [Date.now(), new Date(), Math.random(), crypto.randomUUID()]
    }, 10)
  </script>`

async function serve(respond) {
  const server = http.createServer(respond).listen(0, "127.0.0.1")
  await once(server, "listening")
  onTestFinished(() => server.close())
  return `http://127.0.0.1:${server.address().port}`
}

const serveApp = ({ css = "", body = "" } = {}) =>
  serve((_, response) => {
    response.setHeader("content-type", "text/html; charset=utf-8")
    response.end(`<!doctype html><style>${CSS}${css}</style><body>${BODY}${body}`)
  })

const run = (...values) =>
  new Promise((resolve) => {
    const args = [...SHORT_LIVED, "test/parity/app.js", ...values]
    execFile(process.execPath, args, (error, output, errors) =>
      resolve({
        status: error?.code ?? 0,
        output,
        errors,
        causes: output.split(/\n\d+\. /).slice(1),
      }),
    )
  })

test("an app against itself gives 0, and reaches no other origin", async () => {
  let strayRequests = 0
  const other = await serve((_, response) => response.end(String(++strayRequests)))
  const url = await serveApp({ body: `<img src="${other}"><script>fetch("${other}")</script>` })
  const { status, output } = await run("--open", url, url, "/")
  expect(output).toMatch(/\n0 of [1-9]\d* element renderings differ/)
  expect(status).toBe(0)
  expect(strayRequests).toBe(0)
})

test("finds a difference that shows in one condition only, and groups it by cause", async () => {
  const css = `
    .link { &:hover { color: red } }
    .link:focus-visible { outline-style: none }
    .dark .badge::before { color: red }
    @media (prefers-color-scheme: dark) { .spinner { opacity: 0.5 } }
    @media (width < 500px) { .card { padding-top: 9px } }`
  const { status, causes } = await run(await serveApp(), await serveApp({ css }), "/")
  const causeWith = (text) => causes.find((cause) => cause.includes(text))
  expect(causeWith("rgb(0, 0, 255) → rgb(255, 0, 0)")).toMatch(/dark; hover\n.*4 inherited/s)
  expect(causeWith("outline-style: auto → none")).toContain("dark; focus\n")
  expect(causeWith("::before color")).toContain("375px; dark; rest")
  expect(causeWith("opacity: 1 → 0.5")).toContain("375px; dark; rest")
  expect(causeWith("padding-top: 4px → 9px")).toMatch(/when: 375px;.* [1-9]\d* in layout/s)
  expect(causes).toHaveLength(5)
  expect(status).toBe(1)
})

test("reports another structure, and a difference in a dialog behind a menu", async () => {
  const after = await serveApp({ css: ".hint { color: red }", body: "<nav><a>More</a></nav>" })
  const { status, causes } = await run("--quick", "--open", await serveApp(), after, "/")
  expect(causes[0]).toMatch(/The structure differs.*after: {2}<nav>/s)
  expect(causes[1]).toMatch(/class="hint".*where: \/ › Actions › Edit/s)
  expect(causes).toHaveLength(2)
  expect(status).toBe(1)
})

test("a route that does not load is no pass", async () => {
  const broken = await serve((request) => request.socket.destroy())
  const { status, errors } = await run("--quick", await serveApp(), broken, "/")
  expect(errors).toContain("could not be compared")
  expect(status).toBe(2)
})

/** An app whose router takes clicks on links, or only `popstate`. Route /b adds `lateCss` for good. */
const serveRouter = ({ by = "link", lateCss = "", reloads = "" } = {}) =>
  serve((_, response) => {
    response.setHeader("content-type", "text/html; charset=utf-8")
    response.end(`<!doctype html><body><main></main><script>
      function render() {
        const name = location.pathname.slice(1)
        document.querySelector("main").innerHTML = \`<h1 class="\${name}">\${name}</h1>
          <button aria-haspopup="menu" onclick="this.nextSibling.hidden = false">\${name}</button><p
          class="menu" hidden>Item</p>\`
        if (name === "b") document.head.insertAdjacentHTML("beforeend", "<style>${lateCss}</style>")
      }
      render()
      if (${by !== "nothing"}) addEventListener("popstate", render)
      if (${by === "link"}) document.addEventListener("click", (event) => {
        if (!event.target.href) return
        event.preventDefault()
        if (event.target.pathname === "${reloads}") return location.assign(event.target.href)
        history.pushState(null, "", event.target.href)
        render()
      })
    </script>`)
  })

const navigate = (...values) => run("--quick", "--navigate", ...values, "/a", "/b", "/c")

test.each(["link", "popstate"])("--navigate by %s finds what a route leaves behind", async (by) => {
  const after = await serveRouter({ by, lateCss: ".a { color: red }" })
  const { status, output, causes } = await navigate(await serveRouter({ by }), after)
  expect(output).toContain("4 of 4 stops were reached by client-side navigation")
  expect(causes).toEqual([expect.stringContaining("where: /a (back)\n")])
  expect(status).toBe(1)
})

test("--navigate keeps the document when Escape does not close a menu", async () => {
  const after = await serveRouter({ lateCss: ".a ~ .menu { color: red }" })
  const { output, causes } = await navigate("--open", await serveRouter(), after)
  expect(output).not.toContain("FULL LOAD")
  expect(causes).toEqual([expect.stringContaining("where: /a (back) › a\n")])
})

test("--navigate is no pass without a router", async () => {
  const url = await serveRouter({ by: "nothing" })
  const { status, output, errors } = await run("--quick", "--navigate", url, url, "/a", "/b")
  expect(output).toMatch(/\/b: .*FULL LOAD \(before: the content did not change/)
  expect(errors).toContain("No client-side navigation took place")
  expect(status).toBe(2)
})

test("--navigate is no pass when only one app loads a document", async () => {
  const { status, output, errors } = await navigate(
    await serveRouter(),
    await serveRouter({ reloads: "/b" }),
  )
  expect(output).toMatch(/\/b: .*FULL LOAD \(after: the document was replaced\)/)
  expect(errors).toContain("did not navigate alike at: /b")
  expect(status).toBe(2)
})
