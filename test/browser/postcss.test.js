import path from "node:path"
import tailwind from "@tailwindcss/postcss"
import postcss from "postcss"
import tailfold from "tailfold/postcss"
import { expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { load } from "../support/compile.js"
import { project } from "../support/fixtures.js"
import { ENTRY, IMPORT } from "../support/project.js"

const { open } = useBrowser()

function process(app, { reverse = false, file = "app.css" } = {}) {
  const plugins = [tailwind({ base: app.root }), tailfold({ root: app.root })]
  return postcss(reverse ? plugins.reverse() : plugins).process(app.read(file), {
    from: app.path(file),
  })
}

test.each([false, true])(
  "adds the classes to Tailwind's stylesheet once, listed first: %s",
  async (reverse) => {
    const app = project({
      "app.css": `${ENTRY}@source inline("p-1 border animate-spin [&_i:not([class*='w-'])]:w-3"); .mine .block { top: 5px }`,
      "index.jsx": `${IMPORT}export default [tw\`p-3 m-2 border ring animate-spin\`, tw\`block w-9\`]`,
    })
    const { css } = await process(app, { reverse })
    for (const text of [
      "--spacing:",
      "@keyframes spin",
      "@property --tw-border-style",
      "@property --tw-ring-color",
      "--tw-border-style: solid",
    ]) {
      expect(css.split(text).length - 1, text).toBe(1)
    }
    const [box, icon] = (await load(app)).default
    const page = await open(
      css,
      `<p id="a" class="${box} p-1 mine [&_i:not([class*='w-'])]:w-3"><i id="b" class="${icon}"></i></p>`,
    )
    expect([await page.style("#a", "padding-top"), await page.style("#a", "margin-top")]).toEqual([
      "4px",
      "8px",
    ])
    // A plain utility and the user's own rule both see the compiled utilities.
    expect([await page.style("#b", "width"), await page.style("#b", "top")]).toEqual([
      "36px",
      "5px",
    ])
  },
)

test("a plain utility with & in its name does not apply to lists that hold the same one", async () => {
  const app = project({
    "app.css": `${ENTRY}@source inline("[&_i]:p-4");`,
    "index.jsx": `${IMPORT}export default (small) => cx("[&_i]:p-4", small && "[&_i]:p-1")`,
  })
  const classes = (await load(app)).default(true)
  const page = await open((await process(app)).css, `<p class="${classes}"><i id="a"></i></p>`)
  expect(await page.style("#a", "padding-top")).toBe("4px")
})

test("plain utilities win where the entry declares no components layer", async () => {
  const app = project({
    "app.css":
      '@layer theme, utilities; @import "tailwindcss/theme.css" layer(theme); @import "tailwindcss/utilities.css" layer(utilities) source(none); @source inline("p-1");',
    "index.jsx": `${IMPORT}export default tw\`p-3 border\``,
  })
  const page = await open(
    (await process(app)).css,
    `<p id="a" class="${(await load(app)).default} p-1"></p>`,
  )
  expect([
    await page.style("#a", "padding-top"),
    await page.style("#a", "border-top-width"),
  ]).toEqual(["4px", "1px"])
})

test("leaves other stylesheets alone, and tells the host what to watch", async () => {
  const app = project({
    "src/a.js": `${IMPORT}tw\`p-3\``,
    "dist/old.js": "",
    "other.css": '@reference "./app.css"; p { @apply flex }',
  })
  expect((await process(app, { file: "other.css" })).css).not.toContain(":where")
  const watched = (await process(app)).messages
    .filter(({ plugin }) => plugin === "tailfold")
    .map(({ file, dir }) => file ?? dir)
  expect(watched).toEqual(
    expect.arrayContaining([app.path("src/a.js"), app.path("src"), app.path("package.json")]),
  )
  for (const name of ["app.css", "dist", ""]) expect(watched).not.toContain(app.path(name))
})

test("a url() is written as the plain utility's is, also from an imported stylesheet", async () => {
  const app = project({
    "app.css": `${ENTRY}@import "./theme/sea.css"; @source inline("sea bg-[url(./sky.png)]");`,
    "theme/sea.css": "@utility sea { mask-image: url(./sea.png) }",
    "src/deep/a.js": `${IMPORT}tw\`sea bg-[url(./sky.png)]\``,
  })
  const urls = (await process(app)).css.match(/url\(.*?\)(?=;)/g)
  expect(urls.toSorted()).toEqual([
    "url(./sky.png)",
    "url(./sky.png)",
    "url(./theme/sea.png)",
    "url(./theme/sea.png)",
  ])
})

test("gives no compiled class a plain utility's rule that the minifier joined with another", async () => {
  const app = project({
    "app.css": `${ENTRY}@theme inline { --color-ink: var(--ink) } :root { --ink: blue }
      @source inline("text-ink text-ink/50");`,
    "index.jsx": `${IMPORT}const look = (className) => cx("text-ink hover:text-[red]", className)
      export default [look(), look(tw\`text-[green]\`)]`,
  })
  const plugins = [tailwind({ base: app.root, optimize: true }), tailfold({ root: app.root })]
  const { css } = await postcss(plugins).process(app.read("app.css"), { from: app.path("app.css") })
  const [alone, overridden] = (await load(app)).default
  const page = await open(css, `<p id="a" class="${alone}">a</p><p id="b" class="${overridden}">b`)
  expect(await page.style("#a", "color")).toBe("rgb(0, 0, 255)")
  expect(await page.style("#b", "color")).toBe("rgb(0, 128, 0)")
  await page.hover("#a")
  expect(await page.style("#a", "color")).toBe("rgb(255, 0, 0)")
})

test("`css` may start at the root or at the working directory, and has to exist", async () => {
  const app = project({ "index.jsx": `${IMPORT}export default tw\`p-3\`` })
  const run = (css) =>
    postcss([tailwind(), tailfold({ root: app.root, css })]).process(ENTRY, {
      from: app.path("app.css"),
    })
  for (const css of ["app.css", path.relative(".", app.path("app.css"))])
    expect((await run(css)).css).toContain(":where(.tf")
  await expect(run("gone.css")).rejects.toThrow("The Tailwind entry does not exist")
})
