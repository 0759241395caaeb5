import { spawnSync } from "node:child_process"
import fs from "node:fs"
import os from "node:os"
import tailwindcss from "@tailwindcss/vite"
import tailfold from "tailfold/vite"
import { build } from "vite"
import { afterEach, beforeEach, expect, test, vi } from "vitest"
import { project } from "../../../support/fixtures.js"
import { ENTRY, IMPORT } from "../../../support/project.js"

// With more than one core, `vite build` compiles in a child process.

const withCores = (count) => vi.spyOn(os, "availableParallelism").mockReturnValue(count)
beforeEach(() => void withCores(2))
afterEach(() => void vi.restoreAllMocks())

const main = (classes) => `${IMPORT}import "./app.css"\nconsole.log(tw\`${classes}\`)`
const PAGE = {
  "index.html": '<script type="module" src="/main.js"></script>',
  "main.js": main("order-7"),
}

async function buildApp({ root }, plugins = []) {
  const { output } = await build({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [...plugins, tailwindcss(), tailfold()],
    build: { write: false, sourcemap: true, modulePreload: false },
  })
  const { code, map } = output.find(({ isEntry }) => isEntry)
  const css = String(output.find(({ fileName }) => fileName.endsWith(".css")).source)
  const orders = (code.match(/tf[0-9a-z]{4,}/g) ?? []).map(
    (name) => new RegExp(`\\.${name}\\)\\{order:(\\d+)`).exec(css)?.[1],
  )
  return { code, mappings: map.mappings, css, orders }
}

/** A Tailwind plugin that runs some code, but not in the process of the tests. */
const inChild = (code) => ({
  "app.css": `${ENTRY}@plugin "./plugin.mjs";`,
  "plugin.mjs": `import fs from "node:fs"
    export default () => { if (process.pid !== ${process.pid}) { ${code} } }`,
})
const LEAVES_MARK = inChild('fs.writeFileSync(new URL("mark", import.meta.url), "")')

test("gives the same files as a build on one core", async () => {
  const app = project({ ...PAGE, ...LEAVES_MARK })
  withCores(1)
  const alone = await buildApp(app)
  expect(alone.orders).toEqual(["7"])
  expect(fs.existsSync(app.path("mark"))).toBe(false)
  withCores(2)
  expect(await buildApp(app)).toEqual(alone)
  expect(fs.existsSync(app.path("mark"))).toBe(true)
})

test.each([
  ["a source", { "main.js": main("order-8") }, "8"],
  ["package.json", { "package.json": { name: "app", tailfold: { hashLength: 10 } } }, "7"],
])("follows %s that a plugin rewrites after the first read", async (_, files, order) => {
  const app = project({ ...PAGE, ...LEAVES_MARK })
  const generator = {
    name: "generator",
    async configResolved() {
      await vi.waitFor(() => fs.statSync(app.path("mark")), { timeout: 30_000 })
      app.write(files)
    },
  }
  expect((await buildApp(app, [generator])).orders).toEqual([order])
})

test("an error keeps its place, and a lost process fails the build", async () => {
  const faulty = project({ ...PAGE, "main.js": main("flexx") })
  await expect(buildApp(faulty)).rejects.toThrow(/main\.js:3:\d+[\s\S]*no utility `flexx`/)
  const dying = project({ ...PAGE, ...inChild("process.exit(3)") })
  await expect(buildApp(dying)).rejects.toThrow("has ended with code 3")
})

test("compiles the aliases of an installed package that is included", async () => {
  const app = project({
    ...PAGE,
    "package.json": { name: "app", tailfold: { include: ["kit"] } },
    "main.js": 'import "./app.css"\nimport { Box } from "kit/box.jsx"\nconsole.log(Box)',
    "node_modules/kit/package.json": {
      name: "kit",
      tailfold: { aliases: { "./cn.js": { cn: "cx" } } },
    },
    "node_modules/kit/cn.js": "export const cn = (...all) => all.join(' ')",
    "node_modules/kit/box.jsx":
      'import { cn } from "./cn.js"\nexport const Box = () => <p className={cn("order-6")} />',
    "app.css": `${ENTRY}@source "./node_modules/kit";`,
  })
  expect((await buildApp(app)).orders).toEqual(["6"])
})

test("gives each file the verdict that it gets on one core", async () => {
  const box = (classes, use) =>
    `import { cn } from "./cn.js"\nexport const Box = () => ${use(`cn("${classes}")`)}`
  const app = project({
    ...PAGE,
    "package.json": { name: "app", tailfold: { aliases: { "./cn.js": { cn: "cx" } } } },
    "cn.js": "export const cn = (...all) => all.join(' ')",
    "shown.jsx": box("order-4", (call) => `<p className={${call}} />`),
    "read.jsx": box("order-5", (call) => `${call}.length`),
    "main.js": `import "./app.css"
      import * as shown from "./shown.jsx"
      import * as read from "./read.jsx"
      console.log(shown, read)`,
  })
  const beside = await buildApp(app)
  expect(beside.orders).toEqual(["4"])
  expect(beside.code).toContain("order-5")
  withCores(1)
  expect(await buildApp(app)).toEqual(beside)
})

test("keeps no process alive that only resolves the config", () => {
  const app = project(PAGE)
  const script = `import tailfold from "tailfold/vite"
    const { resolveConfig } = await import(${JSON.stringify(import.meta.resolve("vite"))})
    await resolveConfig({ configFile: false, plugins: [tailfold()] }, "build")`
  const options = { cwd: app.root, timeout: 50_000, encoding: "utf8" }
  const ended = spawnSync(process.execPath, ["--input-type=module", "-e", script], options)
  expect(ended).toMatchObject({ status: 0, stderr: "" })
})
