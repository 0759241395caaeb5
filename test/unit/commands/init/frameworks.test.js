import fs from "node:fs"
import { expect, test } from "vitest"
import { init } from "../../../../dist/src/commands/init/init.js"
import { project } from "../../../support/fixtures.js"

const CONFIG = 'import tw from "@tailwindcss/vite"\nexport default { plugins: [tw()] }'
const NESTED = 'import tw from "@tailwindcss/vite"\nexport default { vite: { plugins: [tw()] } }'

/** Installed packages, from "name@version" or, for one inside another, "user>name@version". */
function installed(specs, json = {}) {
  const files = { "package.json": { name: "app", dependencies: {}, ...json } }
  for (const spec of specs) {
    const [, place, version] = /^(.+)@(.+)$/.exec(spec)
    const names = place.split(">")
    const folder = names.map((name) => `node_modules/${name}`).join("/")
    files[`${folder}/package.json`] = { name: names.at(-1), version }
    if (names.length === 1) files["package.json"].dependencies[place] = version
  }
  return files
}

test.each([
  ["Astro", "astro@5.0.0", "astro.config.mjs", NESTED],
  ["Astro", "astro@5.0.0", "astro.config.mjs", null],
  ["Nuxt", "nuxt@4.0.0", "nuxt.config.ts", NESTED],
  ["SvelteKit", "@sveltejs/kit@2.20.0", "vite.config.ts", CONFIG],
  ["React Router", "@react-router/dev@7.9.0", "vite.config.ts", CONFIG],
  ["TanStack Start", "@tanstack/react-start@1.140.0", "vite.config.ts", CONFIG],
])("sets up %s, case %#", async (name, spec, file, text) => {
  const app = project({ ...installed([spec]), [file]: text })
  const { host, outcomes } = await init(app.root)
  expect(host).toBe(name)
  expect(outcomes).toHaveLength(2)
  expect(app.read(file)).toContain("tailfold()]")
})

test("the drop-in sets up a framework with a config of its own", () => {
  const app = project({
    ...installed(["nuxt@4.0.0"]),
    "nuxt.config.ts": NESTED,
    "a.ts": 'import clsx from "clsx"\nexport const a = clsx("flex")',
  })
  const { output, status } = app.cli(["init", "--drop-in"])
  expect(output).toContain("nuxt.config.ts: added tailfold() to vite.plugins")
  expect(output).toContain("Compiled: 1 of 1 call")
  expect(status).toBe(0)
})

test.each([
  ["uses Vite 5.4.0", installed(["vite@5.4.0"]), "vite.config.js"],
  [
    "astro 4.16.0 runs Vite 5.4.0",
    installed(["astro@4.16.0", "astro>vite@5.4.0"]),
    "astro.config.js",
  ],
  [
    "astro 4.16.0 runs an older",
    { "package.json": { dependencies: { astro: "^4.16.0" } } },
    "astro.config.js",
  ],
  [
    "nuxt 3.13.0 runs Vite 5.4.0",
    installed(["nuxt@3.13.0", "nuxt>@nuxt/vite-builder@3.13.0", "nuxt>vite@5.4.0"]),
    "nuxt.config.js",
  ],
  [
    "vitest 2.1.0 runs Vite 5.4.0",
    installed(["vitest@2.1.0", "vitest>vite@5.4.0"]),
    "vite.config.js",
  ],
  ["builds with rspack", {}, "nuxt.config.js", 'export default { builder: "rspack" }'],
  ["has no vite.config", installed(["@tanstack/react-start@1.100.0"]), "app.config.js"],
])("changes nothing, and says: %s", async (reason, files, config, text = "export default {}") => {
  const app = project({ ...files, [config]: text })
  const before = fs.readdirSync(app.root)
  await expect(init(app.root)).rejects.toThrow(reason)
  expect([fs.readdirSync(app.root), app.read(config)]).toEqual([before, text])
})

test.each([
  ["14.2.0", "next dev && other --turbo"],
  ["15.0.0", "next dev --turbopack"],
  ["16.0.0", "next dev --turbopack"],
])("sets up Next %s with `%s`", async (version, dev) => {
  const app = project(installed([`next@${version}`], { scripts: { dev } }))
  const { outcomes, missing } = await init(app.root)
  expect([outcomes[0].kind, missing]).toEqual(["created", []])
})

test("leaves the config of a Vitest that runs Vite 5, and sets up the app", async () => {
  const app = project({
    ...installed(["next@16.0.0", "vitest@2.1.0", "vitest>vite@5.4.0"]),
    "vitest.config.js": CONFIG,
  })
  expect((await init(app.root)).missing).toEqual([
    expect.stringContaining("vitest.config.js is not set up: vitest 2.1.0 runs Vite 5.4.0"),
  ])
  expect([app.read("vitest.config.js"), app.exists("next.config.mjs")]).toEqual([CONFIG, true])
})

const withProjects = (list) => ({
  "vitest.config.js": `export default { test: { projects: ${list} } }`,
})

test.each([
  [withProjects('[{ test: { name: "a" } }]'), ["vitest.config.js lists Vitest projects"]],
  [withProjects('["packages/*"]'), ["vitest.config.js lists Vitest projects"]],
  [withProjects("[{ extends: true }]"), []],
  [{ "vitest.workspace.json": "[]" }, ["vitest.workspace.json lists Vitest projects"]],
  [{ "vite.worker.config.ts": CONFIG }, ["vite.worker.config.ts is another Vite config"]],
  [{ "vite.config.lib.ts": 'export { default } from "./vite.config"', "vite.config.d.ts": "" }, []],
  [
    { "package.json": { scripts: { a: "vite build -c tools/b.js" } }, "tools/b.js": CONFIG },
    ["b.js is another Vite config"],
  ],
])("says what it has not covered, case %#", async (files, notes) => {
  const app = project({ "vite.config.js": CONFIG, ...files })
  expect((await init(app.root)).missing).toEqual(notes.map((note) => expect.stringContaining(note)))
})

test("says that `next start` needs tailfold among the dependencies", async () => {
  const app = project(installed(["next@16.0.0"], { devDependencies: { tailfold: "*" } }))
  expect((await init(app.root)).missing).toEqual([expect.stringContaining("`next start` loads it")])
})
