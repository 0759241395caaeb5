import { fork } from "node:child_process"
import { once } from "node:events"
import fs from "node:fs"
import http from "node:http"
import path from "node:path"
import { expect, onTestFinished, test, vi } from "vitest"
import loader from "../../../../dist/src/hosts/next/css-loader.js"
import macroLoader from "../../../../dist/src/hosts/next/macro-loader.js"
import { project } from "../../../support/fixtures.js"
import { ENTRY, IMPORT } from "../../../support/project.js"

const VARIABLE = "TAILFOLD_STYLESHEET_SERVER"
const source = (classes) => `${IMPORT}export default tw\`${classes}\``

/** An app whose stylesheet tells which process has compiled it, and a stand-in for `next dev`. */
async function startDev(files, envOf = () => ({})) {
  const app = project({
    "index.jsx": source("order-7"),
    "postcss.config.mjs": `const Once = (root) => root.append("p { --pid: " + process.pid + " }")
      export default { plugins: [{ postcssPlugin: "pid", Once }, "@tailwindcss/postcss"] }`,
    "dev.mjs": `import { withTailfold } from "tailfold/next"
      withTailfold({})
      process.send(process.env.${VARIABLE})
      process.on("message", () => {})`,
    ...files,
  })
  const env = { ...process.env, TURBOPACK: "1", NODE_ENV: "development", ...envOf(app) }
  const next = fork(app.path("dev.mjs"), { cwd: app.root, env, execArgv: [] })
  onTestFinished(() => next.kill("SIGKILL"))
  const address = JSON.parse((await once(next, "message"))[0])
  await until(() => expect(fs.existsSync(address.socketPath)).toBe(true))
  vi.stubEnv(VARIABLE, JSON.stringify(address))
  onTestFinished(() => vi.unstubAllEnvs())
  return { app, next, address }
}

const until = (check) => vi.waitFor(check, { timeout: 30_000 })

function load(app, css = ENTRY, name = "app.css") {
  const told = { watched: [], errors: [] }
  return new Promise((resolve) => {
    const end = (thrown, content = "") => {
      const pid = Number(/--pid: (\d+)/.exec(content)?.[1])
      resolve({ ...told, thrown, pid, content: content.replace(/--pid: \d+/, "") })
    }
    const context = {
      resourcePath: app.path(name),
      rootContext: app.root,
      mode: "development",
      getOptions: () => ({ bundler: "turbopack", version: "0", distDir: ".next" }),
      async: () => end,
      addDependency: (file) => told.watched.push(file),
      addContextDependency: (folder) => told.watched.push(folder),
      emitError: ({ message }) => told.errors.push(message),
    }
    ;(name.endsWith(".css") ? loader : macroLoader).call(context, css)
  })
}

test("one process compiles for every loader, and tells them what to watch and what is wrong", async () => {
  const { app } = await startDev()
  const first = await load(app)
  expect(first.content).toMatch(/\.tf\w+\) \{\s*order: 7/)
  expect(first.pid).toBeGreaterThan(0)
  expect(first.pid).not.toBe(process.pid)
  expect(first.watched).toContain(app.path("index.jsx"))

  app.write({ "index.jsx": source("order-8 flexx") })
  const second = await load(app)
  expect(second.pid).toBe(first.pid)
  expect(second.content).toContain("order: 8")
  expect(second.errors.join()).toMatch(/index\.jsx:2:\d+ +Tailwind has no utility `flexx`/)

  const broken = await load(app, `${ENTRY}p {`)
  expect(broken.thrown.message).toContain("Unclosed block")
  expect(broken.watched).toContain(app.path("index.jsx"))
})

test("a save that Turbopack has missed changes another file that the stylesheet depends on", async () => {
  const { app } = await startDev()
  const signal = (await load(app)).watched.find((file) => file.includes("/verdicts/"))
  const before = fs.readFileSync(signal, "utf8")
  app.write({ "index.jsx": source("order-8") })
  await until(() => expect(fs.readFileSync(signal, "utf8")).not.toBe(before))
})

test("a worker keeps a script's verdict until another file changes it", async () => {
  const script = `import { twMerge } from "tailwind-merge"
    export default () => <p className={twMerge("order-1 flex")} />`
  const tailfold = { layer: "utilities", aliases: { "tailwind-merge": { twMerge: "cx" } } }
  const { app } = await startDev({ "package.json": { name: "app", tailfold }, "index.jsx": script })
  const first = await load(app, script, "index.jsx")
  expect(first.content).toMatch(/"tf\w+/)
  expect(first.content).not.toContain("order-1")
  expect(await load(app, script, "index.jsx")).toEqual(first)
  app.write({ "show.js": 'export const show = (element) => element.classList.remove("order-1")' })
  await until(async () =>
    expect((await load(app, script, "index.jsx")).content).toContain("order-1"),
  )
})

test("a loader that is refused, or finds no process, gives the same stylesheet by itself", async () => {
  const { app, address } = await startDev()
  const served = await load(app)
  vi.stubEnv(VARIABLE, JSON.stringify({ ...address, token: "wrong" }))
  expect(await load(app)).toMatchObject({ pid: process.pid, content: served.content })

  vi.stubEnv(VARIABLE, JSON.stringify(address))
  process.kill(served.pid)
  await until(() => expect(fs.existsSync(address.socketPath)).toBe(false))
  expect(await load(app)).toMatchObject({ pid: process.pid, content: served.content })
})

test("the process does not outlive a Next that is killed", async () => {
  const { next, address } = await startDev()
  next.kill("SIGKILL")
  await until(() => expect(fs.existsSync(path.dirname(address.socketPath))).toBe(false))
})

test("the socket is private and whole under a long TMPDIR, and goes when its process is killed", async () => {
  const long = "t".repeat(100)
  const { app, address } = await startDev({}, (created) => {
    created.write({ [`../${long}/keep`]: "" })
    return { TMPDIR: created.path(`../${long}`) }
  })
  const folder = path.dirname(address.socketPath)
  expect(fs.statSync(folder).mode & 0o777).toBe(0o700)
  const { pid } = await load(app)
  expect(pid).not.toBe(process.pid)
  process.kill(pid, "SIGKILL")
  await until(() => expect(fs.existsSync(folder)).toBe(false))
  expect(fs.readdirSync(app.path("..")).sort()).toEqual(["app", "node_modules", long])
})

const ANSWER = {
  files: [],
  folders: [],
  errors: [],
  warnings: [],
  result: { output: { content: "" } },
}

test.each([
  ["lies in a folder that is open to others", 0o755, { "tailfold-reply": "right" }, 0],
  ["does not know the reply", 0o700, {}, 2],
  ["does not answer", 0o700, undefined, 1],
])("a loader compiles by itself if the socket %s", async (_, mode, headers, requests) => {
  const app = project({
    "index.jsx": source("order-7"),
    ".postcssrc": { plugins: ["@tailwindcss/postcss"] },
  })
  fs.chmodSync(app.path(".."), mode)
  const handle = vi.fn(
    (_, response) => headers && response.writeHead(200, headers).end(JSON.stringify(ANSWER)),
  )
  const socketPath = app.path("../socket")
  const server = http.createServer(handle).listen(socketPath)
  await once(server, "listening")
  const timeout = headers ? 30_000 : 300
  vi.stubEnv(VARIABLE, JSON.stringify({ socketPath, token: "", reply: "right", timeout }))
  onTestFinished(() => [server.close(), vi.unstubAllEnvs()])
  for (const _ of [1, 2]) expect((await load(app)).content).toContain("order: 7")
  expect(handle).toHaveBeenCalledTimes(requests)
})
