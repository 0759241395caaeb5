import path from "node:path"
import { expect, onTestFinished, test, vi } from "vitest"
import { useBrowser } from "../support/browser.js"
import { eventually } from "./support/dev-steps.js"
import { createApp } from "./support/install.js"
import {
  builtText,
  configOf,
  LAYOUT,
  PACKAGES,
  POSTCSS_CONFIG,
  QUIET,
  SLOW,
  settle,
  startNext,
} from "./support/next.js"
import { serve } from "./support/serve.js"

vi.setConfig({ testTimeout: SLOW })
const { newPage } = useBrowser()

const CN = 'import { cn } from "../lib/utils.js"\n'

async function appWith(files) {
  const tailfold = { layer: "utilities", aliases: { "./lib/utils": { cn: "cx" } } }
  const app = await createApp(
    PACKAGES,
    {
      ...POSTCSS_CONFIG,
      "package.json": { name: "web", type: "module", dependencies: PACKAGES, tailfold },
      "lib/utils.js": `import { twMerge } from "tailwind-merge"
        export const cn = (...inputs) => twMerge(inputs)`,
      "app/globals.css": '@import "tailwindcss";',
      "app/layout.jsx": LAYOUT,
      "public/favicon.ico": "",
      ...files,
    },
    { folder: "apps/web" },
  )
  onTestFinished(() => app.remove())
  return app
}

test("a build from the repository's root compiles the aliases, however the config is written", async () => {
  const config = configOf('output: "export", typescript: { ignoreBuildErrors: true }')
  const app = await appWith({
    "../../package.json": { name: "repository", private: true },
    "../../shared.mjs": config,
    "app/page.jsx": `${CN}export default () => <p className={cn("pl-14")} />`,
  })
  const page = await newPage()
  const url = await serve(app.path("out"))
  const shared = 'export { default } from "../../shared.mjs"'
  for (const [flags, files] of [
    [[], { "next.config.ts": config }],
    [[], { "next.config.ts": null, "next.config.mjs": shared }],
    [["--webpack"], {}],
  ]) {
    app.write(files)
    const cwd = path.resolve(app.root, "../..")
    await app.run("next", ["build", "apps/web", ...flags], { ...QUIET, cwd })
    await page.goto(url)
    expect(await page.getAttribute("p", "class")).toMatch(/^tf\w+$/)
    expect(await page.style("p", "padding-left")).toBe("56px")
  }
})

const boxOf = (note) =>
  `export const Box = ({ id, className }) => <p id={id} className={className}>{String(${note})}</p>`
const PASSES_ON = { "components/box.jsx": boxOf('"passed on"') }
const READS = { "components/box.jsx": boxOf('className.includes("h-")') }

/** Gives `Box` one call on the server, one in the browser and one in a route without a stylesheet. */
const CALLERS = {
  ...PASSES_ON,
  "next.config.mjs": configOf(),
  "app/page.jsx": `${CN}import { Box } from "../components/box.jsx"
    import { Client } from "../components/client.jsx"
    import { Other } from "../components/other.jsx"
    export default function Page() {
      return <><Box id="server" className={cn("h-20")} /><Client /><Other /></>
    }`,
  "components/client.jsx": `"use client"\n${CN}import { Box } from "./box.jsx"
    export function Client() { return <Box id="client" className={cn("h-24")} /> }`,
  "components/other.jsx": `"use client"\n${CN}import { Tag } from "./tag.jsx"
    export function Other({ className }) { return <p id="other" className={cn("h-28", className)}><Tag /></p> }`,
  "components/tag.jsx": `${CN}export function Tag({ className }) { return <b className={cn("pl-1", className)} /> }`,
  "pages/api/box.jsx": `import { cn } from "../../lib/utils.js"
    import { Box } from "../../components/box.jsx"
    import { renderToStaticMarkup } from "react-dom/server"
    import { Tag } from "../../components/tag.jsx"
    export default (_, response) =>
      response.end(renderToStaticMarkup(<><Box className={cn("h-32")} /><Tag /></>))`,
}
const HEIGHTS = { server: "80px", client: "96px", other: "112px" }

/** Runs in the page: the ids of the elements whose height has stayed a plain utility. */
const idsLeft = () => [...document.querySelectorAll("p[class*=h-2]")].map(({ id }) => id)

/** Runs in the page: notes each frame in which an element lacks its height. */
function watchHeights(heights) {
  window.unstyled = []
  const check = () => {
    for (const element of document.querySelectorAll("p[id]"))
      if (getComputedStyle(element).height !== heights[element.id])
        window.unstyled.push(element.outerHTML)
    requestAnimationFrame(check)
  }
  check()
}

/** Nothing imports this file, but it names a class that `#other` has. */
const SEEKER = "scripts/seek.js"
const SEEKS = { [SEEKER]: 'export const seek = () => document.querySelector(".h-28")' }

const BUNDLERS = [
  ["Turbopack", []],
  ["webpack", ["--webpack"]],
]

test.each(BUNDLERS)(
  "%s in dev follows a save that changes another file's verdict",
  async (_, flags) => {
    const app = await appWith({ ...CALLERS, "scripts/other.js": "" })
    const server = await startNext(app, ["dev", ...flags])
    onTestFinished(({ task }) => task.result.state === "fail" && console.log(server.output()))

    // No page is open, so nothing asks for the stylesheet.
    const answer = async () => (await fetch(`${server.url}api/box`)).text()
    expect(await answer()).toMatch(/^<p class="tf/)
    app.write(READS)
    await eventually(answer).toMatch(/^<p class="h-32">true/)
    app.write(PASSES_ON)
    await eventually(answer).toMatch(/^<p class="tf/)

    const page = await newPage()
    await page.goto(server.url, { timeout: 120_000 })
    await settle(page)
    await page.evaluate(watchHeights, HEIGHTS)
    expect(await page.evaluate(idsLeft)).toEqual([])
    for (const [files, left] of [
      [READS, ["server", "client"]],
      [PASSES_ON, []],
      [SEEKS, ["other"]],
      [{ [SEEKER]: null }, []],
    ]) {
      app.write(files)
      await eventually(() => page.evaluate(idsLeft), JSON.stringify(files)).toEqual(left)
      if (files === READS) await eventually(() => page.textContent("#client")).toBe("true")
      await settle(page)
    }
    expect(await page.evaluate(() => window.unstyled), "no reload and no unstyled frame").toEqual(
      [],
    )
  },
)

test.each(BUNDLERS)(
  "%s builds the same from a warm cache after a verdict has changed",
  async (_, flags) => {
    const config = configOf("experimental: { turbopackFileSystemCacheForBuild: true }")
    const app = await appWith({
      ...CALLERS,
      ...SEEKS,
      ...(flags.length === 0 && { "next.config.mjs": config }),
    })
    const build = async () => {
      await app.run("next", ["build", ...flags], QUIET)
      const html = app.read(".next/server/app/index.html").match(/<p .*?<\/p>/g)
      const scripts = builtText(app, ".next/static/chunks", ".js")
      return {
        html,
        joiners: scripts.match(/\]\.flat\(1\/0\)/g),
        client: scripts.match(/id:"client",className:.{12}/g),
        css: builtText(app, ".next/static", ".css"),
      }
    }
    const before = await build()
    expect(before.html.join()).toMatch(
      /"server" class="tf.*"client" class="tf.*"other" class="h-28/,
    )
    app.write({ ...READS, [SEEKER]: null })
    const warm = await build()
    expect(warm.html.join()).toMatch(/"h-20">true.*"h-24">true.*"other" class="tf\w+"/)
    expect(warm.client).toHaveLength(1)
    expect(warm.joiners, "the copies of a helper that two files use").toHaveLength(1)

    const server = await startNext(app, ["start"])
    const page = await newPage()
    await page.goto(server.url)
    for (const [id, height] of Object.entries(HEIGHTS))
      expect(await page.style(`#${id}`, "height"), id).toBe(height)
    expect(await (await fetch(`${server.url}api/box`)).text()).toMatch(
      /"h-32">true<.p><b class="tf/,
    )
    await server.stop()
    app.write({ ".next": null })
    expect(await build()).toEqual(warm)
  },
)
