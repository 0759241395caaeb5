import { afterAll, beforeAll, describe, expect, test } from "vitest"
import { listsOfPages, mapClasses, twSource } from "../parity/corpus.js"
import { useBrowser } from "../support/browser.js"
import { PAGES, PAGES_CSS } from "../support/pages.js"
import { IMPORT } from "../support/project.js"
import { compareStyles, createStateForcer } from "../support/styles.js"
import { CLIENT_ENTRY, caseFiles, checkCases } from "./support/cases.js"
import { createApp, REACT } from "./support/install.js"
import { serve } from "./support/serve.js"

const { newPage, open } = useBrowser()

const HTML = Object.entries(PAGES)
  .map(([name, html]) => `<section data-label="${name}">${html}</section>`)
  .join("")
const LISTS = listsOfPages([{ html: HTML }])

const POSTCSS = `import fs from "node:fs"
import tailwind from "@tailwindcss/postcss"
import postcss from "postcss"
import tailfold from "tailfold/postcss"
const [from, ...flags] = process.argv.slice(2)
const plugins = [tailwind(), ...(flags.includes("--plain") ? [] : [tailfold()])]
console.log((await postcss(plugins).process(fs.readFileSync(from), { from })).css)`

// Tailwind 4.1 nests the rules that it writes, and later releases flatten them.
describe.each([
  ["4.1.0", { hasLogicalPadding: false }],
  ["latest", { hasLogicalPadding: true }],
])("Tailwind %s", (version, { hasLogicalPadding }) => {
  const packages = {
    ...REACT,
    tailwindcss: version,
    "@tailwindcss/postcss": version,
    "@tailwindcss/forms": "0.5.11",
    "@tailwindcss/typography": "0.5.20",
    esbuild: "0.28.2",
  }
  let app
  beforeAll(async () => {
    app = await createApp(packages, {
      "css.js": POSTCSS,
      "pages/package.json": { name: "pages", type: "module" },
      "pages/app.css": PAGES_CSS,
      "pages/src/lists.js": `${IMPORT}console.log(JSON.stringify([${LISTS.map(twSource)}]))`,
      "plain/app.css": `${PAGES_CSS} @source "./lists.txt";`,
      "plain/lists.txt": LISTS.join("\n"),
      "newer/package.json": { name: "newer" },
      "newer/app.css": '@import "tailwindcss";',
      "newer/src/a.js": `${IMPORT}tw\`pbs-1\``,
      ...Object.fromEntries(
        Object.entries({
          "package.json": { name: "cases", type: "module" },
          ...caseFiles(),
          "src/main.jsx": CLIENT_ENTRY.replace('import "./app.css"', ""),
          "index.html":
            '<link rel="stylesheet" href="src/all.css"><div id="root"></div><script src="dist/all.js"></script>',
        }).map(([name, content]) => [`cases/${name}`, content]),
      ),
    })
  })
  afterAll(() => app?.remove())

  const runIn = async (folder, command, ...args) =>
    (await app.run(command, args, { cwd: app.path(folder) })).output
  const build = (folder) => runIn(folder, "tailfold", "build", "src", "--out-dir", "dist")

  test("is the release that compiles the classes", async () => {
    const outcome = await build("newer").then(
      () => app.read("newer/dist/tailfold.css"),
      ({ message }) => message,
    )
    expect(outcome).toContain(hasLogicalPadding ? "padding-block-start" : "no utility `pbs-1`")
  })

  test("renders compiled classes as it renders plain ones", async () => {
    await build("pages")
    const names = JSON.parse(await runIn("pages", "node", "dist/lists.js"))
    const pages = [
      await open(await runIn("plain", "node", "../css.js", "app.css", "--plain"), HTML),
      await open(
        await runIn("pages", "node", "../css.js", "app.css"),
        mapClasses(HTML, (list) => names[LISTS.indexOf(list)]),
      ),
    ]
    expect(await pages[0].style(".stack > p", "padding-top")).toBe("9px")
    expect((await compareStyles(...pages)).differences).toEqual([])
    for (const page of pages) await (await createStateForcer(page, "body *"))(["hover"])
    expect((await compareStyles(...pages)).differences).toEqual([])
  })

  test("passes the shared cases", async () => {
    await build("cases")
    const bundle = ["dist/main.jsx", "--bundle", "--jsx=automatic", "--outfile=dist/all.js"]
    await runIn("cases", "esbuild", ...bundle)
    app.write({ "cases/src/all.css": await runIn("cases", "node", "../css.js", "src/app.css") })
    const page = await newPage()
    await page.goto(await serve(app.path("cases")))
    await checkCases(page, app, { folder: "cases/src" })
  })
})
