import fs from "node:fs"
import path from "node:path"
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping"
import { describe, expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { IMPORT, REPOSITORY } from "../support/project.js"
import { LAYERS } from "../support/style-cases.js"
import {
  CASES_CSS,
  CLIENT_ENTRY,
  caseFiles,
  checkCases,
  classesIn,
  liveSource,
  setLayer,
} from "./support/cases.js"
import {
  checkEdits,
  checkErrors,
  checkQuickSaves,
  checkWarmCache,
  eventually,
} from "./support/dev-steps.js"
import { serve } from "./support/serve.js"
import { appFor, builtText, htmlFor, overlay, startDev, VITE_REACT } from "./support/vite.js"

const { newPage } = useBrowser()

const configOf = (plugins, rest = "") => `import path from "node:path"
import tailwindcss from "@tailwindcss/vite"
import react from "@vitejs/plugin-react"
import tailfold from "tailfold/vite"
export default { plugins: [${plugins}], ${rest} }
`
const postcssOf = (...names) =>
  `export default { plugins: { ${names.map((name) => `"${name}": {}`)} } }`

const SET_UPS = {
  "before Tailwind's plugin": { "vite.config.js": configOf("tailfold(), tailwindcss(), react()") },
  "after Tailwind's plugin": { "vite.config.js": configOf("react(), tailwindcss(), tailfold()") },
  "beside Tailwind's PostCSS plugin": {
    "vite.config.js": configOf("react(), tailfold()"),
    "postcss.config.js": postcssOf("@tailwindcss/postcss"),
  },
  "beside tailfold's own PostCSS plugin": {
    "vite.config.js": configOf("react(), tailfold()"),
    "postcss.config.js": postcssOf("@tailwindcss/postcss", "tailfold/postcss"),
  },
  "with the entry as a URL, Lightning CSS and the app builder": {
    "vite.config.js": configOf(
      "react(), tailwindcss(), tailfold()",
      'css: { transformer: "lightningcss" }, builder: {}',
    ),
    "src/main.jsx": CLIENT_ENTRY.replace('import "./app.css"', "").replace("cases.jsx", "root.jsx"),
    "src/root.jsx": `import href from "./app.css?url"
      import Cases from "./cases.jsx"
      export default function Root() { return <><link rel="stylesheet" href={href} /><Cases /></> }`,
  },
}
const [FIRST, LAST, POSTCSS, , LINKED] = Object.values(SET_UPS)
const NO_SCAN = CASES_CSS.replace('"tailwindcss"', '"tailwindcss" source(none)')

const viteApp = (files) =>
  appFor(VITE_REACT, {
    ...caseFiles(),
    "index.html": htmlFor("/src/main.jsx"),
    "src/main.jsx": CLIENT_ENTRY,
    ...FIRST,
    ...files,
  })

async function visit(url) {
  const page = await newPage()
  await page.goto(url, { timeout: 120_000 })
  return page
}

describe("vite build", () => {
  test.each(Object.keys(SET_UPS))("passes the shared cases in both layers %s", async (name) => {
    const html = `${htmlFor("/src/main.jsx")}<hr class="h-12">`
    const app = await viteApp({ ...SET_UPS[name], "index.html": html })
    for (const layer of LAYERS) {
      setLayer(app, layer)
      const { output } = await app.run("vite", ["build"])
      expect(output).not.toMatch(/warn|\[tailfold/i)
      await checkCases(await visit(await serve(app.path("dist"))), app, { layer })
      const css = builtText(app, ".css")
      expect(css.match(/font-size:21px/g), "once, and minified").toHaveLength(1)
      expect(css, "only in a macro").not.toContain(".h-20")
      expect(css, "in a macro and in the HTML").toContain(".h-12")
      expect(builtText(app, ".js")).not.toMatch(/tailfold\/macro|h-20/)
    }
  })

  test("a warm build equals a cold one", async () => {
    const app = await viteApp()
    await checkWarmCache(app, {
      build: () => app.run("vite", ["build"]).then(() => builtText(app, ".css")),
      clearCaches: () => app.write({ node_modules: null, dist: null }),
    })
  })

  test("--watch follows lists, new files and the theme", async () => {
    const app = await viteApp({ "src/app.css": NO_SCAN })
    await app.start("vite", ["build", "--watch"]).waitFor(/built in/)
    const css = () => builtText(app, ".css")
    app.write({
      "src/new.js": `${IMPORT}export default tw\`pl-[71px]\``,
      "src/live.jsx": liveSource("pl-[61px]", { imports: 'import "./new.js"\n' }),
    })
    await eventually(css).toMatch(/(?=.*61px).*71px/s)
    app.write({ "src/app.css": NO_SCAN.replace("13px", "17px") })
    await eventually(css).toContain("17px")
  })

  test("follows aliases in the entry, runs the user's PostCSS plugins, and compiles workers", async () => {
    const app = await viteApp({
      "vite.config.js": configOf(
        "tailfold(), tailwindcss(), react()",
        `resolve: { alias: { "~": path.resolve("theme") } },
        css: { postcss: { plugins: [{ postcssPlugin: "swap", Declaration(each) { each.value = each.value.replace("33px", "34px") } }] } }`,
      ),
      "src/app.css": '@import "~/all.css";',
      "theme/all.css": `${NO_SCAN}@plugin "~/plugin.js";`,
      "theme/plugin.js":
        'export default ({ addUtilities }) => addUtilities({ ".roomy": { "padding-left": "33px" } })',
      "src/live.jsx": liveSource("roomy", {
        imports: 'new Worker(new URL("./worker.js", import.meta.url), { type: "module" })\n',
      }),
      "src/worker.js": `${IMPORT}postMessage(tw\`pl-[77px]\`)`,
    })
    await app.run("vite", ["build"])
    expect(builtText(app, ".css")).toMatch(/:where\(\.tf\w+\)\{padding-left:34px/)
    expect(builtText(app, ".js")).not.toMatch(/tailfold\/macro|77px/)
  })

  test("never leaves a class without CSS and without a message", async () => {
    const app = await viteApp({ "../outside/part.js": `${IMPORT}export default tw\`p-1\`` })
    const build = (files) => {
      app.write(files)
      return app.run("vite", ["build"], { mayFail: true })
    }
    const failure = async (files) => {
      const { status, output } = await build(files)
      expect(status).toBe(1)
      return output
    }
    expect(await failure({ "src/live.jsx": liveSource("flexx") })).toMatch(
      /src\/live\.jsx:3:\d+ .*`flexx`/,
    )
    expect(
      await failure({
        "src/live.jsx": liveSource("flex", { imports: 'import "../../outside/part.js"\n' }),
      }),
    ).toMatch(/does not scan it[\s\S]*"include": \["\.\.\/outside"\]/)
    expect(
      await failure({
        "index.html": `<script type="module">${IMPORT}console.log(tw\`p-1\`)</script>`,
      }),
    ).toMatch(/index\.html .*cannot be compiled/)
    const { output } = await build({
      "index.html": htmlFor("/src/main.jsx"),
      "src/live.jsx": liveSource("flex"),
      "src/main.jsx": CLIENT_ENTRY.replace('import "./app.css"', ""),
    })
    expect(output).toMatch(/did not pass through Vite[\s\S]*Import src\/app\.css/)
    expect((await build({ "src/app.css": null })).output).toContain("No Tailwind entry was found")
  })
})

describe("vite dev", () => {
  test.each([
    ["Tailwind's plugin", LAST],
    // Tailwind then watches no source, so nothing but tailfold can refresh the stylesheet.
    [
      "Tailwind's PostCSS plugin and source(none)",
      { ...POSTCSS, "src/app.css": `${NO_SCAN}@source inline("bg-[#ff0000]");\n` },
    ],
  ])("follows edits and errors with %s", async (_, files) => {
    const app = await viteApp(files)
    const server = await startDev(app)
    const page = await visit(server.url)
    await checkCases(page, app)
    await checkEdits(page, app)
    await checkQuickSaves(page, app)
    await checkErrors(page, app, { overlay })
    expect(server.output()).not.toContain("did not pass")
  })

  test("follows edits in the utilities layer", async () => {
    const app = await viteApp()
    setLayer(app, "utilities")
    const page = await visit((await startDev(app)).url)
    await checkCases(page, app, { layer: "utilities" })
    await checkEdits(page, app)
  })

  test("follows edits where the entry is linked by its URL", async () => {
    const app = await viteApp({ ...LINKED, "src/app.css": NO_SCAN })
    const page = await visit((await startDev(app)).url)
    await checkEdits(page, app)
  })

  test("recovers from a fault that was there from the start, and follows a workspace package", async () => {
    const ui = (list) => `${IMPORT}export const box = tw\`${list}\``
    const app = await viteApp({
      "package.json": {
        name: "app",
        type: "module",
        dependencies: { ui: "*" },
        tailfold: { include: ["shipped"] },
      },
      "../ui/package.json": { name: "ui", type: "module", main: "index.js" },
      "../ui/index.js": ui("pl-2"),
      "node_modules/shipped/package.json": { name: "shipped", type: "module", main: "index.js" },
      "node_modules/shipped/index.js": ui("pt-3"),
      "index.html": `<link rel="stylesheet" href="/src/app.css">${htmlFor("/src/main.jsx")}`,
      "src/app.css": NO_SCAN,
      "src/unused.js": ui("flexx"),
      "src/main.jsx":
        'import "./app.css"\nimport { box } from "ui"\nimport * as shipped from "shipped"\ndocument.body.className = box + " " + shipped.box',
    })
    app.link("node_modules/ui", "../ui")
    const page = await visit((await startDev(app)).url)
    await eventually(() => overlay(page)).toContain("flexx")
    app.write({ "src/unused.js": ui("flex") })
    await eventually(() => page.style("body", "padding")).toBe("12px 0px 0px 8px")
    app.write({ "../ui/new.js": ui("pl-[83px]") })
    await eventually(() => page.evaluate(() => document.head.textContent)).toContain("83px")
    app.write({ "../ui/index.js": ui("pl-4") })
    await eventually(() => page.style("body", "padding-left")).toBe("16px")
  })

  test.each([
    ["Tailwind's plugin", "tailfold(), tailwindcss()", {}],
    ["Tailwind's PostCSS plugin", "tailfold()", POSTCSS],
  ])("a CSS source map leads to the macro with %s", async (_, plugins, files) => {
    const app = await viteApp({
      ...files,
      "vite.config.js": configOf(plugins, "css: { devSourcemap: true }"),
    })
    const css = await (await fetch(`${(await startDev(app)).url}src/app.css?direct`)).text()
    const maps = [...css.matchAll(/sourceMappingURL=data:.*base64,(\S+)/g)]
    expect(maps).toHaveLength(1)
    const map = new TraceMap(Buffer.from(maps[0][1], "base64").toString())
    const lines = css.split("\n")
    const declaration = lines.findLastIndex((text) => text.includes("font-size: 21px"))
    const index = lines.slice(0, declaration).findLastIndex((text) => classesIn(text).length > 0)
    const found = originalPositionFor(map, {
      line: index + 1,
      column: lines[index].indexOf(":where"),
    })
    expect(found.source).toMatch(/(?:^|my \(copy\)\/src\/)cases\.jsx$/)
    expect(app.read("src/cases.jsx").split("\n")[found.line - 1]).toContain("text-[21px]")
  })

  test("says so if the entry is never asked for", async () => {
    const app = await viteApp({ "src/main.jsx": CLIENT_ENTRY.replace('import "./app.css"', "") })
    const server = await startDev(app)
    await visit(server.url)
    await server.waitFor(/did not pass through Vite[\s\S]*Import src\/app\.css/)
  })
})

test("server rendering and Vitest give the classes of the client's stylesheet", async () => {
  const app = await viteApp({
    "package.json": { name: "app", type: "module", tailfold: { exclude: ["**/*.test.js"] } },
    "src/server.jsx": `import { renderToString } from "react-dom/server"
      import Cases from "./cases.jsx"
      console.log(renderToString(<Cases />))`,
    "dev.js": `import { createServer } from "vite"
      const server = await createServer({ server: { middlewareMode: true, ws: false } })
      await server.ssrLoadModule("/src/server.jsx")
      console.log("CSS", (await server.ssrLoadModule("/src/app.css?inline")).default)
      await server.close()`,
    "src/a.test.js": `${IMPORT}import { expect, test } from "vitest"
      import "./app.css"
      import "./server.jsx"
      test("compiled", () => expect(tw\`p-1\`).toMatch(/^tf\\w+$/))`,
  })
  const [html, css] = (await app.run("node", ["dev.js"])).output.split("CSS")
  const classes = classesIn(html)
  expect(classes.length).toBeGreaterThan(12)
  expect(classesIn(css)).toEqual(expect.arrayContaining(classes))
  const built = await app.run("vite", ["build", "--ssr", "src/server.jsx"])
  expect(built.output).not.toContain("did not pass")
  expect(html).toContain("Button.size.")
  for (const { output } of [
    await app.run("node", ["dist/server.js"]),
    await app.run("vitest", ["run"]),
  ]) {
    expect(classesIn(output)).toEqual(classes)
    expect(output).not.toContain("Button.size.")
  }
})

test("the example builds, and its override wins", async () => {
  const app = await appFor(VITE_REACT)
  const filter = (file) => !/^(?:node_modules|dist)$/.test(path.basename(file))
  fs.cpSync(path.join(REPOSITORY, "examples/vite"), app.root, { recursive: true, filter })
  await app.run("vite", ["build"])
  const page = await visit(await serve(app.path("dist")))
  await page.click("text=Team")
  expect(await page.style("[aria-pressed=true]", "padding")).toBe("36px 20px")
  expect(await page.style("[aria-pressed=true]", "color")).toBe("rgb(255, 255, 255)")
})
