import fs from "node:fs"
import { onTestFinished } from "vitest"
import { createApp, REACT, TAILWIND } from "./install.js"
import { freePort } from "./serve.js"

export const VITE = { ...TAILWIND, vite: "8.4.4", "@tailwindcss/vite": "4.3.5" }
export const VITE_REACT = {
  ...VITE,
  ...REACT,
  "@tailwindcss/postcss": "4.3.5",
  "@vitejs/plugin-react": "6.3.1",
  vitest: "4.1.12",
}

/** An app that is removed when the test ends. */
export async function appFor(packages, files, options) {
  const app = await createApp(packages, files, options)
  onTestFinished(() => app.remove())
  return app
}

export const htmlFor = (entry) =>
  `<!doctype html><link rel="icon" href="data:,"><div id="root"></div><script type="module" src="${entry}"></script>`

/** Starts a dev server that takes Vite's flags, and returns it with its `url`. */
export async function startDev(app, command = ["vite"], options = {}) {
  const port = String(await freePort())
  const [name, ...args] = command
  const server = app.start(name, [...args, "--host", "127.0.0.1", "--port", port], options)
  const [url] = await server.waitFor(/http:\/\/127\.0\.0\.1:\d+\//)
  return { ...server, url }
}

/** The text of Vite's error overlay, or of the one that Astro puts in its place. */
export const overlay = (page) =>
  page.evaluate(
    () =>
      document.querySelector("vite-error-overlay")?.shadowRoot.querySelector(".window, #layout")
        .textContent ?? "",
  )

/** All the files of one kind below a folder of the app, as one text. */
export function builtText(app, extension, folder = "dist") {
  const names = fs
    .readdirSync(app.path(folder), { recursive: true })
    .filter((name) => name.endsWith(extension))
  return names
    .sort()
    .map((name) => app.read(`${folder}/${name}`))
    .join("\n")
}
