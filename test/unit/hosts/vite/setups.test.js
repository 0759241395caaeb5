import tailwindcss from "@tailwindcss/vite"
import tailfold from "tailfold/vite"
import { build, createLogger, createServer } from "vite"
import { expect, onTestFinished, test } from "vitest"
import { project } from "../../../support/fixtures.js"
import { libraryFiles } from "../../../support/libraries.js"
import { IMPORT } from "../../../support/project.js"

const MACRO = `${IMPORT}export const box = tw\`order-7\`\nconsole.log(box)`

function configFor({ root }, plugins, more) {
  const warnings = []
  const customLogger = { ...createLogger("silent"), warn: (text) => warnings.push(text) }
  return {
    warnings,
    config: { root, configFile: false, logLevel: "warn", customLogger, plugins, ...more },
  }
}

test("says that a Vite without environments is too old", () => {
  const [plugin] = tailfold()
  for (const environments of [undefined, { ssr: {} }])
    expect(() => plugin.configResolved({ environments })).toThrow("needs Vite 6 or later")
})

test("builds a library whose entry is the top-level `input`", async () => {
  const app = project(libraryFiles({ name: "ui" }, "export const box = tw`order-7`"))
  await build(configFor(app, [tailfold({ library: true })], { input: "src/index.js" }).config)
  expect(app.read("dist/tailfold.css")).toMatch(/order: ?7/)
  expect(app.read("dist/tailfold.manifest.json")).toContain("order-7")
})

test("does not miss the entry in a server that only reads modules, as React Router's does", async () => {
  const app = project({ "route.js": MACRO })
  const plugins = tailfold().map((plugin) => ({ ...plugin, configureServer: undefined }))
  const { config, warnings } = configFor(app, plugins, { server: { watch: null, ws: false } })
  const server = await createServer(config)
  expect((await server.transformRequest("/route.js")).code).toMatch(/"tf\w+"/)
  await server.close()
  expect(warnings).toEqual([])
})

test("a bundled dev server warns only if the entry is missing", async () => {
  const warningsFor = async (imports) => {
    const app = project({
      "index.html": '<script type="module" src="/main.js"></script>',
      "main.js": imports + MACRO,
    })
    const { config, warnings } = configFor(app, [tailwindcss(), tailfold()], {
      experimental: { bundledDev: true },
      server: { host: "127.0.0.1", port: 0 },
    })
    const server = await createServer(config)
    onTestFinished(() => server.close())
    await server.listen()
    const page = () => fetch(server.resolvedUrls.local[0]).then((response) => response.text())
    await expect.poll(page, { timeout: 30_000 }).toContain("/assets/")
    return warnings
  }
  const withEntry = await warningsFor('import "./app.css"\n')
  const without = await warningsFor("")
  await expect
    .poll(() => without.join(), { timeout: 30_000 })
    .toContain("did not pass through Vite")
  expect(withEntry.join()).not.toContain("[tailfold]")
})
