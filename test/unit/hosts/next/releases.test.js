import tailwind from "@tailwindcss/postcss"
import postcss from "postcss"
import { withTailfold } from "tailfold/next"
import tailfold from "tailfold/postcss"
import { expect, onTestFinished, test, vi } from "vitest"
import { canWatch } from "../../../../dist/src/hosts/next/turbopack-roots.js"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"

const MACRO = `${IMPORT}export default tw\`p-3\``
const SOURCES = "*.{js,jsx,ts,tsx,mjs,cjs,mts,cts}"
const STYLESHEETS = "*.{css,pcss,postcss}"

/** An app in which a release of Next.js is loading the config. */
function enter(version, files = {}, turbopack = "1") {
  const app = project({
    "node_modules/next/package.json": { name: "next", version },
    "app/page.js": "",
    ...files,
  })
  const cwd = vi.spyOn(process, "cwd").mockReturnValue(app.root)
  vi.stubEnv("TURBOPACK", turbopack)
  for (const name of ["TAILFOLD_LOADER_FOLLOWS_POSTCSS", "TAILFOLD_SAID_AS_WRITTEN"])
    vi.stubEnv(name, "")
  onTestFinished(() => [cwd.mockRestore(), vi.unstubAllEnvs()])
  return app
}

const using = (name) => ({
  loaders: [expect.objectContaining({ loader: expect.stringContaining(`${name}-loader`) })],
})
const forSources = { foreign: false, default: using("macro") }

test.each([
  ["15.0.4", ({ experimental }) => experimental.turbo],
  ["15.3.0-canary.1", ({ experimental }) => experimental.turbo],
  ["15.3.0", ({ turbopack }) => turbopack],
  ["15.5.9", ({ turbopack }) => turbopack],
])("Next %s gets one rule for each glob, around the user's", (version, settingsOf) => {
  enter(version)
  const own = { [SOURCES]: { browser: { loaders: ["own"] } }, "*.svg": ["svgr"] }
  const config = withTailfold({ experimental: { ppr: true, turbo: { rules: own } } })
  expect(Object.entries(settingsOf(config).rules)).toEqual([
    [SOURCES.replace("}", ",js}"), forSources],
    ...Object.entries(own),
    [STYLESHEETS, using("css")],
  ])
  expect(config.experimental.ppr).toBe(true)
  expect(withTailfold(config)).toBe(config)
})

test("the canary releases of 15.6 take the rules of 16", () => {
  enter("15.6.0-canary.59")
  expect(withTailfold({}).turbopack.rules[SOURCES][0]).toHaveProperty("condition")
})

test("Next 15 on webpack gets no rules for Turbopack", () => {
  enter("15.5.0", {}, "")
  expect(Object.keys(withTailfold({}))).toEqual(["webpack"])
})

test("Next 15 compiles the installed packages that are included", () => {
  enter("15.5.0", {
    "package.json": { tailfold: { include: ["@acme/ui"] } },
    "node_modules/@acme/ui/package.json": {},
  })
  expect(withTailfold({}).turbopack.rules[`**/node_modules/@acme/ui/**/${SOURCES}`]).toEqual({
    foreign: using("macro"),
  })
})

test("under Next 15, tailfold/postcss leaves the classes to the loader that follows it", async () => {
  const app = enter("15.5.0", { "a.js": MACRO })
  const run = () =>
    postcss([tailwind(), tailfold()]).process(app.read("app.css"), { from: app.path("app.css") })
  expect((await run()).css).toContain(".tf")
  withTailfold({})
  expect((await run()).css).not.toContain(".tf")
})

test("Next 15 is not asked to watch what lies outside the root that it has found", () => {
  const app = enter("15.2.0", {
    "node_modules/next/dist/lib/find-root.js": "exports.findRootDir = (folder) => folder",
  })
  expect(canWatch(app.path("../other.js"), app.root, { bundler: "turbopack" })).toBe(false)
})

test("under Next 14's Turbopack, aliases run as written, which is said once, and macros are refused", () => {
  const app = enter("14.2.0")
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  for (const _ of [1, 2]) expect(Object.keys(withTailfold({}))).toEqual(["webpack"])
  expect(warn.mock.calls).toEqual([[expect.stringContaining("run as they are written")]])
  app.write({ "a.js": MACRO })
  expect(() => withTailfold({})).toThrow("Next.js 15 or later")
})
