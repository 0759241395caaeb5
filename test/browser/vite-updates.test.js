import { setTimeout as sleep } from "node:timers/promises"
import tailwindPostcss from "@tailwindcss/postcss"
import tailwindcss from "@tailwindcss/vite"
import tailfold from "tailfold/vite"
import { createServer } from "vite"
import { expect, onTestFinished, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { project } from "../support/fixtures.js"
import { ENTRY, IMPORT } from "../support/project.js"

const { newPage } = useBrowser()
const eventually = (read) => expect.poll(read, { timeout: 40_000, interval: 100 })

const FILLER = Array.from({ length: 6000 }, (_, at) => `.filler-${at} { order: ${at} }`).join("\n")
const entryWith = (filler) => `${ENTRY}@layer base { ${filler} }\n#box { top: 1px; left: 1px }`

const boxWith = (size) => `${IMPORT}const classesOf = (more) => cx("flex pl-${size}", more)
document.querySelector("#box").className = classesOf("box")
import.meta.hot.accept()`

const mainWith = (...names) =>
  `${names.map((name) => `import "./${name}"`).join("\n")}\nimport.meta.hot.accept()`

async function serve(more, files) {
  const app = project({
    "index.html": '<p id="box"></p><script type="module" src="/main.js"></script>',
    "main.js": mainWith("before.css", "app.css", "after.css", "box.js"),
    "before.css": "#box { top: 7px; right: 7px }",
    "app.css": entryWith(FILLER),
    "after.css": "#box { left: 9px }",
    "box.js": boxWith(1),
    ...files,
  })
  const server = await createServer({
    root: app.root,
    configFile: false,
    logLevel: "silent",
    plugins: [tailwindcss(), tailfold()],
    ...more,
    server: { host: "127.0.0.1", port: 0, ...more?.server },
  })
  onTestFinished(() => server.close())
  await server.listen()
  const open = async () => {
    const page = await newPage()
    await page.goto(server.resolvedUrls.local[0])
    return page
  }
  return { app, server, open }
}

const padding = (page) => eventually(() => page.style("#box", "padding-left"))
const countPieces = (page) => page.locator('style[data-vite-dev-id$="app.css"]').count()

/** Runs in the page: notes each moment at which the box has lost a style that every version has. */
function watchBox() {
  window.unstyled = 0
  new MutationObserver(() => {
    const { display, top } = getComputedStyle(document.querySelector("#box"))
    if (display !== "flex" || top !== "1px") window.unstyled++
  }).observe(document, { subtree: true, childList: true, attributes: true })
}

test("a save sends a small part of a large stylesheet, and every page ends up with all of it", async () => {
  const { app, open } = await serve({
    base: "/shop/",
    html: { cspNonce: "abc" },
    server: { headers: { "Content-Security-Policy": "style-src 'nonce-abc'" } },
  })
  const page = await open()
  await padding(page).toBe("4px")
  expect(await countPieces(page)).toBeGreaterThan(10)
  const sides = () => Promise.all(["top", "right", "left"].map((side) => page.style("#box", side)))
  expect(await sides()).toEqual(["1px", "7px", "9px"])
  await page.evaluate(watchBox)

  const sizes = []
  page.on("response", async (response) => {
    if (/app\.css|@tailfold\/styles/.test(response.url()))
      sizes.push((await response.text().catch(() => "")).length)
  })
  app.write({ "box.js": boxWith(2) })
  await padding(page).toBe("8px")
  await eventually(() => sizes.length).toBeGreaterThan(0)
  expect(Math.max(...sizes)).toBeLessThan(FILLER.length / 4)

  // Vite's watcher drops a change that comes within 50 ms of the last.
  for (const size of [3, 4, 5, 6, 7]) {
    await sleep(size === 7 ? 300 : 60)
    app.write({ "box.js": boxWith(size) })
  }
  await padding(page).toBe("28px")
  const second = await open()
  await padding(second).toBe("28px")

  app.write({
    "app.css": entryWith(`${FILLER.replaceAll("order", "z-index")} #box { bottom: 3px }`),
  })
  for (const each of [page, second])
    await eventually(() => each.style("#box", "bottom")).toBe("3px")
  const texts = (each) => each.$$eval("style", (all) => all.map((style) => style.textContent))
  expect(await texts(page)).toEqual(await texts(await open()))
  expect(await sides()).toEqual(["1px", "7px", "9px"])
  expect(await page.evaluate(() => window.unstyled)).toBe(0)

  app.write({ "main.js": mainWith("before.css", "after.css", "box.js") })
  await eventually(() => countPieces(page)).toBe(0)
}, 120_000)

test.each([
  ["a framework", { appType: "custom" }, "/app.css"],
  ["source maps", { css: { devSourcemap: true } }, "/app.css"],
  ["an import of the text", {}, "/app.css?inline"],
  ["a link", {}, "/app.css?direct"],
])("the stylesheet stays whole for %s", async (_, config, url) => {
  const { server } = await serve(config)
  const { code } = await server.environments.client.transformRequest(url)
  expect(code).toMatch(/\.filler-5999.*\.tf\w+/s)
})

test.each([
  ["without a filter", (handler) => handler, 2],
  ["with one", (handler) => ({ filter: { id: /\.css/ }, handler }), 2],
  ["that is listed first", (handler) => ({ order: "post", handler }), 0],
])("after a save, a later plugin %s still gets the whole stylesheet", async (_, hookOf, place) => {
  const seen = []
  const transform = hookOf((code, id) => {
    if (!id.endsWith("app.css")) return null
    seen.push(code)
    return code.replaceAll("padding-left: 33px", "padding-left: 44px")
  })
  const plugins = [tailwindcss(), tailfold()].toSpliced(place, 0, { name: "vite:widen", transform })
  const { app, open } = await serve({ plugins })
  const page = await open()
  await padding(page).toBe("4px")
  app.write({ "box.js": boxWith("[33px]") })
  await eventually(() => seen.length).toBeGreaterThan(1)
  for (const code of seen) expect(code).toMatch(/\.filler-5999.*\.tf\w+/s)
  await padding(page).toBe("44px")
})

test("after a save, a stylesheet that no plugin looks at does not go through Vite as a whole", async () => {
  const { app, open, server } = await serve()
  const { transform } = server.environments.client.plugins.find(
    ({ name }) => name === "vite:css-post",
  )
  const { handler } = transform
  const lengths = []
  transform.handler = function (code, id, options) {
    if (id.endsWith("app.css")) lengths.push(code.length)
    return handler.call(this, code, id, options)
  }
  const page = await open()
  await padding(page).toBe("4px")
  app.write({ "box.js": boxWith(2) })
  await padding(page).toBe("8px")
  expect(lengths[0]).toBeGreaterThan(FILLER.length)
  expect(lengths.at(-1)).toBeLessThan(100)
})

test("after a save, PostCSS sees only what is new, until it changes something", async () => {
  const seen = []
  const Once = (root, { result }) => {
    if (result.opts.from.endsWith(".tailfold.css")) seen.push(String(root).length)
    root.walkDecls("padding-left", (each) => {
      each.value = each.value.replace("33px", "44px")
    })
  }
  const lists = Array.from({ length: 1500 }, (_, at) => `tw\`z-${at}\``)
  const plugins = [tailwindPostcss(), { postcssPlugin: "widen", Once }]
  const { app, open } = await serve(
    { plugins: [tailfold()], css: { postcss: { plugins } } },
    { "app.css": ENTRY, "many.js": `${IMPORT}export default [${lists}]` },
  )
  const page = await open()
  await padding(page).toBe("4px")
  await eventually(() => Math.max(...seen)).toBeGreaterThan(50_000)
  app.write({ "box.js": boxWith(2) })
  await padding(page).toBe("8px")
  expect(seen.at(-1)).toBeLessThan(Math.max(...seen) / 2)
  app.write({ "box.js": boxWith("[33px]") })
  await padding(page).toBe("44px")
})
