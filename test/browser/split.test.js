import { describe, expect, test } from "vitest"
import { familiesOf } from "../../dist/src/compiler/split/families.js"
import { serve } from "../hosts/support/serve.js"
import { useBrowser } from "../support/browser.js"
import { project } from "../support/fixtures.js"
import { IMPORT } from "../support/project.js"
import { buildPages, htmlOf } from "../support/split.js"

const { newPage, open } = useBrowser()

const TAILWIND = '@import "tailwindcss";\n'
const MAIN = `import "./app.css"
import { createElement } from "react"
import { flushSync } from "react-dom"
import { createRoot } from "react-dom/client"
const pages = { a: () => import("./a.jsx"), b: () => import("./b.jsx"), c: () => import("./c.jsx") }
const root = createRoot(document.body.appendChild(document.createElement("div")))
window.show = async (name) => {
  const page = await pages[name]()
  flushSync(() => root.render(createElement(page.default)))
  return [...document.querySelectorAll("p")].map((each) => getComputedStyle(each).paddingLeft)
}`

const appOf = (files) =>
  project({
    "package.json": { name: "app", type: "module", tailfold: { layer: "utilities" } },
    ".gitignore": "dist\nnode_modules",
    "app.css": TAILWIND,
    "index.html": htmlOf("main.js"),
    "main.js": MAIN,
    "a.jsx": 'export default () => <p className="pl-1" />',
    "b.jsx": 'export default () => <p className="pl-2" />',
    "c.jsx": 'export default () => <p className="pl-3" />',
    ...files,
  })

test("a lazy page is styled in its first frame, in either order of visits", async () => {
  const app = appOf({
    "box.jsx": `${IMPORT}export const Box = ({ className }) => <p className={cx("pl-5", className)} />`,
    "a.jsx": `import { Box } from "./box.jsx"
      export default () => <><Box /><Box className="pl-9" /><Box className="pl-2" /></>`,
    "b.jsx": 'export default () => <><p className="pl-2 pl-11" /><p className="pl-2! pl-11" /></>',
  })
  const { entry, log } = await buildPages(app, { inChild: true })
  expect(entry).not.toMatch(/\.pl-(?:9|11|3)\b|\.tf\w{7}/)
  expect(log).toMatch(
    /one file has [\d.]+ kB:\n +lightest +[\d.]+ kB +c\.jsx\n +median.*\n +heaviest/,
  )
  const expected = { a: ["20px", "36px", "8px"], b: ["44px", "8px"], c: ["12px"] }
  const page = await newPage()
  const url = await serve(app.path("dist"))
  for (const order of ["abcab", "cbab"]) {
    await page.goto(url)
    for (const name of order)
      expect(await page.evaluate((each) => show(each), name)).toEqual(expected[name])
  }
})

test("a utility stays in the entry if anything but a class has it", async () => {
  const shared = {
    "mt-11": "data",
    "mt-12": "the safelist",
    "mt-13": "Markdown",
    "mt-14": "a scanned package",
    "mt-15": "the HTML",
    "mt-16": "a worker",
    "mt-17": "a stored result",
    "mb-18": "a name that is put together",
    "mt-19": "an argument of another function",
  }
  const app = appOf({
    "app.css": `${TAILWIND}@source inline("mt-12");\n@source "./node_modules/ui";`,
    "index.html": `${htmlOf("main.js")}<i class="mt-15"></i>`,
    "notes.md": '<i class="mt-13">',
    "node_modules/ui/index.js": 'export const look = "mt-14"',
    "job.js": 'import cn from "clsx"\npostMessage(cn("mt-16"))',
    "a.jsx": `export default () => <p className="mt-10 ${Object.keys(shared).join(" ")} bg-[url(./dot.png)]" />`,
    "dot.png": "not an image",
    "b.jsx": `import cn from "clsx"
      new Worker(new URL("./job.js", import.meta.url), { type: "module" })
      localStorage.look = JSON.stringify([{ className: "mt-11" }, { class: cn("mt-17") }])
      export default ({ size, save }) => <p className={\`mb-\${size} \${save("mt-19")}\`} />`,
  })
  const { entry, sheetsOf } = await buildPages(app, { inChild: true })
  for (const [name, why] of Object.entries(shared)) expect(entry, why).toContain(`.${name}{`)
  expect(entry).toMatch(/url\(\/assets\/dot-[\w-]+\.png\)/)
  expect(entry).not.toContain(".mt-10")
  expect(sheetsOf("a.jsx").join()).toContain(".mt-10{")

  const explained = app.cli(["explain", "mt-10", "mt-11", "mt-12", "mb-18"]).output
  expect(explained).toMatch(/mt-10 +.*each chunk that has a\.jsx/)
  expect(explained).toMatch(/mt-11 +in the entry, because b\.jsx has it outside a class attribute/)
  expect(explained).toMatch(/mt-12 +in the entry, because the entry names it/)
  expect(explained).toMatch(/mb-18 +in the entry, because .* start with `mb-`/)
})

test("a name that a package or an escape hides from the sources is found in the chunk", async () => {
  const app = appOf({
    "node_modules/ui/package.json": { name: "ui", type: "module", main: "index.js" },
    "node_modules/ui/index.js": 'export const look = "pl-1"',
    "b.jsx": 'import { look } from "ui"\nexport default () => <p className={look} />',
    "c.jsx": `export default () => <p className="[&:not([id='a'])]:pl-7" />`,
    "main.js": MAIN.replace(
      "pages = {",
      'pages = { d: () => import("./d.jsx"), e: () => import("./e.jsx"),',
    ),
    "d.jsx": "export default () => 1",
    "e.jsx": "export default () => 2",
  })
  expect((await buildPages(app)).entry).not.toMatch(/pl-[17]/)
  const page = await newPage()
  await page.goto(await serve(app.path("dist")))
  expect(await page.evaluate(() => show("b"))).toEqual(["4px"])
  expect(await page.evaluate(() => show("c"))).toEqual(["28px"])
})

test("each HTML page gets its sheet after the entry, and one without Tailwind gets none", async () => {
  const script = (name, css = 'import "./app.css"') =>
    `${css}\nimport View from "./${name}.jsx"\ndocument.body.className = View().props.className`
  const app = appOf({
    "main.js": script("a"),
    "two.js": script("b"),
    "bare.js": script("c", ""),
    "two.html": htmlOf("two.js"),
    "bare.html": htmlOf("bare.js"),
    "b.jsx": 'export default () => <p className="pl-1 pl-12" />',
  })
  const input = ["index", "two", "bare"].map((name) => app.path(`${name}.html`))
  const { entry } = await buildPages(app, { build: { rolldownOptions: { input } } })
  expect(entry).not.toContain("pl-12")
  const page = await newPage()
  const url = await serve(app.path("dist"))
  for (const [name, padding] of Object.entries({ index: "4px", two: "48px", bare: "0px" })) {
    await page.goto(url + name)
    expect(await page.style("body", "padding-left")).toBe(padding)
  }
})

describe("the stylesheet stays one file, and the build says why", () => {
  test.each([
    [
      "another stylesheet has rules in the layer",
      {
        "b.jsx": 'import "./b.css"\nexport default 1',
        "b.css": "@layer utilities { p { padding: 0 } }",
      },
      /b\.css puts rules in the `utilities` layer too\. Import it from .*app\.css/,
    ],
    [
      "a script adds rules to the layer",
      {
        "b.jsx": `const style = document.createElement("style")
style.textContent = "@layer utilities { p { padding: 0 } }"
export default style`,
      },
      /b\.jsx puts rules in the `utilities` layer too/,
    ],
    [
      "a package adds rules to the layer",
      {
        "b.jsx": 'export { default } from "kit"',
        "node_modules/kit/package.json": {
          name: "kit",
          main: "index.js",
          devDependencies: { tailwindcss: "4" },
        },
        "node_modules/kit/index.js": 'export { default } from "./inject.js"',
        "node_modules/kit/inject.js":
          'export default () => document.head.append("@layer utilities{.p-1{padding:1px}}")',
      },
      /inject\.js puts rules in the `utilities` layer too/,
    ],
    [
      "the utilities are in no layer",
      { "app.css": '@import "tailwindcss/theme";\n@import "tailwindcss/utilities";' },
      /no named layer/,
    ],
    [
      "a layer has no name",
      { "app.css": `${TAILWIND}@layer utilities { @layer { .a { padding: 0 } } }` },
      /`\.a` is in a layer that has no name/,
    ],
    ["nothing is lazy", { "main.js": 'import "./app.css"\nimport "./a.jsx"' }, /no lazy chunk/],
  ])("if %s", async (_, files, reason) => {
    const app = appOf(files)
    const whole = await buildPages(app, { split: false })
    const split = await buildPages(app)
    expect(whole.log).toBe("")
    expect(split.log).toMatch(reason)
    expect(split.log.match(/stays one file/g)).toHaveLength(1)
    expect([split.entry, split.count]).toEqual([whole.entry, whole.count])
  })
})

test("any two properties that set the same thing in Chromium are of one family", async () => {
  const page = await open("", "")
  const setters = await page.evaluate(() => {
    const { style } = document.body
    const names = []
    for (const key in style)
      names.push(key.replace(/^webkit|[A-Z]/g, (part) => `-${part.toLowerCase()}`))
    const found = {}
    for (const name of names.filter((each) => each !== "all")) {
      style.cssText = `${name}: initial`
      // A logical longhand stands for a physical one, which depends on the writing mode.
      const sides =
        /\b(?:(?:inline|block)-(?:start|end)|(?:start|end)-(?:start|end)|top|right|bottom|left)\b/g
      for (const longhand of [...style]) {
        const key = longhand
          .replace(sides, "side")
          .replace("side-side", "side")
          .replace(/^inset-/, "")
          .replace(/^(min-|max-)?(?:width|height|(?:inline|block)-size)$/, "$1size")
        found[key] = [...(found[key] ?? []), name]
      }
    }
    return found
  })
  expect(setters["margin-side"]).toEqual(
    expect.arrayContaining(["margin", "margin-inline", "-webkit-margin-start"]),
  )
  const apart = Object.values(setters).flatMap((names) =>
    names.flatMap((one) =>
      names
        .filter((other) => !familiesOf(one).some((family) => familiesOf(other).includes(family)))
        .map((other) => `${one} and ${other}`),
    ),
  )
  expect(apart).toEqual([])
})
