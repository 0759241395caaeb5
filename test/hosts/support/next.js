import fs from "node:fs"
import path from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { expect } from "vitest"
import { IMPORT, REPOSITORY } from "../../support/project.js"
import { caseFiles } from "./cases.js"
import { createApp, REACT, TAILWIND } from "./install.js"
import { freePort } from "./serve.js"

export const NEXT = { ...REACT, ...TAILWIND, next: "16.5.2" }
/** The time limit of a test, which may have to install Next first. */
export const SLOW = 900_000
export const QUIET = { env: { NEXT_TELEMETRY_DISABLED: "1" } }
export const WHERE = { folder: "components", css: "app/globals.css" }

export const PACKAGES = {
  ...NEXT,
  "@tailwindcss/postcss": TAILWIND.tailwindcss,
  "@tailwindcss/turbopack": TAILWIND.tailwindcss,
  "@types/node": "^20",
  "@types/react": "^19",
  "babel-plugin-react-compiler": "^1",
  typescript: "^5",
}

/** The two ways in which create-next-app has set Tailwind up. */
export const TAILWIND_RULE = `rules: { "*.css": { loaders: ["@tailwindcss/turbopack"], as: "*.css" } }`
export const POSTCSS_CONFIG = {
  "postcss.config.mjs": 'export default { plugins: { "@tailwindcss/postcss": {} } }\n',
}

export const configOf = (body = "") =>
  `import { withTailfold } from "tailfold/next"\nexport default withTailfold({ ${body} })\n`

export const LAYOUT = `import "./globals.css"
export default function Layout({ children }) {
  return <html lang="en"><body>{children}</body></html>
}
`

const COUNTER = `"use client"
${IMPORT}import localFont from "next/font/local"
import { useState } from "react"
import sheet from "./counter.module.css"

const font = localFont({ src: "./font.ttf" })
export function Counter() {
  const [isOn, setOn] = useState(false)
  const className = cx(font.className, sheet.counter, "pl-1", isOn && "pl-13")
  return <button id="counter" type="button" className={className} onClick={() => setOn(true)}>on</button>
}
`

/** The shared cases, shown by a server component, by a client component and by the Pages router. */
export async function createNextApp(files) {
  const app = await createApp(PACKAGES, {
    ...caseFiles(WHERE),
    "app/layout.jsx": LAYOUT,
    // Without it, the browser would have the catch-all route compiled.
    "public/favicon.ico": "",
    "app/page.jsx": 'export { default } from "../components/cases.jsx"\n',
    "app/(shop)/[...rest]/page.tsx": `${IMPORT}import { Counter } from "../../../components/counter.jsx"
      export const generateStaticParams = () => [{ rest: ["a", "b"] }]
      export default function Page() { return <p id="shop" className={tw\`pl-14\`}><Counter /></p> }`,
    "components/counter.jsx": COUNTER,
    "components/counter.module.css":
      '@reference "../app/globals.css"; .counter { @apply mt-gutter }',
    "pages/_app.jsx": `import "../app/globals.css"
      export default function App({ Component }) { return <Component /> }`,
    "pages/old.jsx": 'export { default } from "../components/cases.jsx"\n',
    ...files,
  })
  const fonts = `${app.installed}/node_modules/next/dist/compiled/@vercel/og`
  const font = fs.readdirSync(fonts).find((name) => name.endsWith(".ttf"))
  fs.copyFileSync(`${fonts}/${font}`, app.path("components/font.ttf"))
  return app
}

export async function createNextExample() {
  const app = await createApp(PACKAGES)
  fs.cpSync(path.join(REPOSITORY, "examples/next"), app.root, {
    recursive: true,
    filter: (file) => !["node_modules", ".next"].includes(path.basename(file)),
  })
  return app
}

/** Checks the route with a client component, a font and a CSS module. */
export async function checkShop(page, url) {
  await page.goto(`${url}a/b`, { timeout: 120_000 })
  await expect.poll(() => page.style("#shop", "padding-left"), { timeout: 60_000 }).toBe("56px")
  expect(await page.style("#counter", "padding-left")).toBe("4px")
  expect(await page.style("#counter", "margin-top")).toBe("13px")
  expect(await page.style("#counter", "font-family")).toMatch(/^font\b/)
  // A click does nothing until the page is hydrated.
  const paddingAfterClick = () =>
    page.click("#counter").then(() => page.style("#counter", "padding-left"))
  await expect.poll(paddingAfterClick, { timeout: 60_000 }).toBe("52px")
}

/** Starts `next dev` or `next start`, and returns it with its `url`. */
export async function startNext(app, args) {
  const port = await freePort()
  const server = app.start("next", [...args, "-H", "127.0.0.1", "-p", String(port)], QUIET)
  await server.waitFor(/Ready in/)
  return { ...server, url: `http://127.0.0.1:${port}/` }
}

/** Next drops an update that comes while the page is loading, before it has connected. */
export async function settle(page) {
  await page.waitForSelector("nextjs-portal", { state: "attached", timeout: 120_000 })
  // Under Turbopack, Playwright may never report an idle network, although no request is open.
  await Promise.race([page.waitForLoadState("networkidle").catch(() => {}), sleep(15_000)])
  await sleep(1000)
}

/** The text of Next's error overlay. */
export const overlay = (page) =>
  page
    .locator("[data-nextjs-dialog]")
    .allInnerTexts()
    .then((texts) => texts.join("\n"))

/** The text of the built files below `folder` that end in `extension`. */
export function builtText(app, folder, extension) {
  const names = fs.readdirSync(app.path(folder), { recursive: true })
  const texts = names
    .filter((name) => name.endsWith(extension))
    .map((name) => app.read(`${folder}/${name}`))
  return texts.sort().join("\n")
}
