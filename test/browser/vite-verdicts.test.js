import os from "node:os"
import tailwindPostcss from "@tailwindcss/postcss"
import tailwindcss from "@tailwindcss/vite"
import tailfoldPostcss from "tailfold/postcss"
import tailfold from "tailfold/vite"
import { build, createLogger, createServer } from "vite"
import { afterEach, expect, onTestFinished, test, vi } from "vitest"
import { useBrowser } from "../support/browser.js"
import { project } from "../support/fixtures.js"
import { ENTRY } from "../support/project.js"
import { outcomeOf, PASSING_BOX, READING_BOX, VERDICT_FILES } from "../support/verdict-app.js"

const { newPage } = useBrowser()
afterEach(() => void vi.restoreAllMocks())

const eventually = (read) => expect.poll(read, { timeout: 40_000, interval: 100 })

const appWith = (files) =>
  project({
    ...VERDICT_FILES,
    "index.html": '<main></main><script type="module" src="/src/main.js"></script>',
    ...files,
  })

const configOf = ({ root }, more) => ({
  root,
  configFile: false,
  logLevel: "silent",
  plugins: [tailwindcss(), tailfold()],
  ...more,
})

const boxIn = (page) =>
  page
    .$eval("#box", (box) => `${getComputedStyle(box).height} ${box.className}`)
    .catch(() => "loading")

async function outcomeOfBuild(app, more) {
  const { output } = await build(configOf(app, { build: { write: false }, ...more }))
  const { source } = output.find(({ fileName }) => fileName.endsWith(".css"))
  return outcomeOf(output.find(({ isEntry }) => isEntry).code, String(source))
}

test.each([1, 2])("a build on %i cores follows a reader in another file", async (cores) => {
  vi.spyOn(os, "availableParallelism").mockReturnValue(cores)
  expect(await outcomeOfBuild(appWith())).toBe("compiled")
  expect(await outcomeOfBuild(appWith({ "src/box.jsx": READING_BOX }))).toBe("left")
})

test("tailfold/postcss follows the plugin's verdicts", async () => {
  const app = appWith({ "src/box.jsx": READING_BOX })
  const plugins = [tailwindPostcss(), tailfoldPostcss({ root: app.root, prune: true })]
  const more = { plugins: [tailfold()], css: { postcss: { plugins } } }
  expect(await outcomeOfBuild(app, more)).toBe("left")
})

test("calls are compiled among several entries that have no main one", async () => {
  const app = appWith({ "src/admin.css": VERDICT_FILES["src/app.css"] })
  expect(await outcomeOfBuild(app)).toBe("compiled")
})

test("calls are judged with the theme of an entry that imports Tailwind through an alias", async () => {
  const app = appWith({
    "src/base.css": VERDICT_FILES["src/app.css"],
    "src/app.css": '@import "~base"; @theme { --spacing-tall: 90px }',
    "src/page.jsx": VERDICT_FILES["src/page.jsx"].replace("h-20", "h-tall"),
  })
  const resolve = { alias: { "~base": app.path("src/base.css") } }
  expect(await outcomeOfBuild(app, { resolve })).toBe("compiled")
})

test("calls stay, and are styled, if the entry lies where it cannot be found", async () => {
  const app = appWith({
    "src/app.css": null,
    "../outside/app.css": `${ENTRY}@source "../app/src";`,
    "src/main.js": VERDICT_FILES["src/main.js"].replace("./app.css", "../../outside/app.css"),
  })
  const warnings = []
  const customLogger = { ...createLogger("silent"), warn: (text) => warnings.push(text) }
  expect(await outcomeOfBuild(app, { customLogger })).toBe("left")
  expect(warnings.join()).toMatch(/outside\/app\.css.*no aliased call is compiled.*\n.*"css"/)
})

test("the dev server follows a save, a new file and a deletion, in the page and on the server", async () => {
  const app = appWith()
  const server = await createServer(configOf(app, { server: { host: "127.0.0.1", port: 0 } }))
  onTestFinished(() => server.close())
  await server.listen()
  const page = await newPage()
  await page.goto(server.resolvedUrls.local[0])
  const onServer = async () => (await server.ssrLoadModule("/src/page.jsx")).Page().props.className
  const expectClasses = async (pattern) => {
    await eventually(() => boxIn(page)).toMatch(RegExp(`^80px ${pattern}$`))
    expect(await onServer()).toMatch(RegExp(`^${pattern}$`))
  }
  const [compiled, named] = ["(?!.*h-20).*tf.*", ".*h-20.*"]
  await expectClasses(compiled)
  app.write({ "src/box.jsx": READING_BOX })
  await expectClasses("h-20")
  expect(await page.getAttribute("#box", "title")).toBe("sized")
  app.write({ "src/box.jsx": PASSING_BOX })
  await expectClasses(compiled)
  app.write({ "src/finder.js": 'document.querySelector(".h-20")' })
  await expectClasses(named)
  app.write({ "src/finder.js": null })
  await expectClasses(compiled)
  app.write({ "index.html": `<style>body .h-20 { top: 3px }</style>${app.read("index.html")}` })
  await eventually(() => page.style("#box", "top").catch(() => "loading")).toBe("3px")
}, 120_000)

test("the bundled dev server follows a save in both directions", async () => {
  const app = appWith()
  const more = { experimental: { bundledDev: true }, server: { host: "127.0.0.1", port: 0 } }
  const server = await createServer(configOf(app, more))
  onTestFinished(() => server.close())
  await server.listen()
  const page = await newPage()
  await page.goto(server.resolvedUrls.local[0])
  await eventually(() => boxIn(page)).toMatch(/^80px .*tf/)
  app.write({ "src/box.jsx": READING_BOX })
  await eventually(() => boxIn(page)).toBe("80px h-20")
  app.write({ "src/box.jsx": PASSING_BOX })
  await eventually(() => boxIn(page)).toMatch(/^80px .*tf/)
})

test("a watched build follows a save in both directions", async () => {
  const app = appWith()
  const output = { entryFileNames: "main.js", assetFileNames: "main.css" }
  const watcher = await build(configOf(app, { build: { watch: {}, rolldownOptions: { output } } }))
  onTestFinished(() => watcher.close())
  const outcomes = []
  watcher.on("event", ({ code }) => {
    if (code === "END")
      outcomes.push(outcomeOf(app.read("dist/main.js"), app.read("dist/main.css")))
  })
  for (const [box, outcome] of [
    [undefined, "compiled"],
    [READING_BOX, "left"],
    [PASSING_BOX, "compiled"],
  ]) {
    if (box) app.write({ "src/box.jsx": box })
    await eventually(() => outcomes.at(-1)).toBe(outcome)
  }
  expect(outcomes.join()).not.toContain("without")
})
