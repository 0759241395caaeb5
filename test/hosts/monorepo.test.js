import fs from "node:fs"
import os from "node:os"
import path from "node:path"
import { expect, onTestFinished, test, vi } from "vitest"
import { useBrowser } from "../support/browser.js"
import { IMPORT, projectAt } from "../support/project.js"
import { install, TAILWIND } from "./support/install.js"
import { configOf, NEXT, POSTCSS_CONFIG, QUIET, SLOW, settle, startNext } from "./support/next.js"
import { CACHE, TARBALL } from "./support/pack.js"
import { run, start } from "./support/processes.js"
import { serve } from "./support/serve.js"

vi.setConfig({ testTimeout: SLOW })
const { newPage } = useBrowser()

const boxOf = (id, list) =>
  `${IMPORT}export const Box = () => <p id="${id}" className={tw\`${list}\`} />\n`

const PAGE = `${IMPORT}import { Button } from "@acme/ui"
import { Box } from "kit"
export default function Page() {
  return <main><Button id="ui" /><Button id="mine" className={tw\`pl-9\`} /><Box /></main>
}
`

/** An app, a package that it uses, one that this uses in turn, and a published one with macros. */
function filesOf(link) {
  const tailfold = "file:../../vendor/tailfold.tgz"
  const peerDependencies = { react: "*" }
  return {
    "package.json": { private: true, workspaces: ["apps/*", "packages/*"] },
    "apps/web/package.json": {
      name: "web",
      dependencies: {
        ...NEXT,
        "@acme/ui": link,
        "@tailwindcss/postcss": TAILWIND.tailwindcss,
        kit: "file:../../vendor/kit.tgz",
        tailfold,
      },
      tailfold: { include: ["kit", "../../../elsewhere"] },
    },
    "apps/web/next.config.mjs": configOf(
      'output: "export", transpilePackages: ["@acme/ui", "@acme/tokens", "kit"]',
    ),
    "apps/web/postcss.config.mjs": POSTCSS_CONFIG["postcss.config.mjs"],
    "apps/web/app/layout.jsx": `import "@acme/ui/globals.css"
      export default ({ children }) => <html lang="en"><body>{children}</body></html>`,
    "apps/web/app/page.jsx": PAGE,
    "packages/ui/package.json": {
      name: "@acme/ui",
      version: "1.0.0",
      exports: { ".": "./src/button.tsx", "./globals.css": "./src/globals.css" },
      dependencies: { ...TAILWIND, "@acme/tokens": link, tailfold },
      peerDependencies,
      tailfold: { hashLength: 10 },
    },
    "packages/ui/src/globals.css": '@import "tailwindcss"; @theme { --spacing-gutter: 13px }',
    "packages/ui/src/button.tsx": `${IMPORT}import { spaced } from "@acme/tokens"
      export const Button = ({ id, className }: Record<string, string>) =>
        <p id={id} className={cx(spaced, "pl-3 mt-2", className)} />`,
    "packages/tokens/package.json": {
      name: "@acme/tokens",
      version: "1.0.0",
      exports: "./index.js",
      dependencies: { tailfold },
    },
    "packages/tokens/index.js": `${IMPORT}export const spaced = tw\`ml-gutter mt-1\``,
    // Turbopack refuses to watch this, since it lies outside the repository.
    "../elsewhere/src/far.jsx": boxOf("far", "pl-8"),
    "shared/stray.jsx": boxOf("stray", "pl-7"),
    "vendor/package/package.json": {
      name: "kit",
      version: "1.0.0",
      main: "index.jsx",
      peerDependencies,
    },
    "vendor/package/index.jsx": boxOf("kit", "pl-5"),
  }
}

/** A freshly installed monorepo, and its app in the shape of `createApp`. */
async function createMonorepo(files, installWith) {
  const base = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tailfold-")))
  const repo = projectAt(path.join(base, "my (copy)"), base)
  const started = []
  onTestFinished(async () => {
    await Promise.all(started.map(({ stop }) => stop()))
    repo.remove()
  })
  repo.write({ ...files, "vendor/tailfold.tgz": fs.readFileSync(TARBALL) })
  await run("tar", ["-czf", "kit.tgz", "package"], { cwd: repo.path("vendor") })
  await installWith({ cwd: repo.root })
  const cwd = repo.path("apps/web")
  const bins = [cwd, repo.root].map((folder) => path.join(folder, "node_modules/.bin"))
  const env = { ...QUIET.env, PATH: [...bins, process.env.PATH].join(path.delimiter) }
  const web = {
    build: (flags, options) => run("next", ["build", ...flags], { cwd, env, ...options }),
    start(command, args) {
      started.push(start(command, args, { cwd, env }))
      return started.at(-1)
    },
  }
  return { repo, web }
}

async function checkPage(url) {
  const page = await newPage()
  await page.goto(url, { timeout: 120_000 })
  for (const [selector, property, value] of [
    ["#ui", "padding-left", "12px"],
    ["#ui", "margin-left", "13px"],
    ["#ui", "margin-top", "8px"],
    ["#mine", "padding-left", "36px"],
    ["#kit", "padding-left", "20px"],
  ])
    expect(await page.style(selector, property), `${selector} ${property}`).toBe(value)
  return page
}

test("npm workspaces: packages get their CSS, and a file outside them is refused", async () => {
  const { repo, web } = await createMonorepo(filesOf("*"), (options) =>
    run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund"], options),
  )
  await web.build([])
  await checkPage(await serve(repo.path("apps/web/out")))

  repo.write({
    "apps/web/app/page.jsx": 'export { Box as default } from "../../../shared/stray.jsx"',
  })
  const { status, output } = await web.build([], { mayFail: true })
  expect(status).toBe(1)
  expect(output).toContain('"include": ["../../shared"]')
})

test("pnpm workspaces: packages get their CSS, and are watched", async () => {
  const pnpm = path.join(await install({ pnpm: "10.34.10" }), "node_modules/.bin/pnpm")
  const { repo, web } = await createMonorepo(
    { ...filesOf("workspace:*"), "pnpm-workspace.yaml": 'packages: ["apps/*", "packages/*"]\n' },
    (options) =>
      run(pnpm, ["install", "--prefer-offline", "--store-dir", path.join(CACHE, "pnpm")], options),
  )
  await web.build(["--webpack"])
  await checkPage(await serve(repo.path("apps/web/out")))

  const page = await checkPage((await startNext(web, ["dev"])).url)
  await settle(page)
  repo.write({ "packages/tokens/index.js": `${IMPORT}export const spaced = tw\`ml-6\`` })
  await expect.poll(() => page.style("#ui", "margin-left"), { timeout: 60_000 }).toBe("24px")
})
