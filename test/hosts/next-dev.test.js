import { AnyMap, originalPositionFor } from "@jridgewell/trace-mapping"
import { expect, onTestFinished, test, vi } from "vitest"
import { useBrowser } from "../support/browser.js"
import { IMPORT } from "../support/project.js"
import { checkCases, classesIn, liveSource } from "./support/cases.js"
import { checkEdits, checkErrors, checkQuickSaves, eventually } from "./support/dev-steps.js"
import {
  checkShop,
  configOf,
  createNextApp,
  overlay,
  POSTCSS_CONFIG,
  SLOW,
  settle,
  startNext,
  TAILWIND_RULE,
  WHERE,
} from "./support/next.js"

vi.setConfig({ testTimeout: SLOW })
const { newPage } = useBrowser()

/** Keeps `page.isListening` true while the page's present document can hear of an update. */
function followSocket(page) {
  page.on("request", (request) => {
    if (request.isNavigationRequest()) page.isListening = false
  })
  page.on("websocket", (socket) =>
    socket.once("framereceived", () => {
      page.isListening = true
    }),
  )
}

/** Next may load the page again for an error, and for its fix. It drops an update that comes meanwhile. */
async function waitForReload(page) {
  // The answer comes once the compilers are done, which is when the page is told to reload.
  await (await fetch(page.url())).text()
  await settle(page)
  await eventually(() => page.isListening, "the page's socket").toBe(true)
}

async function startDev(files, flags) {
  const app = await createNextApp(files)
  onTestFinished(() => app.remove())
  const server = await startNext(app, ["dev", ...flags])
  onTestFinished(({ task }) => task.result.state === "fail" && console.log(server.output()))
  const page = await newPage()
  followSocket(page)
  await page.goto(server.url, { timeout: 120_000 })
  await settle(page)
  return { app, page, url: server.url }
}

/** Where the stylesheet's source map says that the class of `#live` comes from. */
async function originOfLive(page) {
  const [name] = classesIn(await page.getAttribute("#live", "class"))
  const href = await page.$eval("link[rel=stylesheet]", (link) => link.href)
  const css = await (await fetch(href)).text()
  const mapUrl = new URL(/sourceMappingURL=(\S+?) ?\*\//.exec(css)[1], href)
  const lines = css.slice(0, css.indexOf(`:where(.${name})`)).split("\n")
  const map = new AnyMap(await (await fetch(mapUrl)).json())
  const { source, line } = originalPositionFor(map, {
    line: lines.length,
    column: lines.at(-1).length,
  })
  return `${decodeURI(source)}:${line}`
}

/** The import comes first, so nothing that is watched changes when the file appears. */
async function checkNewTopFolder(page, app) {
  const live = "components/live.jsx"
  const original = app.read(live)
  const imports = 'import { Top } from "../widgets/top.jsx"\n'
  app.write({ [live]: liveSource("pl-3", { imports, children: "<Top />" }) })
  await eventually(() => overlay(page), "a missing import").toContain("widgets/top.jsx")
  for (const size of [15, 16]) {
    await waitForReload(page)
    const top = `${IMPORT}export const Top = () => <i id="top" className={tw\`pl-${size}\`} />`
    app.write({ "widgets/top.jsx": top })
    await eventually(() => page.style("#top", "padding-left"), "a new folder").toBe(`${size * 4}px`)
  }
  await waitForReload(page)
  app.write({ [live]: original })
  await eventually(() => page.locator("#top").count()).toBe(0)
}

test("with tailfold/postcss and Babel under Turbopack, an error shows and clears", async () => {
  const { app, page } = await startDev(
    {
      ".babelrc": { presets: ["next/babel"], plugins: ["tailfold/babel"] },
      "postcss.config.json": { plugins: ["@tailwindcss/postcss", "tailfold/postcss"] },
      "app/page.jsx": 'export { Live as default } from "../components/live.jsx"',
      "components/live.jsx": liveSource("flexx"),
    },
    [],
  )
  const shown = () => page.style("html", "content", "::after")
  await eventually(shown).toMatch(/live\.jsx:3:\d+ +Tailwind has no utility `flexx`/)
  app.write({ "components/live.jsx": liveSource("pl-9") })
  await eventually(() => page.style("#live", "padding-left")).toBe("36px")
  expect(await shown()).toBe("none")
})

test("Turbopack shows a save in the utilities layer", async () => {
  const { app, page } = await startDev(
    {
      "package.json": { name: "app", type: "module", tailfold: { layer: "utilities" } },
      "next.config.mjs": configOf(),
      ...POSTCSS_CONFIG,
    },
    [],
  )
  await checkCases(page, app, { ...WHERE, layer: "utilities" })
  app.write({ "components/live.jsx": liveSource("pl-9") })
  await eventually(() => page.style("#live", "padding-left")).toBe("36px")
})

test.each([
  [
    "Turbopack",
    "its loader",
    [],
    { "next.config.mjs": configOf(`turbopack: { ${TAILWIND_RULE} }`) },
  ],
  ["Turbopack", "PostCSS", [], { "next.config.mjs": configOf(), ...POSTCSS_CONFIG }],
  [
    "webpack",
    "the Turbopack rule of a new project",
    ["--webpack"],
    { "next.config.mjs": configOf(`turbopack: { ${TAILWIND_RULE} }`) },
  ],
])("%s follows every edit, with Tailwind run by %s", async (bundler, _, flags, files) => {
  const { app, page, url } = await startDev(files, flags)
  await checkCases(page, app, WHERE)
  expect(await page.getAttribute("#live", "class")).toMatch(/^tf\w+ Live\.div tf000\w+$/)
  if (bundler === "Turbopack")
    expect(await originOfLive(page)).toMatch(/my \(copy\)\/components\/live\.jsx:3$/)
  await checkEdits(page, app, WHERE)
  await checkQuickSaves(page, app, WHERE)
  await checkErrors(page, app, { ...WHERE, overlay })
  await checkNewTopFolder(page, app)
  await checkShop(page, url)
  await page.goto(`${url}old`, { timeout: 120_000 })
  await checkCases(page, app, WHERE)
})
