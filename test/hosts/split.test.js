import { expect, test, vi } from "vitest"
import { useBrowser } from "../support/browser.js"
import { IMPORT } from "../support/project.js"
import { eventually } from "./support/dev-steps.js"
import { SVELTEKIT } from "./support/markup-apps.js"
import { configOf, PACKAGES, POSTCSS_CONFIG, QUIET, SLOW, startNext } from "./support/next.js"
import { freePort, serve } from "./support/serve.js"
import { APPS, MIXED_ASTRO, PADS } from "./support/split-apps.js"
import { appFor } from "./support/vite.js"

vi.setConfig({ testTimeout: SLOW })
const { newPage } = useBrowser()

// An element with `data-pad="7"` has to have seven units of padding, in every frame in which it is there.

const padded = (size) => `<p data-pad="${size}" className="pl-${size}">${size}</p>`

/** Runs in the page. It notes each wrong padding, once in each frame. */
function watchFrames() {
  window.wrong = []
  window.seen = new Set()
  const look = () => {
    for (const element of document.querySelectorAll("[data-pad]")) {
      const { pad } = element.dataset
      if (!element.checkVisibility()) continue
      const padding = getComputedStyle(element).paddingLeft
      window.seen.add(Number(pad))
      if (padding !== `${pad * 4}px`) window.wrong.push(`${pad} has ${padding}`)
    }
    requestAnimationFrame(look)
  }
  requestAnimationFrame(look)
}

/**
 * A page whose stylesheets come late, so that a host which does not wait for one shows a wrong frame.
 * Delaying them here turns the browser's cache off, so a server may do it instead.
 */
async function watchedPage({ delays = true } = {}) {
  const page = await newPage()
  await page.addInitScript(watchFrames)
  if (delays)
    await page.route(/\.css(?:\?|$)/, (route) =>
      setTimeout(() => route.continue().catch(() => {}), 300),
    )
  page.shows = async (...sizes) => {
    await eventually(() => page.evaluate(() => [...window.seen])).toEqual(
      expect.arrayContaining(sizes),
    )
    expect(await page.evaluate(() => window.wrong)).toEqual([])
  }
  return page
}

/** The text of the stylesheets that a server's HTML names. */
async function blockingCss(url) {
  const html = await (await fetch(url)).text()
  const links = html.match(/<link[^>]*rel="stylesheet"[^>]*>/g)
  const texts = links.map(async (link) =>
    (await fetch(new URL(/href="([^"]+)"/.exec(link)[1], url))).text(),
  )
  return (await Promise.all(texts)).join("\n")
}

const page = (body, head = "") =>
  `${head}\nexport default function View({ children, modal }) { return <>${body}</> }\n`
const CLIENT = '"use client"\n'
const BOX = 'import { Box } from "@/parts/box.jsx"'

const NEXT_FILES = {
  "jsconfig.json": { compilerOptions: { paths: { "@/*": ["./*"] } } },
  "public/favicon.ico": "",
  "app/globals.css": '@import url("data:text/css,i{top:0}");\n@import "tailwindcss";',
  "app/layout.jsx": `import "./globals.css"
    export default ({ children }) => <html lang="en"><body>${padded(1)}{children}</body></html>`,
  "app/not-found.jsx": page(padded(2)),
  "app/page.jsx": page(padded(3)),
  "parts/box.jsx": `${IMPORT}export const Box = ({ pad = 20, className }) => <p data-pad={pad} className={cx("pl-20", className)}>box</p>`,
  "parts/lazy.jsx": page(padded(21)),
  "parts/tone.jsx": `${CLIENT}${IMPORT}import { createContext, useContext } from "react"
    const Tone = createContext()
    export const Give = ({ children }) => <Tone value={tw\`pl-22\`}>{children}</Tone>
    export const Take = () => <p data-pad="22" className={useContext(Tone)}>tone</p>`,
  "app/shop/layout.jsx": page(
    `${padded(4)}<Give>{children}</Give>{modal}`,
    'import { Give } from "@/parts/tone.jsx"',
  ),
  "app/shop/loading.jsx": page(padded(5)),
  "app/shop/error.jsx": page(padded(6), CLIENT),
  "app/shop/page.jsx": page(
    '<Box /><Box pad={7} className="pl-7" /><Box pad={27} className="pl-27" /><Take />',
    `${BOX}\nimport { Take } from "@/parts/tone.jsx"`,
  ),
  "app/shop/@modal/default.jsx": page(padded(8)),
  "app/shop/@modal/(.)item/page.jsx": page(padded(9)),
  "app/shop/item/page.jsx": page(padded(10)),
  "app/shop/slow/page.jsx": `export const dynamic = "force-dynamic"
    export default async function Slow() { await new Promise((done) => setTimeout(done, 1500)); return ${padded(11)} }`,
  "app/shop/broken/page.jsx":
    'export const dynamic = "force-dynamic"\nexport default function Broken() { throw new Error("meant") }',
  "app/client/page.jsx": `${CLIENT}import dynamic from "next/dynamic"
    import { useEffect, useState } from "react"
    import { createPortal } from "react-dom"
    const Lazy = dynamic(() => import("@/parts/lazy.jsx"), { ssr: false })
    export default function Client() {
      const [body, setBody] = useState()
      useEffect(() => setBody(document.body), [])
      return <><Lazy />{body && createPortal(${padded(12)}, body)}</>
    }`,
  "posts/first.jsx": page(padded(13)),
  "app/post/[name]/page.jsx": `export default async function Post({ params }) {
      const { default: Text } = await import(\`@/posts/\${(await params).name}.jsx\`)
      return <Text />
    }`,
  "pages/_app.jsx": 'import "../app/globals.css"\nexport default ({ Component }) => <Component />',
  "pages/old.jsx": page(`${padded(14)}<Box pad={15} className="pl-15" />`, BOX),
  "pages/older.jsx": page(`${padded(16)}<Box />`, BOX),
}

test.each(["--turbopack", "--webpack"])(
  "each route of a Next.js app loads its own rules and never shows a frame without them (%s)",
  async (bundler) => {
    const manifest = {
      name: "web",
      type: "module",
      dependencies: PACKAGES,
      tailfold: { layer: "utilities" },
    }
    const app = await appFor(PACKAGES, {
      ...POSTCSS_CONFIG,
      ...NEXT_FILES,
      "package.json": manifest,
      // Without this, webpack joins small sheets, which is as exact but hides whether each has what it needs.
      "next.config.mjs": configOf(
        bundler === "--webpack" ? "experimental: { cssChunking: false }" : "",
      ),
    })
    await app.run("tailfold", ["init", "--split"])
    const { output } = await app.run("next", ["build", bundler], QUIET)
    expect(output.match(/\[tailfold\] The CSS that a route loads/g)).toHaveLength(1)
    const server = await startNext(app, ["start"])
    const { url } = server

    const home = await blockingCss(url)
    expect(home).toContain(".pl-3{")
    expect(home).not.toMatch(/\.pl-(?:4|7|12|13)\b/)

    const browser = await watchedPage()
    const direct = {
      "": [1, 3],
      missing: [2],
      shop: [4, 7, 8, 20, 22, 27],
      "shop/item": [10],
      "shop/broken": [6],
      client: [12, 21],
      "post/first": [13],
      old: [14, 15],
    }
    for (const [route, sizes] of Object.entries(direct)) {
      await browser.goto(url + route)
      await browser.shows(...sizes)
    }
    const go = async (route, ...sizes) => {
      await browser.waitForFunction(() => window.next?.router?.push)
      await browser.evaluate((to) => void window.next.router.push(to), route)
      await browser.shows(...sizes)
    }
    await go("/older", 14, 16, 20)
    await browser.goto(url)
    await go("/client", 3, 12, 21)
    await go("/shop", 3, 4, 7, 20, 22, 27)
    await go("/shop/item", 3, 9)
    await go("/shop/slow", 3, 5, 11)

    const explained = (await app.run("tailfold", ["explain", "pl-7", "pl-1"])).output
    expect(explained).toContain("pl-7  in the sheet of app/shop/page.jsx")
    expect(explained).toContain("pl-1  in the entry")

    // A build with a warm cache follows an edit that moves a rule, in files that have not changed.
    await server.stop()
    app.write({ "parts/lazy.jsx": page(padded(23) + padded(7)) })
    await app.run("next", ["build", bundler], QUIET)
    const again = await startNext(app, ["start"])
    for (const [route, sizes] of Object.entries({ client: [7, 12, 23], shop: direct.shop })) {
      await browser.goto(again.url + route)
      await browser.shows(...sizes)
    }
  },
)

const asSvelte = (markup) => markup.replaceAll("className", "class")
const SVELTEKIT_FILES = {
  ...Object.fromEntries(
    Object.entries(SVELTEKIT.files).filter(([name]) => !name.startsWith("src/lib")),
  ),
  "src/routes/+layout.svelte": `<script>import "../app.css"; let { children } = $props()</script>
        <svelte:body {@attach (body) => { body.id = "ready" }} />
        ${asSvelte(padded(1))}<a href="/a">a</a><a href="/b">b</a>{@render children()}`,
  "src/routes/+page.svelte": asSvelte(padded(2)),
  "src/routes/a/+page.svelte": `<script>let { data } = $props()</script>${asSvelte(padded(3))}<data.Lazy />`,
  "src/routes/a/+page.js":
    'export const load = async () => ({ Lazy: (await import("./Lazy.svelte")).default })',
  "src/routes/a/Lazy.svelte": asSvelte(padded(4)),
  "src/routes/still/+page.js": "export const csr = false",
  "src/routes/still/+page.svelte": asSvelte(padded(5) + padded(6)),
  "src/routes/b/+page.svelte": asSvelte(padded(5)),
}

test("the HTML of a SvelteKit server names the sheets of its route, and a navigation waits for those of the next", async () => {
  const app = await appFor(SVELTEKIT.packages, SVELTEKIT_FILES, { folder: "app" })
  const options = { env: { NODE_ENV: "production", TEST: "" } }
  await app.run("tailfold", ["init", "--split"])
  expect((await app.run(...SVELTEKIT.build, options)).output).toContain(
    "The CSS that a route loads",
  )
  const url = await serve(app.path(SVELTEKIT.output))
  const css = await blockingCss(`${url}a`)
  expect(css.match(/\.pl-\d/g).sort()).toEqual([".pl-1", ".pl-3", ".pl-4"])

  const browser = await watchedPage()
  await browser.goto(`${url}a`)
  await browser.shows(1, 3, 4)
  expect((await blockingCss(`${url}still`)).match(/\.pl-[56]/g)).toHaveLength(2)
  await browser.goto(url)
  await browser.waitForSelector("#ready")
  await browser.click('[href="/b"]')
  await browser.shows(2, 5)
  await browser.click('[href="/a"]')
  await browser.shows(2, 3, 4)
})

const FRAMEWORK_OPTIONS = {
  env: { NODE_ENV: "production", NUXT_TELEMETRY_DISABLED: "1", ASTRO_TELEMETRY_DISABLED: "1" },
}

/** Runs in the page. Gives the paddings that the elements ask for, and those that have a plain rule. */
function readPads() {
  const texts = [...document.styleSheets].flatMap(({ cssRules }) => [...cssRules])
  const rules = texts.map(({ cssText }) => cssText).join("")
  return {
    shown: [...document.querySelectorAll("[data-pad]")].map((element) => [
      Number(element.dataset.pad),
      Number.parseFloat(getComputedStyle(element).paddingLeft) / 4,
    ]),
    loaded: [...rules.matchAll(/\.pl-([2-6])\b/g)].map(([, size]) => Number(size)).sort(),
  }
}

test.each(Object.keys(APPS))(
  "the server's HTML has only the sheets of its route, and a navigation waits for the next (%s)",
  async (name) => {
    const { packages, dependencies = packages, files, build, output } = APPS[name]
    const manifest = {
      name: "app",
      type: "module",
      dependencies: { ...dependencies, tailfold: "*" },
    }
    const app = await appFor(
      packages,
      { ".gitignore": "node_modules\nbuild\ndist\n", ...files, "package.json": manifest },
      { folder: "app" },
    )
    await app.run("tailfold", ["init", "--split"])
    const built = await app.run(...build, FRAMEWORK_OPTIONS)
    expect(built.output.match(/\[tailfold.*/g), built.output).toEqual([
      expect.stringContaining("The CSS that a route loads"),
    ])
    const url = await serve(app.path(output), { cssDelay: 300 })

    const still = await newPage({ javaScriptEnabled: false })
    for (const [route, sizes] of Object.entries(PADS)) {
      await still.goto(url + route)
      const { shown, loaded } = await still.evaluate(readPads)
      expect(shown.map(([wanted]) => wanted)).toEqual(expect.arrayContaining([1, 20, ...sizes]))
      expect(shown).toEqual(shown.map(([wanted]) => [wanted, wanted]))
      expect(loaded).toEqual(sizes.filter((size) => size <= 6))
    }

    const browser = await watchedPage({ delays: false })
    await browser.goto(`${url}b`)
    await browser.waitForSelector("#ready")
    for (const route of ["c", "a", "b"]) {
      await browser.click(`#${route}`)
      await browser.waitForSelector(`[data-pad="${PADS[route][0]}"]`)
      // What was seen at first is forgotten if the page loads anew.
      await browser.shows(...PADS.b, ...PADS[route])
      // The toast that /b has shown is still there when its sheets have gone.
      if (name.startsWith("React Router"))
        expect(await browser.$eval("aside i", (i) => getComputedStyle(i).paddingLeft)).toBe("52px")
    }
  },
)

test("Astro's prerendered pages and those on demand each keep the entry of their own build", async () => {
  const app = await appFor(MIXED_ASTRO.packages, MIXED_ASTRO.files, { folder: "app" })
  await app.run("tailfold", ["init", "--split"])
  const { output } = await app.run(...MIXED_ASTRO.build, FRAMEWORK_OPTIONS)
  expect(output.match(/The CSS that a route loads/g), output).toHaveLength(2)
  const env = { HOST: "127.0.0.1", PORT: String(await freePort()) }
  const server = app.start("node", ["dist/server/entry.mjs"], { env })
  const [url] = await server.waitFor(/http:\/\/127\.0\.0\.1:\d+/)
  const browser = await watchedPage({ delays: false })
  for (const [route, sizes] of Object.entries({ ...PADS, c: [6, 8], live: [10], later: [11] })) {
    await browser.goto(`${url}/${route}`)
    await browser.shows(1, 20, ...sizes)
  }
})

test.each([
  [
    "Astro 5",
    { "src/pages/own.astro": "<p>own</p><style>@layer own { p { top: 0 } }</style>" },
    "own.astro has layers too",
  ],
  [
    "Nuxt 4.7",
    {
      "app/components/Only.server.vue": "<template><Late /></template>",
      "app/pages/c.vue": "<template><Only /></template>",
    },
    "server components",
  ],
])(
  "%s keeps one file where a page could get wrong styles, and says why",
  async (name, more, why) => {
    const { packages, files, build } = APPS[name]
    const app = await appFor(packages, { ...files, ...more }, { folder: "app" })
    await app.run("tailfold", ["init", "--split"])
    const { output } = await app.run(...build, FRAMEWORK_OPTIONS)
    expect(output.match(/stays one file.*/g), output).toEqual([expect.stringContaining(why)])
  },
)
