import tailwindPostcss from "@tailwindcss/postcss"
import tailwindcss from "@tailwindcss/vite"
import postcss from "postcss"
import tailfoldPostcss from "tailfold/postcss"
import tailfold from "tailfold/vite"
import { build, createLogger } from "vite"
import { expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { load } from "../support/compile.js"
import { project } from "../support/fixtures.js"
import { ENTRY, IMPORT } from "../support/project.js"
import { inProduction } from "../support/vite-build.js"

// Two Tailwind entries, of which package.json names one.

const { open } = useBrowser()

const twoEntries = (layer, files) =>
  project({
    "package.json": {
      name: "app",
      type: "module",
      tailfold: { layer, css: "site.css", aliases: { clsx: { clsx: "cx" } } },
    },
    "app.css": null,
    "site.css": `${ENTRY}@theme inline { --spacing-gutter: 13px; --spacing-hero: 70px }`,
    "admin.css": `${ENTRY}@theme inline { --spacing-gutter: 5px }`,
    "index.jsx": `${IMPORT}import { clsx } from "clsx"
      export default [tw\`pt-gutter mt-hero\`, clsx("pb-gutter")].join(" ")`,
    ...files,
  })

async function throughVite(app) {
  const page = (name) =>
    `<link rel="stylesheet" href="/${name}.css"><script type="module" src="/main.js"></script>`
  app.write({
    "site.html": page("site"),
    "admin.html": page("admin"),
    "main.js": 'import classes from "./index.jsx"\ndocument.body.className = classes',
  })
  const warnings = []
  const { output } = await inProduction(() =>
    build({
      root: app.root,
      configFile: false,
      customLogger: { ...createLogger("silent"), warn: (text) => warnings.push(text) },
      plugins: [tailwindcss(), tailfold()],
      build: {
        write: false,
        rolldownOptions: {
          input: [app.path("site.html"), app.path("admin.html")],
          checks: { pluginTimings: false },
        },
      },
    }),
  )
  const sheet = (name) =>
    String(output.find(({ fileName }) => RegExp(`${name}-.*\\.css$`).test(fileName)).source)
  return { site: sheet("site"), admin: sheet("admin"), warnings }
}

const runPostcss = (app, file) =>
  postcss([
    tailwindPostcss({ base: app.root, optimize: true }),
    tailfoldPostcss({ root: app.root }),
  ]).process(app.read(file), { from: app.path(file) })

async function throughPostcss(app) {
  const [site, admin] = [await runPostcss(app, "site.css"), await runPostcss(app, "admin.css")]
  return { site: site.css, admin: admin.css, warnings: [...site.warnings(), ...admin.warnings()] }
}

test.each([
  ["Vite", "utilities", throughVite],
  ["PostCSS", "components", throughPostcss],
])("%s styles both pages in the %s layer, each with its own theme", async (_, layer, run) => {
  const app = twoEntries(layer)
  const { site, admin, warnings } = await run(app)
  const markup = `<p id="a" class="${(await load(app)).default}"></p>`
  const stylesUnder = async (css) => {
    const page = await open(css, markup)
    const properties = ["padding-top", "padding-bottom", "margin-top"]
    return Promise.all(properties.map((property) => page.style("#a", property)))
  }
  expect(await stylesUnder(site)).toEqual(["13px", "13px", "70px"])
  expect(await stylesUnder(admin)).toEqual(["5px", "5px", "0px"])
  expect(warnings).toEqual([])
})

test("a utility that the main entry lacks too fails the other entry", async () => {
  const app = twoEntries("components", { "index.jsx": `${IMPORT}tw\`mt-hero flexx\`` })
  const error = await runPostcss(app, "admin.css").catch((thrown) => thrown)
  expect(error.diagnostics.map(({ message }) => message)).toEqual([
    expect.stringContaining("no utility `flexx`"),
  ])
})

test("another entry that only the host can load takes the main theme, with a warning", async () => {
  const app = twoEntries("components", { "admin.css": `${ENTRY}@import "~/by-alias.css";` })
  const result = await postcss([tailfoldPostcss({ root: app.root })]).process("", {
    from: app.path("admin.css"),
  })
  expect(result.css).toContain("13px")
  expect(result.warnings().join()).toMatch(/admin\.css.*cannot be loaded.*by-alias\.css/)
})
